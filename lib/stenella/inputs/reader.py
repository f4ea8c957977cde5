"""A user's file or DataFrame to a checked table."""

from pathlib import Path
from typing import Literal

import pandas as pd

from stenella.inputs.kinds import find_kind
from stenella.inputs.schema import cell_error

TableSource = str | Path | pd.DataFrame


def read_table(
    kind: str,
    source: TableSource,
    *,
    sheet: str | None = None,
    missing_years: Literal["error", "zero"] = "error",
) -> pd.DataFrame:
    """Read a table of the given kind. Its index holds the row numbers of the source."""
    declared = find_kind(kind)
    in_memory = isinstance(source, pd.DataFrame)
    raw = source if isinstance(source, pd.DataFrame) else pd.read_csv(source)
    table = pd.DataFrame(index=pd.RangeIndex(2, len(raw) + 2, name="row"))
    table.attrs.update(source=f"the {kind} table" if in_memory else Path(str(source)).name)
    table.attrs["headers"] = headers = {}
    for column in declared.columns:
        names = {name.lower() for name in (column.name, *column.aliases)}
        found = [header for header in raw.columns if header.lower() in names]
        if found:
            headers[column.name] = found[0]
            types = {"year": "int64", "text": "str", "date": "datetime64[ns]"}
            table[column.name] = raw[found[0]].astype(types.get(column.holds, float)).to_numpy()
        elif column.required:
            raise cell_error(table, None, None, f"no column '{column.name}' was found.")
    if declared.keep_extra:
        for header in raw.columns.difference(list(headers.values())):
            table[header] = raw[header].astype(str).to_numpy()
    return declared.check(table) if declared.check else table

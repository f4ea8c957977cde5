"""Numbers such as 1.500 among a batch's parameters, which only the whole table can settle."""

import numpy as np
import pandas as pd

from stenella.inputs.numerals import CellError, Numerals, scan
from stenella.inputs.schema import cell_error, source_note

_NAMES = ("name", "analysis", "params", "stock")


def with_plain_numbers(table: pd.DataFrame) -> pd.DataFrame:
    """`table`, with each number that could be read two ways written as its neighbours imply."""
    found = {
        (row, header): number
        for header, column in table.items()
        if str(header).strip().lower() not in _NAMES
        for row, cell in column.items()
        if (number := _scanned(cell))
    }
    marks = {mark for number in found.values() for mark in number.marks}
    plain = table.copy()
    for (row, header), number in found.items():
        if not len(number.two_ways):
            continue
        cell, readings = number.cells[0], {".": number.with_point[0], ",": number.with_comma[0]}
        if not (mark := _decimal_mark(cell, marks, table.attrs["delimiter"])):
            raise cell_error(
                table,
                row,
                header,
                f"'{cell}' could be {readings['.']:.10g} or {readings[',']:.10g}, and the rest of "
                "the table does not settle which. Remove the thousands separator, or add a zero "
                "to the decimals.",
            )
        plain.loc[row, header] = f"{readings[mark]:.15g}"
        if mark == "," or "," in cell:
            source_note(table, f"read '{cell}' in column '{header}' as {readings[mark]:.10g}.")
    return plain


def _scanned(cell: object) -> Numerals | None:
    try:
        return scan(np.array([cell], dtype=object)) if isinstance(cell, str) else None
    except CellError:
        return None


def _decimal_mark(cell: str, marks: set[str], delimiter: str | None) -> str | None:
    if marks == {","} and (delimiter == ";" or "," in cell):
        return ","
    points_are_usual = delimiter == "," or (delimiter != ";" and "," not in cell)
    return "." if marks == {"."} or (not marks and points_are_usual) else None

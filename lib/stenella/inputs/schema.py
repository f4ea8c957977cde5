"""How a kind of table declares its columns, and how a check points at a cell."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import pandas as pd

from stenella.errors import InputError

Holds = Literal["year", "count", "fraction", "number", "text", "date"]


@dataclass(frozen=True)
class Column:
    """One column of a kind of table.

    A ``count`` is never negative and is scaled by "thousands" or "millions" in its header. A
    ``fraction`` may be written with a percent sign. A ``number`` is taken as it stands.
    """

    name: str
    holds: Holds
    meaning: str
    aliases: tuple[str, ...] = ()
    required: bool = True
    blanks_allowed: bool = False


@dataclass(frozen=True)
class TableKind:
    """A kind of table: its columns, and the check that its rows make sense together.

    `check` gets the typed table and returns the finished one. Undeclared columns are dropped,
    unless `keep_extra` keeps them as text.
    """

    name: str
    meaning: str
    columns: tuple[Column, ...]
    check: Callable[[pd.DataFrame], pd.DataFrame] | None = None
    keep_extra: bool = False


def cell_error(table: pd.DataFrame, row: int | None, column: str | None, text: str) -> InputError:
    """An error that names the file, row and column. `row` is a label of the table's index."""
    place = [table.attrs.get("source", "the table")]
    if row is not None:
        place.append(f"row {row}")
    if column is not None:
        place.append(f"column '{table.attrs.get('headers', {}).get(column, column)}'")
    return InputError(f"{', '.join(place)}: {text}")

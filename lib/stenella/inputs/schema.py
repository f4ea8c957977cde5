"""How a kind of table declares its columns, and how a check points at a cell."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Literal

import pandas as pd

from stenella.errors import InputError, note

Holds = Literal["year", "count", "fraction", "number", "text", "date"]


@dataclass(frozen=True)
class Column:
    """One column of a kind of table.

    A ``count`` is never negative and is scaled by "thousands" or "millions" in its header. A
    ``fraction`` may be written with a percent sign. A ``number`` is taken as it stands.

    A blank cell, where allowed, is NaN or NaT. `brackets` names the columns that can take the
    second number of a cell such as ``15.9 (0.53)``: the first of them, unless the header names
    another. `scaled_like` names the column whose "thousands" hold where this header gives no unit.
    `recognises` tells a text column's own labels, such as ages, from a note or a total below them.
    """

    name: str
    holds: Holds
    meaning: str
    aliases: tuple[str, ...] = ()
    required: bool = True
    blanks_allowed: bool = False
    brackets: tuple[str, ...] = ()
    scaled_like: str | None = None
    recognises: Callable[[str], bool] | None = None

    @property
    def is_numeric(self) -> bool:
        return self.holds not in ("text", "date")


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
    if row is not None and row > 0:  # a row that a check added has no place in the file
        place.append(f"row {row}")
    if column is not None:
        place.append(f"column '{table.attrs.get('headers', {}).get(column, column)}'")
    return InputError(f"{', '.join(place)}: {text}")


def shorten(cell: object, width: int = 60) -> str:
    """A user's text, on one line and short enough to quote in a message."""
    text = " ".join("".join(c if c.isprintable() else " " for c in str(cell)[:500]).split())
    return text if len(text) <= width else f"{text[: width - 1]}…"


def name_some(noun: str, items: Iterable[object], most: int = 6) -> str:
    """'row 3', 'rows 3 and 4', or 'rows 3, 4, 5, 6, 7, 8 and 20 more'."""
    every = list(items)
    names = [str(item) for item in every[:most]]
    if len(every) > most:
        names.append(f"{len(every) - most:,} more")
    if len(names) == 1:
        return f"{noun} {names[0]}"
    return f"{noun}s {', '.join(names[:-1])} and {names[-1]}"


def source_note(table: pd.DataFrame, text: str) -> None:
    """Say what was skipped or assumed, naming the file."""
    note(f"{table.attrs.get('source', 'the table')}: {text}")

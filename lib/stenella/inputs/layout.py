"""Where the table lies in a grid: its header, and which rows are data."""

import re
from dataclasses import dataclass

import numpy as np
import pandas as pd

from stenella.errors import InputError, note, warn
from stenella.inputs.grid import MARGIN_ROWS, MAX_ROWS, Grid, as_text, too_large
from stenella.inputs.headers import HeaderMatcher, Match, is_unit, power_of_ten
from stenella.inputs.margins import drop_margins, quote_row
from stenella.inputs.numerals import is_blank, looks_numeric
from stenella.inputs.schema import TableKind, name_some, shorten


@dataclass(frozen=True)
class Layout:
    """The data rows, the header over each position, and the positions of the columns to keep."""

    body: Grid
    headers: list[str]
    declared: dict[str, int]
    extra: dict[str, int]


def find_table(grid: Grid, matcher: HeaderMatcher) -> Layout:
    kind = matcher.kind
    scores = [matcher.score(row) for row in grid.cells[:MARGIN_ROWS]]
    top = int(np.argmax(scores))
    if scores[top] == 0:
        needed = name_some("header", (f"'{c.name}'" for c in kind.columns if c.required))
        raise InputError(
            f"{grid.source} does not look like a table of {kind.name}: no row has the {needed}. "
            f"It starts with {quote_row(grid.cells[0])}. Put a row of headers above the data."
        )
    first, last, names = _header_rows(grid, top, matcher)
    headers = [" ".join(map(as_text, cells)).strip() for cells in grid.cells[first : last + 1].T]
    header_width = int(grid.widths[first : last + 1].max())
    body = grid.take(slice(last + 1, None))
    if _has_row_names(body, header_width):
        headers, names, header_width = ["", *headers[:-1]], ["", *names[:-1]], header_width + 1

    matches = matcher.assign(names, f"{grid.source}, row {grid.rows[top]}")
    declared = {name: position for name, (position, _) in matches.items()}
    for name, (position, match) in matches.items():
        if match == Match.WORD:
            note(f"{grid.source}: took the column '{shorten(headers[position])}' as the {name}.")
    scaled = any(power_of_ten(headers[position]) for position in declared.values())
    _skip_titles(grid.take(slice(first)), scaled)
    body = drop_margins(
        body, names, {c: declared[c.name] for c in kind.columns if c.name in declared}
    )
    if not len(body.rows):
        raise InputError(
            f"{grid.source} has headers in row {grid.rows[top]} but no data. Fill in the rows "
            "below them."
        )
    if len(body.rows) > MAX_ROWS:
        raise too_large(grid.source, "a million rows")
    numeric = {declared[c.name] for c in kind.columns if c.name in declared and c.is_numeric}
    _refuse_overflow(body, header_width, header_width - 1 in numeric)
    if body.delimiter == " ":
        _refuse_short_rows(body, header_width)
    return Layout(body, headers, declared, _other_columns(body, headers, declared, kind))


def _header_rows(grid: Grid, top: int, matcher: HeaderMatcher) -> tuple[int, int, list[str]]:
    """The header's first and last rows, which are two for units or a heading over a group."""
    names = [as_text(cell) for cell in grid.cells[top]]
    if top + 1 < len(grid.rows) and _is_row_of_units(grid.cells[top + 1]):
        return top, top + 1, names
    if matcher.score(names) < 1:
        for first in range(max(top - 1, 0), min(top + 1, len(grid.rows) - 1)):
            upper, lower = grid.cells[first : first + 2]
            merged = [as_text(below or above) for above, below in zip(upper, lower, strict=True)]
            if matcher.score(merged) >= 1:
                return first, first + 1, merged
    return top, top, names


def _is_row_of_units(row: np.ndarray) -> bool:
    filled = [cell for cell in row if not is_blank(cell)]
    return bool(filled) and all(
        isinstance(cell, str)
        and is_unit(cell)
        and (not looks_numeric(cell) or cell.lstrip("'") == "000")
        and bool(re.search(r"[\w%]", cell))
        for cell in filled
    )


def _has_row_names(body: Grid, header_width: int) -> bool:
    """Whether R wrote row numbers with no header over them, as write.table does.

    A number split by its own comma also leaves each row one cell too long, so the first cells
    must be row numbers beyond doubt.
    """
    longer = body.widths == header_width + 1
    if body.cells.shape[1] <= header_width or longer.sum() <= len(longer) / 2:
        return False
    first, second = body.cells[longer, 0], body.cells[longer, 1]
    if not all(str(cell).isdecimal() and len(cell) < 9 for cell in first):
        return False
    numbers = np.sort(first.astype(int))
    counts_up = numbers[0] <= 1 and (np.diff(numbers) == 1).all()
    before_years = numbers[-1] < 1000 and all(re.fullmatch(r"[12]\d{3}", c) for c in second)
    return bool(counts_up or before_years)


def _skip_titles(titles: Grid, scaled: bool) -> None:
    if not len(titles.rows):
        return
    note(
        f"{titles.source}: skipped {name_some('row', titles.rows)} above the header "
        f"({quote_row(titles.cells[0])})."
    )
    for row in titles.cells:
        if not scaled and power_of_ten(" ".join(c for c in row if not looks_numeric(c))):
            warn(
                f"{titles.source}: the title {quote_row(row)} seems to give a unit, but only "
                "headers are read for units, and the counts were taken as they stand. If they "
                "are in thousands, add '(thousands)' to their header."
            )
            return


def _refuse_overflow(body: Grid, header_width: int, ends_in_number: bool) -> None:
    """Refuse a row that is longer than the header, since its cells may have slipped sideways."""
    beyond = body.cells[:, header_width:]
    for position in np.flatnonzero((beyond != "").any(axis=1)):
        spilt = next(cell for cell in beyond[position] if cell != "")
        if looks_numeric(spilt) or (body.delimiter in (",", " ") and not ends_in_number):
            mark = {",": "a comma", " ": "a space"}.get(body.delimiter or "", "the separator")
            raise InputError(
                f"{body.source}, row {body.rows[position]}: there are more cells than headers "
                f"({quote_row(body.cells[position])}). If a number or a name has {mark} in it, "
                "put it in double quotes; otherwise give every column a header."
            )


def _refuse_short_rows(body: Grid, header_width: int) -> None:
    """Between spaces an empty cell leaves no trace, unless the others line up with the headers."""
    for position in np.flatnonzero((body.widths > 1) & (body.widths < header_width))[:1]:
        raise InputError(
            f"{body.source}, row {body.rows[position]}: there are fewer cells than headers "
            f"({quote_row(body.cells[position])}), and it is not clear which is missing. Write NA "
            "in each empty cell, or save the table as CSV."
        )


def _other_columns(
    body: Grid, headers: list[str], declared: dict[str, int], kind: TableKind
) -> dict[str, int]:
    """The undeclared columns to keep, by header. Those that are skipped are named in a note."""
    kept: dict[str, int] = {}
    skipped = []
    reserved = {column.name for column in kind.columns}
    for position, header in enumerate(headers):
        if position in declared.values() or not (body.cells[:, position] != "").any():
            continue
        if not header or re.fullmatch(r"Unnamed: \d+|\.\.\.\d+", header):
            skipped.append(f"{position + 1} (no header)")
        elif not kind.keep_extra or header in reserved:
            skipped.append(f"'{shorten(header, 30)}'")
        elif header in kept:
            raise InputError(
                f"{body.source}: two columns have the header '{shorten(header)}'. Rename one."
            )
        else:
            kept[header] = position
    if skipped:
        note(f"{body.source}: skipped {name_some('column', pd.unique(np.array(skipped)), 12)}.")
    return kept

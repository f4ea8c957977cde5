"""An xlsx workbook to cells. The sheet is the one named, or the one that has the headers."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import islice
from typing import Any

import openpyxl

from stenella.errors import InputError, note
from stenella.inputs.grid import (
    MARGIN_ROWS,
    MAX_BYTES,
    Grid,
    grid_from_rows,
    too_large,
)
from stenella.inputs.headers import HeaderMatcher

_LAST_EXCEL_ROW = 2**20
_PERCENT_FORMAT = re.compile(r'(?:"[^"]*"|\\.|[^"\\%])*%')  # a quoted % only decorates
_UNCALCULATED = re.compile(rb"</f>(?:<v ?/>|<v></v>)?</c>")


def grid_from_workbook(
    name: str, content: bytes, sheet: str | None, matcher: HeaderMatcher
) -> Grid:
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="openpyxl")  # about styles and extensions
            uncalculated = _inspect_archive(name, content)
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            if sheet is None:
                title = _find_sheet(name, book.worksheets, matcher)
            else:
                title = _named_sheet(name, [each.title for each in book.worksheets], sheet)
            rows = _rows(book[title])
            if uncalculated:
                formulas = openpyxl.load_workbook(io.BytesIO(content), read_only=True)
                rows = _show_formulas(rows, _rows(formulas[title]))
            several = len(book.worksheets) > 1
            grid = grid_from_rows(f"{name}#{title}" if several else name, rows)
    except InputError:
        raise
    except Exception as error:  # openpyxl lets its parsers' many errors through
        raise InputError(
            f"{name} is damaged, or is not an .xlsx workbook. Open it in a spreadsheet and save "
            "it again, as .xlsx or CSV."
        ) from error
    if several and sheet is None:
        note(f"{name}: read the sheet '{title}' and skipped the others.")
    return grid


def _inspect_archive(name: str, content: bytes) -> bool:
    """Refuse what is too large or no workbook. Tell whether a formula has no stored result."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        # zipfile unpacks no more than the size that an entry declares.
        if sum(entry.file_size for entry in archive.infolist()) > MAX_BYTES:
            raise too_large(name, "50 MB once it is unpacked")
        sheets = [entry for entry in archive.namelist() if re.match(r"xl/worksheets/.*xml$", entry)]
        if not sheets:
            raise InputError(f"{name} is not an .xlsx workbook. Save the table as .xlsx or as CSV.")
        return any(_UNCALCULATED.search(archive.read(entry)) for entry in sheets)


def _rows(sheet: Any) -> Iterator[Sequence[object]]:
    sheet.reset_dimensions()  # some programs record a wrong size
    for row in islice(sheet.iter_rows(), _LAST_EXCEL_ROW):
        yield [None if cell.value is None else _shown(cell) for cell in row]


def _shown(cell: Any) -> object:
    if isinstance(cell.value, bool):  # TRUE equals 1 in Python, and must not pass for a count
        return str(cell.value).upper()
    # 32% is stored as 0.32, which a header such as "CV (%)" must not divide again.
    if isinstance(cell.value, int | float) and _PERCENT_FORMAT.match(cell.number_format or ""):
        return f"{Decimal(repr(cell.value)).scaleb(2):f}%"
    return cell.value


def _show_formulas(
    values: Iterator[Sequence[object]], formulas: Iterator[Sequence[object]]
) -> Iterator[Sequence[object]]:
    """Put a formula that has no result in its cell, where it cannot pass for a blank."""
    for value_row, formula_row in zip(values, formulas, strict=True):
        yield [
            formula if value is None and '""' not in str(formula) else value
            for value, formula in zip(value_row, formula_row, strict=True)
        ]


def _named_sheet(name: str, titles: list[str], wanted: str) -> str:
    for title in titles:
        if title.strip().casefold() == str(wanted).strip().casefold():
            return title
    raise InputError(f"{name} has no sheet '{wanted}'. Choose from: {', '.join(titles)}.")


def _find_sheet(name: str, sheets: list[Any], matcher: HeaderMatcher) -> str:
    visible = [sheet for sheet in sheets if sheet.sheet_state == "visible"] or sheets
    scores = {
        sheet.title: max(map(matcher.score, islice(_rows(sheet), MARGIN_ROWS)), default=-1)
        for sheet in visible
    }
    complete = [title for title, value in scores.items() if value >= 1]
    if len(complete) <= 1:
        return max(scores, key=scores.__getitem__)
    for title in complete:
        if title.strip().casefold().replace(" ", "_") == matcher.kind.name:
            return title
    raise InputError(
        f"{name}: more than one sheet could be the {matcher.kind.name} table "
        f"({', '.join(complete)}). Name one, as in {name}#{complete[0]}."
    )

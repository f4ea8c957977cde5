"""A table's cells to typed columns. Each distinct cell is read once, however often it occurs."""

import re
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from stenella.errors import warn
from stenella.inputs.dates import DAY_FIRST, Dates, scan_dates
from stenella.inputs.grid import as_text
from stenella.inputs.headers import mentions, power_of_ten, says_animals, says_percent, unknown_unit
from stenella.inputs.layout import Layout
from stenella.inputs.numerals import CellError, Numerals, is_blank, scan, shift, split_brackets
from stenella.inputs.schema import Column, TableKind, cell_error, shorten, source_note
from stenella.inputs.writer import unguard

_BRACKETED_CV = re.compile(r"\([^()]*cv[^()]*\)", re.IGNORECASE)
_NAMES_COMPARED = 10_000
_YEARS = (0, 9999)
_WHOLE_NUMBER = re.compile(r"(?:\d+(?:\.0)?)?")


@dataclass(frozen=True)
class _Cells:
    """A column's distinct cells in order of appearance, and each row's index into them."""

    column: Column
    header: str
    codes: np.ndarray
    distinct: np.ndarray


def typed_table(layout: Layout, kind: TableKind) -> pd.DataFrame:
    table = pd.DataFrame(index=pd.Index(layout.body.rows, name="row"))
    table.attrs["source"] = layout.body.source
    if kind.keep_extra:
        # Those columns stay text, and whoever reads numbers in them needs this clue.
        table.attrs["delimiter"] = layout.body.delimiter
    found = _gather(table, layout, kind)
    table.attrs["headers"] = {cells.column.name: cells.header for cells in found}

    numbers: dict[str, Numerals] = {}
    dates: dict[str, Dates] = {}
    for cells in found:
        with _pointing_at(table, cells):
            if cells.column.is_numeric:
                numbers[cells.column.name] = scan(cells.distinct)
            elif cells.column.holds == "date":
                dates[cells.column.name] = scan_dates(cells.distinct)
    marks = {mark for each in numbers.values() for mark in each.marks}
    orders = {order for each in dates.values() for order in each.orders}

    for cells in found:
        name = cells.column.name
        with _pointing_at(table, cells):
            if name in numbers:
                values = _choose_mark(table, cells, numbers[name], marks, layout.body.delimiter)
                values = _apply_units(table, cells, values, numbers[name].percent)
            elif name in dates:
                values = _choose_order(table, cells, dates[name], orders)
            else:
                values = _texts(cells.distinct, blank=np.nan)
                _warn_of_look_alikes(table, cells, values)
            table[name] = _checked(cells, values)[cells.codes]
    for header, position in layout.extra.items():
        codes, distinct = pd.factorize(layout.body.cells[:, position])
        table[unguard(header)] = _texts(distinct, blank="")[codes]
    return table


@contextmanager
def _pointing_at(table: pd.DataFrame, cells: _Cells) -> Iterator[None]:
    try:
        yield
    except CellError as error:
        row = table.index[np.argmax(cells.codes == error.position)]
        raise cell_error(table, row, cells.column.name, str(error)) from None


def _gather(table: pd.DataFrame, layout: Layout, kind: TableKind) -> list[_Cells]:
    """The declared columns that have values, with bracketed numbers as a column of their own."""
    columns = {column.name: column for column in kind.columns}
    found = {}
    for name, position in layout.declared.items():
        header = shorten(layout.headers[position], 200)
        cells = _Cells(columns[name], header, *pd.factorize(layout.body.cells[:, position]))
        named = cells.column.holds == "text" and (cells.distinct != "").any()
        if cells.column.required or named or not all(map(is_blank, cells.distinct)):
            found[name] = cells
        else:
            source_note(table, f"skipped column '{header}', which has no values.")
    for name, cells in list(found.items()):
        targets = cells.column.brackets
        if not targets or not (pair := split_brackets(cells.distinct)):
            continue
        target = next((each for each in targets if mentions(cells.header, each)), targets[0])
        if target in found:
            row = table.index[np.argmax(pair[1][cells.codes] != "")]
            raise cell_error(
                table,
                row,
                cells.header,
                f"the {target} is given in brackets here, and also in the column "
                f"'{found[target].header}'. Keep one of them.",
            )
        found[name] = replace(cells, distinct=pair[0])
        found[target] = replace(cells, column=columns[target], distinct=pair[1])
        source_note(
            table, f"read the numbers in brackets in column '{cells.header}' as the {target}."
        )
    return [found[name] for name in columns if name in found]


def _choose_mark(
    table: pd.DataFrame, cells: _Cells, numbers: Numerals, marks: set[str], delimiter: str | None
) -> np.ndarray:
    """Settle whether 1,234 and 1.234 are about one or about a thousand."""
    if len(numbers.marks) > 1:
        first, second = sorted(numbers.marks.values())
        raise CellError(
            second,
            f"'{numbers.cells[second]}' and '{numbers.cells[first]}' use points and commas in "
            "different ways. Use one decimal mark in the whole column.",
        )
    doubtful = numbers.two_ways
    if not len(doubtful):
        return numbers.with_point
    smaller = np.abs(numbers.with_point) < np.abs(numbers.with_comma)
    as_decimal = np.where(smaller, numbers.with_point, numbers.with_comma)
    as_thousands = np.where(smaller, numbers.with_comma, numbers.with_point)
    if cells.column.holds == "year":
        return as_thousands
    if cells.column.holds == "fraction":
        return as_decimal

    position = doubtful[0]
    example = numbers.cells[position]
    only_points = smaller[doubtful].all()
    if only_points and ("." in numbers.marks or ("," not in marks and delimiter == ",")):
        return numbers.with_point
    if len(marks) == 1:
        values = numbers.with_point if "." in marks else numbers.with_comma
        if values[position] == as_decimal[position] and (only_points or delimiter == ";"):
            return values
    elif not marks and (delimiter == "," or (only_points and delimiter != ";")):
        values = numbers.with_point
    elif not marks and numbers.grouping_is_evident():
        values = as_thousands
    else:
        raise CellError(
            position,
            f"'{example}' could be {as_thousands[position]:.10g} or {as_decimal[position]:.10g}, "
            "and the rest of the table does not settle which. Remove the thousands separators, "
            "or add a zero to the decimals of one number.",
        )
    source_note(table, f"read '{example}' in column '{cells.header}' as {values[position]:.10g}.")
    return values


def _apply_units(
    table: pd.DataFrame, cells: _Cells, values: np.ndarray, percent: np.ndarray
) -> np.ndarray:
    column, header = cells.column, cells.header
    if column.holds == "fraction":
        if says_percent(header) and (bare := ~percent & ~np.isnan(values)).any():
            source_note(table, f"read the {column.name} in column '{header}' as percentages.")
            return np.where(bare, shift(values, -2), values)
        return values
    for position in np.flatnonzero(percent)[:1]:
        raise CellError(
            position, f"'{cells.distinct[position]}' is a percentage. Give the number itself."
        )
    if column.holds != "count":
        return values
    if says_percent(_BRACKETED_CV.sub("", header) if column.brackets else header):
        text = f"the header marks percentages, but this column must be a count ({column.meaning})."
        raise cell_error(table, None, column.name, text)
    if unit := unknown_unit(header):
        source_note(table, f"ignored '{unit}' in the header '{header}', which is not a scale.")
    power, why = power_of_ten(header), "as its header says"
    if not power and column.scaled_like and not says_animals(header):
        other = table.attrs["headers"].get(column.scaled_like, "")
        power, why = power_of_ten(other), f"taking it to be in the unit of '{other}'"
    if power:
        source_note(table, f"multiplied column '{header}' by {10**power:,}, {why}.")
    return shift(values, power)


def _choose_order(table: pd.DataFrame, cells: _Cells, dates: Dates, orders: set[str]) -> np.ndarray:
    if len(dates.orders) > 1:
        first, second = sorted(dates.orders.values())
        raise CellError(
            second,
            f"'{dates.cells[second]}' and '{dates.cells[first]}' put the day and the month in "
            "different orders. Write the dates as year-month-day: 1979-03-24.",
        )
    order = next(iter(dates.orders or orders), DAY_FIRST)
    assumptions = set(dates.assumptions)
    if len(doubtful := dates.two_ways):
        example = dates.cells[doubtful[0]]
        dotted = not orders and all(dates.cells[each].count(".") >= 2 for each in doubtful)
        if len(dates.orders or orders) != 1 and not dotted:  # 03.04.1979 is never month first
            raise CellError(
                doubtful[0],
                f"'{example}' could have the day or the month first, and the other dates do not "
                "settle which. Write the dates as year-month-day: 1979-03-24.",
            )
        assumptions.add(f"dates such as '{example}' were read with the {order}")
    for assumption in sorted(assumptions):
        source_note(table, f"in column '{cells.header}', {assumption}.")
    return dates.readings[order]


def _texts(distinct: np.ndarray, blank: object) -> np.ndarray:
    names = [cell if type(cell) is str else as_text(cell) for cell in distinct.tolist()]
    together = "".join(names)
    if "'" in together:
        names = [unguard(name) for name in names]
    if not together.isascii():  # names that look the same must be the same
        names = [unicodedata.normalize("NFC", name).replace("\xa0", " ") for name in names]
    if ".0" in together and all(map(_WHOLE_NUMBER.fullmatch, names)):  # trip 7, saved as 7.0
        names = [name.removesuffix(".0") for name in names]
    return np.array([name or blank for name in names], dtype=object)


def _warn_of_look_alikes(table: pd.DataFrame, cells: _Cells, names: np.ndarray) -> None:
    seen: dict[str, str] = {}
    compared = names[:_NAMES_COMPARED]
    for name in compared[pd.notna(compared)]:
        first = seen.setdefault(" ".join(name.casefold().split()), name)
        if first != name:
            text = (
                f"'{shorten(first)}' and '{shorten(name)}' differ only in case or spacing. If "
                "they are one name, spell them alike."
            )
            warn(str(cell_error(table, None, cells.column.name, text)))
            return


def _checked(cells: _Cells, values: np.ndarray) -> np.ndarray:
    column = cells.column
    blank = pd.isna(values)
    if blank.any() and not column.blanks_allowed:
        raise CellError(
            int(blank.argmax()),
            f"there is no value. Fill it in ({column.meaning}), or delete the row.",
        )
    if column.holds == "count":
        _refuse(cells, values < 0, "is negative, which a count cannot be. Correct it.")
    if column.holds == "year":
        wrong = (values % 1 > 0) | (values < _YEARS[0]) | (values > _YEARS[1])
        _refuse(cells, wrong, "is not a year. Give a whole year, such as 1979.")
        return values if blank.any() else values.astype("int64")
    return values


def _refuse(cells: _Cells, wrong: np.ndarray, text: str) -> None:
    if wrong.any():
        position = int(wrong.argmax())
        raise CellError(position, f"'{as_text(cells.distinct[position])}' {text}")

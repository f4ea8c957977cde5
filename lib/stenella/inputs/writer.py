"""A table to CSV in which a spreadsheet will find no formula."""

import re

import numpy as np
import pandas as pd

# Text that already starts with apostrophes gains one more, so that reading undoes it exactly.
_FORMULA = re.compile(r"'*(?:\s*[=+\-@＝＋－＠]|[\t\r])")
_NUMBER = re.compile(r"[+-](?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?%?", re.ASCII)


def guard(text: str) -> str:
    """Put an apostrophe before text that a spreadsheet would run."""
    return f"'{text}" if _FORMULA.match(text) and not _NUMBER.fullmatch(text) else text


def unguard(text: str) -> str:
    """Undo `guard`."""
    return text[1:] if text.startswith("'") and guard(text[1:]) == text else text


def csv_text(frame: pd.DataFrame) -> str:
    """The frame's columns as CSV, without its index. Numbers keep every digit."""
    columns = [_quote(str(header)) for header in frame.columns]
    cells = [_column(column) for _, column in frame.items()]
    lines = (",".join(row) or '""' for row in zip(*cells, strict=True))
    return "\n".join([",".join(columns), *lines, ""])


def _column(column: pd.Series) -> np.ndarray:
    if column.dtype == object:  # cell by cell, since True and 1 would be taken for one value
        return np.array([_cell(value) for value in column], dtype=object)
    codes, distinct = pd.factorize(column)
    return np.array([*map(_cell, distinct.tolist()), ""], dtype=object)[codes]


def _cell(value: object) -> str:
    if isinstance(value, str):
        return _quote(value)
    if value is None or value is pd.NA or value is pd.NaT:
        return ""
    if isinstance(value, float | np.floating):
        return "" if np.isnan(value) else _quote(repr(float(value)).removesuffix(".0"))
    if isinstance(value, pd.Timestamp) and value == value.normalize():
        return value.date().isoformat()
    return _quote(str(value))


def _quote(text: str) -> str:
    # Semicolons and tabs are quoted too: some spreadsheets would start a new cell at one.
    text = guard(text)
    return '"' + text.replace('"', '""') + '"' if re.search('[",;\t\r\n]', text) else text

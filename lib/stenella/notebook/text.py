"""Values to Markdown that reads the same in Jupyter, the book and a report."""

import numbers
import re
from collections.abc import Callable, Mapping
from typing import Any

import pandas as pd

Format = str | Callable[[Any], str]

# Punctuation that can start markup. An underscore inside a word, or a colon before a space, can't.
_MARKUP = re.compile(r"[\\`*\[\]{}<>#|~$&@\"!]|(?<![^\W_])_|_(?![^\W_])|:(?!\s)|^[-+%=]|(?<=www)\.")


def plain(text: object) -> str:
    """A user's text, made safe to put in Markdown: it shows as typed, never as markup or maths."""

    def entity(match: re.Match[str]) -> str:
        code = f"&#{ord(match[0])};"
        # MathJax reads the finished page, but does not pair delimiters across elements.
        return f"<span>{code}</span>" if match[0] in "$\\" else code

    return _MARKUP.sub(entity, re.sub(r"[^\S\xa0]+", " ", str(text)).strip())


def grouped(number: str) -> str:
    """A number's text with commas between its thousands. Four digits may be a year, and stay."""
    return re.sub(r"(?<![\d.])\d{5,}", lambda digits: f"{int(digits[0]):,}", number)


def folded(summary: str, markdown: str) -> str:
    """Markdown that the reader opens with a click. `summary` is our own plain text."""
    return f"<details><summary>{summary}</summary>\n\n{markdown}\n\n</details>"


def markdown_table(table: pd.DataFrame, formats: Format | Mapping[str, Format] = "") -> str:
    """A pipe table of the columns, without the index. Numbers and formatted columns align right.

    A format is a specification such as ``",.0f"``, or a function that returns Markdown. Text
    cells with no function are shown as `plain` text, and so are the headers.
    """
    headers, rules, columns = [], [], []
    for name, column in table.items():
        chosen = formats.get(name, "") if isinstance(formats, Mapping) else formats
        headers.append(plain(name))
        rules.append("--:" if any(map(_looks_numeric, column)) else ":--")
        columns.append([_cell(value, chosen) for value in column])
    rows = [headers, rules, *zip(*columns, strict=True)]
    return "\n".join(f"| {' | '.join(row)} |" for row in rows)


def _looks_numeric(value: Any) -> bool:
    if isinstance(value, str):
        return False
    return isinstance(value, numbers.Real) and not isinstance(value, bool) and not pd.isna(value)


def _cell(value: Any, chosen: Format) -> str:
    if pd.isna(value) is True:
        return "–"
    if callable(chosen):
        return chosen(value)
    if isinstance(value, bool):
        return "yes" if value else "no"
    if not isinstance(value, numbers.Real):
        return plain(value)
    if chosen or isinstance(value, numbers.Integral):
        # A tiny negative number would print as -0.0 on one machine and 0.0 on another.
        return re.sub(r"^-(?=[0.]+%?$)", "", format(value, chosen))
    return f"{value:,.0f}" if abs(float(value)) >= 1000 else f"{value:z.3g}"

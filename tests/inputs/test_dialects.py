"""Tables written in random dialects are read back equal."""

import csv
import io
import warnings
from contextlib import suppress
from decimal import Decimal

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from stenella.errors import InputError, StenellaWarning
from stenella.inputs import read_table
from stenella.inputs.writer import csv_text

one_of = st.sampled_from
SERIES = st.lists(st.tuples(st.integers(0, 3_000_000), st.integers(1, 99)), min_size=1, max_size=12)


@pytest.fixture(scope="module")
def read_bytes(tmp_path_factory):
    path = tmp_path_factory.mktemp("dialects") / "table.txt"

    def read_bytes(content, kind="kills"):
        path.write_bytes(content)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", StenellaWarning)
            return read_table(kind, path)

    return read_bytes


def typed_rows(draw, series):
    """The header and the rows as someone might type them."""
    mark, group = draw(
        one_of([(".", ""), (".", ","), (".", " "), (",", ""), (",", "."), (",", " ")])
    )
    marks = str.maketrans({".": mark, ",": group})
    power, unit = draw(one_of([(0, ""), (3, " (thousands)"), (6, " (millions)")]))
    kill_format, year_format = draw(one_of([",f", "E"])), draw(one_of(["d", ".1f"]))
    percent, brackets = draw(st.booleans()), draw(st.booleans())
    case = draw(one_of([str.lower, str.upper, str.title]))
    header = ["year", draw(one_of(["kill", "catch", "total mortality", "deaths"])) + unit, "cv"]
    rows = []
    for year, (kill, cv) in enumerate(series, start=1959):
        numbers = (
            format(year, year_format),
            format(Decimal(kill).scaleb(-power), kill_format),
            f"{cv:.1f}%" if percent else f"{cv / 100}",
        )
        year, kill, cv = (number.translate(marks) for number in numbers)
        rows.append([year, f"{kill} ({cv})"] if brackets else [year, kill, cv])
    width = len(rows[0])
    if draw(st.booleans()):
        rows += [[str(year), *["NA"] * (width - 1)] for year in (1958, 1959 + len(series))]
    rows = [[case(name) for name in header[:width]], *draw(st.permutations(rows))]
    if draw(st.booleans()):
        rows = [[*row, "Área" if n else "Port"] for n, row in enumerate(rows)]
    order = draw(st.permutations(range(len(rows[0]))))
    rows = [[row[i] for i in order] for row in rows]
    if draw(st.booleans()):
        rows.append(["Total" if i == 0 else "0" if i == 1 else "" for i in order])
    elif draw(st.booleans()):
        rows = [[str(n or ""), *row] for n, row in enumerate(rows)]
    return rows


def saved(draw, rows):
    title = draw(one_of([[], [["Table 2. Kill, by year"], []]]))
    foot = draw(one_of([[], [[], ["Source: Wade (1993), with 1986 added"]]]))
    delimiter, ending = draw(one_of(",;\t ")), draw(one_of(["\n", "\r\n", "\r"]))
    if delimiter == " ":
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        align = draw(one_of([str.ljust, str.rjust]))
        aligned = [list(map(align, row, widths)) for row in rows]
        text = ending.join("  ".join(row) for row in title + aligned + foot)
    else:
        out = io.StringIO()
        out.write(draw(one_of(["", f"sep={delimiter}{ending}"])))
        quoting = draw(one_of([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]))
        writer = csv.writer(out, delimiter=delimiter, lineterminator=ending, quoting=quoting)
        writer.writerows(title + rows + foot)
        text = out.getvalue()
    return text.encode(draw(one_of(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])))


@settings(max_examples=150)
@given(series=SERIES, data=st.data())
def test_a_series_in_any_dialect(read_bytes, series, data):
    table = read_bytes(saved(data.draw, typed_rows(data.draw, series)))
    assert table.to_dict("list") == {
        "year": list(range(1959, 1959 + len(series))),
        "kill": [kill for kill, _ in series],
        "cv": [cv / 100 for _, cv in series],
    }


NAMES = st.text("=+-@'\",;\t\n |#<>$Ab1é", min_size=1, max_size=6).filter(lambda s: s == s.strip())


@settings(max_examples=100)
@given(rows=st.lists(st.tuples(NAMES, st.floats(0, 1e18), NAMES), min_size=1, max_size=5))
def test_our_own_csv_has_no_formula_and_reads_back_equal(read_bytes, rows):
    frame = pd.DataFrame(rows, columns=["trip", "kill", "=port"])
    text = csv_text(frame)
    for cell in (cell for row in csv.reader(io.StringIO(text)) for cell in row):
        assert not cell.startswith(("=", "+", "-", "@")) or cell[1:].isdigit()
    assert read_bytes(text.encode(), "observed").to_dict("list") == frame.to_dict("list")


PIECES = [*'0159.,;\t\n\n"% (-)e#=', "1959", "NA", "Total", "year", "kill", "cv", "²", "٣", "  "]


@settings(max_examples=200)
@given(
    header=one_of(["", "year,kill\n", "year;kill;se\n1959;", "Year  Kill (CV)\n1959  "]),
    pieces=st.lists(one_of(PIECES), max_size=25),
)
def test_any_text_gives_a_whole_series_or_a_message(read_bytes, header, pieces):
    with suppress(InputError):
        table = read_bytes((header + "".join(pieces)).encode())
        assert table.notna().all(axis=None)
        assert (table["year"].diff().iloc[1:] == 1).all()

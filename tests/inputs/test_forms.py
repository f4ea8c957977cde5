"""Each way of saving one table gives the clean file's result, and says what it assumed."""

import codecs
import io

import pandas as pd
import pytest

CLEAN = "year,kill,cv\n1959,8100,0.53\n1960,344000,0.32\n1961,950,0.07\n"
EXPECTED = {"year": [1959, 1960, 1961], "kill": [8100, 344000, 950], "cv": [0.53, 0.32, 0.07]}
HEADER, BODY = CLEAN.split("\n", 1)
THOUSANDS = "1959,8.1,0.53\n1960,344.0,0.32\n1961,0.95,0.07\n"
FRENCH = CLEAN.replace(",", ";").replace(".", ",")

QUIET = {
    "clean": CLEAN,
    "tabs": CLEAN.replace(",", "\t"),
    "semicolons": CLEAN.replace(",", ";"),
    "spaces": CLEAN.replace(",", " "),
    "numpy.savetxt": "# " + CLEAN.replace(",", " "),
    "space after comma": CLEAN.replace(",", ", "),
    "aligned": "year     kill  cv\n1959    8 100  0.53\n1960  344 000  0.32\n1961      950  7 %\n",
    "bom": codecs.BOM_UTF8 + CLEAN.encode(),
    "utf-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "utf-16 unmarked": CLEAN.encode("utf-16-le"),
    "utf-16 big-endian": CLEAN.encode("utf-16-be"),
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "no last newline": CLEAN.strip(),
    "sep line": "sep=:\n" + CLEAN.replace(",", ":"),
    "decimal commas": FRENCH,
    "no-break spaces": FRENCH.replace("8100", "8\u202f100").replace("344000", "344\xa0000"),
    "swiss": CLEAN.replace("344000", "344'000"),
    "exponent": CLEAN.replace("344000", "3.44E+05"),
    "exponent with comma": FRENCH.replace("344000", "3,44E+05"),
    "percent": CLEAN.replace("0.32", "32%").replace("0.07", "7%"),
    "year with point": CLEAN.replace("1959", "1959.0"),
    "year with comma": CLEAN.replace("1959", '"1,959"'),
    "empty rows and columns": "\n,,,,\n" + "".join(f",{r},\n\n" for r in CLEAN.splitlines()),
    "any order": "cv,kill,year\n0.07,950,1961\n0.53,8100,1959\n0.32,344000,1960\n",
    "case and spacing": " YEAR , Total_Kill ,C.V.\n" + BODY,
    "qualified cv": "Year,Catch,CV of catch\n" + BODY,
    **{
        word: CLEAN.replace("kill", word)
        for word in ("catch", "Catches", "Mortality", "By-catch", "removals", "No. of deaths")
    },
}
SAID = {
    "windows-1252": (("Année" + CLEAN[4:]).encode("cp1252"), "Windows-1252"),
    "title": ("Table 2. Kill, by year\n\n" + CLEAN, "skipped row 1 above the header"),
    "title over spaces": ("Table 2. Kill, by year\n" + CLEAN.replace(",", "  "), "row 1 above"),
    "total": (CLEAN + "Total,353050,\n", "row 5 at the foot"),
    "wrong total": (CLEAN + "Total,400000,\n", "is not the sum"),
    "unlabelled total": (CLEAN + ",353050,\n", "row 5 at the foot"),
    "source": (CLEAN + "\nSource: Wade, 1993, p. 3\n* provisional\n", "rows 6 and 7 at the foot"),
    "summaries": (CLEAN + "Mean,117683,\nSD,196028,\n", "rows 5 and 6 at the foot"),
    "footnote": (CLEAN + "1 Provisional\n", "row 5 at the foot"),
    "comment": (CLEAN.replace("1960", "# revised\n1960"), "row 3 as a comment"),
    "repeated header": (CLEAN.replace("1960", f"{HEADER}\n1960"), "row 3 repeating the header"),
    "write.csv": (
        '"","year","kill","cv"\n"1",1959,8100,0.53\n"2",1960,344000,0.32\n"3",1961,950,0.07\n',
        "column 1 (no header)",
    ),
    "write.table": (
        '"year" "kill" "cv"\n"4" 1959 8100 0.53\n"7" 1960 344000 0.32\n"9" 1961 950 0.07\n',
        "column 1 (no header)",
    ),
    "printed by R": (
        "  year   kill   cv\n1 1959   8100 0.53\n2 1960 344000 0.32\n3 1961    950 0.07\n",
        "column 1 (no header)",
    ),
    "aligned with a hole": (
        "year  sets    kill    cv\n1959          8100  0.53\n1960    12  344000  0.32\n"
        "1961           950  0.07\n",
        "column 'sets'",
    ),
    "extra columns": (
        "".join(
            f"{r},{x}\n" for r, x in zip(CLEAN.split(), ("kill per set", 1, 2, 3), strict=True)
        ),
        "skipped column 'kill per set'",
    ),
    "padding": (f"{HEADER}\n1958,NA,NA\n{BODY}1962,,\nNA,NA,NA\n", "years 1958 and 1962"),
    "grouped": (CLEAN.replace("8100", '"8,100"'), "read '8,100' in column 'kill' as 8100"),
    "grouped by points": (FRENCH.replace("8100", "8.100"), "read '8.100' in column 'kill' as 8100"),
    "percent header": ("year,kill,CV (%)\n1959,8100,53\n1960,344000,32%\n1961,950,7\n", "percent"),
    "millions": (
        "year,Kill (millions),cv\n1959,.0081,.53\n1960,0.344,.32\n1961,0.00095,.07\n",
        "by 1,000,000",
    ),
    "as printed": (
        "Year\tBycatch (×10³)\n1959\t8.1 (0.53)\n1960\t344.0 (0.32)\n1961\t0.95 (0.07)\n",
        "in brackets",
    ),
    "as printed with spaces": (
        "Year Kill (thousands)\n1959 8.1 (0.53)\n1960 344.0 (32%)\n1961 0.95 (0.07)\n",
        "in brackets",
    ),
    "row of units": (f"{HEADER}\n,(thousands),\n{THOUSANDS}", "by 1,000"),
    "two rows of headers": (f"Year,Spinner,\n,Kill,CV\n{BODY}", ""),
    "named stock": (CLEAN.replace("kill", "Spinner kill"), "took the column 'Spinner kill'"),
    "unit in the title": ("Kills, in thousands\n" + CLEAN, "add '(thousands)'"),
    "other unit": (CLEAN.replace("kill", "Catch (tonnes)"), "ignored '(tonnes)'"),
    **{
        header: (f"year,{header},cv\n{THOUSANDS}", "by 1,000")
        for header in ("Kill (thousands)", "kill_thousands", "Kill ('000)", "Catch x1000")
    },
}


@pytest.mark.parametrize("form", QUIET)
def test_forms_that_need_no_assumption(read, form):
    assert read(QUIET[form]).to_dict("list") == EXPECTED
    assert read.said == ""


@pytest.mark.parametrize("form", SAID)
def test_forms_that_say_what_was_assumed(read, form):
    content, said = SAID[form]
    assert read(content).to_dict("list") == EXPECTED
    assert said in read.said


def test_scaling_adds_no_rounding_error(read):
    assert 1.005 * 1000 != 1005
    assert list(read("year,Kill (thousands)\n1959,1.005\n")["kill"]) == [1005]


def test_rows_and_headers_are_those_of_the_file(read):
    table = read("A title\n\nYear,Catch\n1960,2\n\n1959,1\n")
    assert list(table.index) == [6, 4]
    assert table.attrs == {"source": "my kills.csv", "headers": {"year": "Year", "kill": "Catch"}}
    assert list(table.dtypes) == ["int64", "float64"]


@pytest.mark.parametrize(
    ("content", "kills"),
    [
        ("year,kill\n1959,1.234\n", [1.234]),
        ("year;kill\n1959;1,234\n1960;15,9\n", [1.234, 15.9]),
        ("year;kill;cv\n1959;1,234;0.5\n", [1234]),
        ("year\tkill\n1959\t1,234\n1960\t1,234,567\n", [1234, 1234567]),
        ("year\tkill\n1959\t15,900\n1960\t950\n", [15900, 950]),
    ],
)
def test_the_table_settles_a_doubtful_number(read, content, kills):
    assert list(read(content)["kill"]) == kills


def test_a_frame_is_read_like_its_file_and_left_alone(read):
    frame = pd.read_csv(io.StringIO(f"Year,Kill (thousands),CV\n1958,,\n{THOUSANDS}"))
    before = frame.copy()
    for source in (frame, frame.set_index("Year"), frame.convert_dtypes(), frame.astype(str)):
        assert read(source).to_dict("list") == EXPECTED
    pd.testing.assert_frame_equal(frame, before)


def test_reading_a_result_again_changes_nothing(read):
    once = read(f"Title\nYear,Kill (thousands),CV\n{THOUSANDS}")
    pd.testing.assert_frame_equal(read(once), once)


def test_the_humpback_tables(read, outside):
    kills = read(outside / "humpback-catches.csv")
    assert list(kills["kill"]) == list(pd.read_csv(outside / "humpback-catches.csv")["catch"])
    assert list(read(outside / "humpback-surveys.csv", "surveys")["abundance"]) == [14264, 20389]
    assert len(read(outside / "humpback-indices.csv", "indices")) == 6

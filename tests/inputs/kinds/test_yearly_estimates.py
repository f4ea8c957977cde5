"""Kills, surveys and indices."""

import pytest

from stenella.errors import InputError


def test_a_gap_is_zero_only_on_request(read):
    table = read("year,kill,cv\n1962,13,0.2\n1961,,\n1959,12,0.3\n1963,,\n", missing_years="zero")
    assert table.to_dict("list") == {
        "year": [1959, 1960, 1961, 1962],
        "kill": [12, 0, 0, 13],
        "cv": [0.3, 0, 0, 0.2],
    }
    assert table.index.is_unique
    assert "0 in the missing years 1960 and 1961" in read.said


@pytest.mark.parametrize(
    "content",
    [
        "year,kill,se\n1959,8000,2000\n1960,0,\n",
        "year,Kill (thousands),SE\n1959,8,2\n1960,0,0\n",
        "year,Kill (thousands),SE (animals)\n1959,8,2000\n1960,0,0\n",
        "year,Kill (SE)\n1959,8000 (2000)\n1960,0\n",
        "year,Kill (CV %)\n1959,8000 (25)\n1960,0 (-)\n",
        "year,kill,cv,se\n1959,8000,,2000\n1960,0,NA,NA\n",
    ],
)
def test_errors_become_a_cv_with_no_blanks(read, content):
    assert read(content).to_dict("list") == {
        "year": [1959, 1960],
        "kill": [8000, 0],
        "cv": [0.25, 0],
    }


def test_an_empty_optional_column_is_absent(read):
    table = read("year,kill,cv,rate\n1959,1,NA,-2%\n")
    assert table.to_dict("list") == {"year": [1959], "kill": [1], "rate": [-0.02]}


@pytest.mark.parametrize(
    ("content", "doubt"),
    [
        ("year,kill,cv,se\n1959,100,0.2,50\n", "disagree"),
        ("year,kill,cv\n1959,100,3\n", "the CV is 300%"),
        ("year,kill,cv (%)\n1959,100,0.3\n", "under 1%"),
    ],
)
def test_doubtful_errors_are_pointed_out(read, content, doubt):
    read(content)
    assert doubt in read.said


@pytest.mark.parametrize(
    ("kind", "content", "cause"),
    [
        ("kills", "year,kill,cv\n1959,1,0.2\n1960,1,\n", "row 3, column 'cv'.*Fill it in"),
        ("kills", "year,kill,cv\n1959,1,32\n", "row 2, column 'cv'.*add '%'"),
        ("kills", "year,kill,cv\n1959,1,-0.1\n", "row 2, column 'cv'.*negative"),
        ("kills", "year,kill\n1959,1200 (300)\n", "row 2, column 'kill'.*'se'"),
        ("kills", "year,kill,se\n1959,0,3\n", "row 2, column 'se'.*has no CV"),
        ("kills", "year,kill,rate\n1959,1,4\n", "row 2, column 'rate'.*add '%'"),
        ("kills", "year,kill,rate\n1959,1,0\n1960,1,\n", "row 3, column 'rate'.*no rate"),
        ("kills", "year,kill\n1959,NA\n", "no values"),
        ("surveys", "year,N\n1979,500\n", "no column 'cv' or 'se'"),
        ("surveys", "year,N,cv\n1979,0,0.2\n", "row 2, column 'N'.*above 0"),
        ("surveys", "year,N,se\n1979,500,0\n", "row 2, column 'se'.*above 0"),
    ],
)
def test_refusals(read, kind, content, cause):
    with pytest.raises(InputError, match=cause):
        read(content, kind)


def test_one_printed_table_gives_both_kills_and_surveys(read):
    printed = (
        "Year\tBycatch (thousands)\tAbundance (thousands)\n"
        "1978\t1.1 (0.11)\t\n1979\t1.5 (0.24)\t449 (0.35)\n1980\t1.1 (0.20)\t271 (0.38)\n"
    )
    assert list(read(printed)["kill"]) == [1100, 1500, 1100]
    assert read(printed, "surveys").to_dict("list") == {
        "year": [1979, 1980],
        "abundance": [449000, 271000],
        "cv": [0.35, 0.38],
    }


def test_surveys_may_share_a_year_and_n_is_not_the_abundance(read):
    table = read("year,n,N,se\n1990,8,400,40\n1979,9,600,60\n1979,7,500,100\n", "surveys")
    assert table.to_numpy().tolist() == [[1979, 500, 0.2], [1979, 600, 0.1], [1990, 400, 0.1]]


def test_indices_are_grouped_by_series(read):
    table = read("Series,Year,Value,CV\nB,1980,0.5,.1\nNA,1981,2,.2\nB,1979,0.7,.3\n", "indices")
    assert table[["index", "year"]].to_numpy().tolist() == [["B", 1979], ["B", 1980], ["NA", 1981]]

"""The last rows of tables that have no years to tell data from a note."""

import pytest

from stenella import InputError
from stenella.resources import DATA

LIFE = (DATA / "goujon_gascuel" / "striped_life_history.csv").read_text()
MORTALITY = "age,mortality\n0-2,0.02\n3-7,0.01\n8 years and over,0.005\n"


@pytest.mark.parametrize(("kind", "clean"), [("life_history", LIFE), ("mortality", MORTALITY)])
@pytest.mark.parametrize(
    "foot", ["Total,0.035", "All ages,0.012", "Mean,0.012", "From Smith, 1990", "Provisional"]
)
def test_a_total_or_a_note_is_skipped_and_said(read, kind, clean, foot):
    expected = read(clean, kind)
    assert read(clean + foot, kind).equals(expected)
    assert "at the foot" in read.said


def test_a_misspelt_or_unfinished_last_row_is_still_refused(read):
    with pytest.raises(InputError, match="'longevty' is not a life-history parameter"):
        read(LIFE.replace("longevity", "longevty"), "life_history")
    with pytest.raises(InputError, match=r"row 4.*there is no value"):
        read(MORTALITY.replace("0.005", ""), "mortality")


@pytest.mark.parametrize("name", ["max kill", "all", "total ban", "mean"])
def test_the_last_run_of_a_batch_may_have_any_name(read, name):
    table = read(f"name,analysis,z\nfirst,leslie,1\n\n{name},leslie,2\n", "runs")
    assert table["name"].tolist() == ["first", name]
    assert "total" not in read.said


@pytest.mark.parametrize("foot", ["Total", "Total: 2 students", "Source: the office"])
def test_a_class_list_loses_its_foot_and_no_student(read, foot):
    table = read(f"name\nAnn Lee\nMax Weber\n{foot}\n", "roster")
    assert table["name"].tolist() == ["Ann Lee", "Max Weber"]

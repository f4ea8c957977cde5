import pytest

from stenella import AssumptionWarning, InputError
from stenella.inputs import read_table
from stenella.inputs.kinds.mortality import mortality_by_age


def by_age(tmp_path, text):
    (tmp_path / "nets.csv").write_text(text, encoding="utf-8")
    table = read_table("mortality", tmp_path / "nets.csv")
    return mortality_by_age(table, longevity=5).tolist()


@pytest.mark.parametrize(
    "text",
    [
        "age,mortality\n0-1,0.3\n2,0.2\n3+,0.1",
        "age group,rate\n3 and over,0.1\n0 to 1,0.3\n2 years,0.2",
        "age,mortality\n0–1,30%\n2,20%\n≥3,10%",
        "age,mortality\n0,0.3\n1,0.3\n2,0.2\n3,0.1\n4,0.1",
        "age_from,age_to,mortality\n0,1,0.3\n2,2,0.2\n3,,0.1",
    ],
)
def test_ways_of_writing_ages(tmp_path, text):
    assert by_age(tmp_path, text) == pytest.approx([0.3, 0.3, 0.2, 0.1, 0.1])


def test_ages_past_longevity_are_said_to_be_unused(tmp_path):
    with pytest.warns(AssumptionWarning, match="from age 5 on"):
        assert by_age(tmp_path, "age,mortality\n0-7,0.3\n8+,0.1") == [0.3] * 5


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("0,0.1\n3+,0.1", "nets.csv, row 3.*no mortality for age 1-2"),
        ("1+,0.1", "no mortality for age 0"),
        ("0-2,0.1\n2+,0.1", "row 3.*age 2 is also in row 2"),
        ("0-2,0.1", r"stop at 2.*live to 4.*'0\+'"),
        ("0-2,0.1\n03-Jul,0.1", "not an age.*date"),
        ("2-0,0.1", "youngest first"),
        ("0+,5.52", "row 2, column 'mortality'.*0.0552"),
    ],
)
def test_errors_point_at_the_cell(tmp_path, rows, message):
    with pytest.raises(InputError, match=message):
        by_age(tmp_path, f"age,mortality\n{rows}")

import pytest

from stenella import InputError
from stenella.inputs import read_table
from stenella.inputs.kinds.life_history import life_history_from, limits_from
from stenella.resources import DATA

STRIPED = (DATA / "goujon_gascuel" / "striped_life_history.csv").read_text()


def read(tmp_path, text):
    (tmp_path / "species.csv").write_text(text, encoding="utf-8")
    return read_table("life_history", tmp_path / "species.csv")


def test_names_may_be_written_as_the_paper_writes_them(tmp_path):
    text = STRIPED
    for ours, theirs in [
        ("fr_max", "FRm"),
        ("afc", "AFC (years)"),
        ("alpha_j", "α_j"),
        ("phi_a", "ϕa"),
        ("longevity", "Ω"),
        ("plp,0.10,0.50", "pLP,10%,50%"),
    ]:
        text = text.replace(ours, theirs)
    theirs, ours = read(tmp_path, text), read(tmp_path, STRIPED)
    assert life_history_from(theirs) == life_history_from(ours)
    assert limits_from(theirs) == limits_from(ours)
    assert limits_from(ours)["plp"] == 0.5


def test_limits_are_optional(tmp_path):
    table = read(tmp_path, "\n".join(line.rpartition(",")[0] for line in STRIPED.splitlines()))
    assert life_history_from(table).longevity == 35
    assert limits_from(table) == {}


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("afc,", "afx,", "species.csv, row 5, column 'parameter'.*Did you mean 'afc'"),
        ("ars,28.5,\n", "", r"add a row for ars \(age at reproductive"),
        ("ars,", "afc,", "row 9.*afc is also in row 5"),
        ("phi_a,1.36", "phi_a,4", "row 7, column 'value'.*fecundity negative"),
        ("0.154", "-0.154", "row 12, column 'limit'.*cannot be negative"),
        ("longevity,35,", "longevity,35,40", "row 15, column 'limit'.*can respond"),
    ],
)
def test_errors_point_at_the_cell(tmp_path, old, new, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, STRIPED.replace(old, new))

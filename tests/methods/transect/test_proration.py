import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from stenella.errors import AssumptionWarning, InputError
from stenella.methods.transect import Identities, estimate_abundance
from stenella.methods.transect.proration import prorate

LABELS = Identities("ours", ("sister",), "ours or sister", "unknown")


def test_two_steps_worked_by_hand():
    # Each pair is outside and inside the overlap, where the stock is 40 of 100 in all.
    animals = np.array(
        [
            [[70, 30], [0, 20], [0, 10], [70, 0], [50, 0]],
            [[0, 10], [5, 40], [0, 20], [25, 0], [0, 10]],
        ],
        dtype=float,
    )
    identified, first, second = prorate(animals, overlap_marked=True)
    assert identified == pytest.approx([100, 10])
    assert first == pytest.approx([0.4 * 10, 0.4 * 20])
    assert second == pytest.approx([50 * 104 / 200, 10 * 18 / 100])
    assert prorate(animals, overlap_marked=False)[1] == pytest.approx(
        [10 * 100 / 120, 20 * 10 / 55]
    )


@given(arrays(float, (3, 5, 2), elements=st.integers(0, 50)), st.booleans())
def test_the_two_stocks_never_get_more_than_there_is(animals, marked):
    ours, theirs = prorate(animals, marked), prorate(animals[:, [1, 0, 2, 3, 4]], marked)
    total = animals.sum(axis=-1)
    assert np.all(ours >= 0)
    assert np.all(ours[1] + theirs[1] <= total[:, 2] + 1e-9)
    assert np.all(ours[2] + theirs[2] <= total[:, 4] + 1e-9)


def test_unidentified_schools_all_go_to_the_only_stock(flat, survey_from):
    flat["species"] = np.where(flat.index % 10, "ours", "unknown")
    with pytest.warns(AssumptionWarning, match="'unknown' has too few sightings"):
        found = estimate_abundance(
            survey_from(flat), 3, identities=Identities("ours", unidentified_species="unknown")
        )
    east = flat[flat["Region.Label"] == "east"]
    per_animal = 4000 * found.strata["east"].f0 / (2 * 108)
    assert found.strata["east"].abundance.value == pytest.approx(east["size"].sum() * per_animal)
    assert found.strata["east"].detected == np.sum(east["species"] == "ours")
    assert found.variance == "innes"


def test_other_species_give_only_their_effort(flat, survey_from):
    flat["species"] = np.where(flat["Sample.Label"] < 6, "ours", "whale")
    chosen = estimate_abundance(survey_from(flat), 3, identities=Identities("ours"))
    blanked = flat.assign(distance=flat["distance"].where(flat["species"] == "ours"))
    assert chosen.abundance == estimate_abundance(survey_from(blanked), 3).abundance


def test_a_stratum_of_unidentified_schools_takes_the_share_of_the_whole_survey(flat, survey_from):
    flat["species"] = np.where(flat["Region.Label"] == "east", "ours", "unknown")
    with pytest.warns(AssumptionWarning, match="'west' has unidentified schools but no identified"):
        found = estimate_abundance(
            survey_from(flat), 3, identities=Identities("ours", unidentified_species="unknown")
        )
    alone = estimate_abundance(survey_from(flat), 3, detection_by="stratum").strata["west"]
    assert found.strata["west"].from_unidentified_species == pytest.approx(alone.identified)
    assert found.strata["west"].abundance.se == pytest.approx(alone.abundance.se, rel=0.3)


@pytest.mark.parametrize(
    ("identities", "message"),
    [
        (Identities("our"), "Did you mean 'ours'"),
        (Identities("ours", unidentified_stock="ours"), "already has another meaning"),
    ],
)
def test_bad_labels_are_named(flat, survey_from, identities, message):
    with pytest.raises(InputError, match=message):
        estimate_abundance(survey_from(flat.assign(species="ours")), 3, identities=identities)


def test_a_target_needs_a_species_column(flat, survey_from):
    with pytest.raises(InputError, match="no column 'species'"):
        estimate_abundance(survey_from(flat), 3, identities=LABELS)

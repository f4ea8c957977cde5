import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from stenella import InputError, StenellaWarning
from stenella.methods.demography import analyse_matrix

positive_matrices = arrays(float, (4, 4), elements=st.floats(0.01, 0.24))


@pytest.fixture
def killer_whale(outside):
    return pd.read_csv(outside / "killer-whale-matrix.csv", index_col=0)


def test_killer_whale_matches_r(killer_whale):
    whale = analyse_matrix(killer_whale)
    assert whale.growth_factor == pytest.approx(1.02544132553, abs=1e-11)
    assert whale.stable_structure == pytest.approx([0.03697, 0.31607, 0.32291, 0.32405], abs=5e-6)
    assert whale.elasticities[2, 2] == pytest.approx(0.538563, abs=5e-7)


def test_killer_whale_reproductive_value_and_generation_time(killer_whale):
    whale, a = analyse_matrix(killer_whale), killer_whale.to_numpy()
    lam = 1.02544132553
    mature = a[0, 2] / (lam - a[2, 2])
    assert whale.reproductive_value == pytest.approx([1, lam / a[1, 0], mature, 0], abs=1e-9)
    years_juvenile = a[1, 0] / (1 - a[1, 1])
    r0 = years_juvenile * (a[0, 1] + a[2, 1] * a[0, 2] / (1 - a[2, 2]))
    assert whale.net_reproductive_rate == pytest.approx(r0)
    assert whale.generation_time == pytest.approx(np.log(r0) / np.log(lam))


@given(positive_matrices)
def test_sensitivities_are_derivatives_and_elasticities_sum_to_one(matrix):
    found = analyse_matrix(matrix)
    nudged = matrix.copy()
    nudged[1, 2] += 1e-7
    slope = (np.linalg.eigvals(nudged).real.max() - found.growth_factor) / 1e-7
    assert found.sensitivities[1, 2] == pytest.approx(slope, rel=1e-4)
    assert found.elasticities.sum() == pytest.approx(1)


@pytest.mark.parametrize("nudge", [0, 1e-5])
def test_generation_time_of_a_stationary_population_is_the_mean_age_of_mothers(nudge):
    found = analyse_matrix([[0.25, 1.5 + nudge], [0.5, 0]])
    assert found.generation_time == pytest.approx(0.25 * 1 + 0.75 * 2, abs=1e-5)
    assert found.damping_ratio == pytest.approx(1 / 0.75, abs=1e-4)


def test_births_tell_staying_from_being_born():
    found = analyse_matrix([[0.5, 2], [0.25, 0.5]], births=[[0, 2], [0, 0]])
    assert found.net_reproductive_rate == pytest.approx(2)


def test_a_periodic_matrix_warns():
    with pytest.warns(StenellaWarning, match="periodic"):
        found = analyse_matrix([[0, 0, 6], [1 / 2, 0, 0], [0, 1 / 3, 0]])
    assert found.stable_structure == pytest.approx([0.6, 0.3, 0.1])


def test_immortals_have_no_generation_time():
    with pytest.warns(StenellaWarning, match="never die"):
        assert np.isnan(analyse_matrix([[0, 1], [0.5, 1]]).generation_time)


@pytest.mark.parametrize(
    ("matrix", "message"),
    [
        ([[1, 2, 3]], "square"),
        ([[0, 1], [-0.5, 0]], "row 2, column 1"),
        ([[0, np.nan], [0.5, 0]], "row 1, column 2"),
        ([["a", 1], [0.5, 0]], "numbers only"),
        ([[0, 0], [0.5, 0]], "no growth rate"),
        (np.eye(2), "separate populations"),
    ],
)
def test_bad_matrices_are_refused(matrix, message):
    with pytest.raises(InputError, match=message):
        analyse_matrix(matrix)

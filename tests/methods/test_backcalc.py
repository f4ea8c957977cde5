import warnings

import numpy as np
import pandas as pd
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from scipy.optimize import brentq

from stenella import InputError, StenellaWarning
from stenella.methods.backcalc import back_calculate, project
from stenella.methods.backcalc_draws import draw_inputs
from stenella.methods.backcalc_grid import limits_grid, relative_size_grid, relative_sizes
from stenella.methods.logistic import Growth

BEST = Growth(0.04, 0.6)
growths = st.builds(Growth, st.floats(0, 0.08), st.floats(0.45, 0.8))
kill_series = st.lists(st.floats(0, 900), min_size=1, max_size=40).map(np.array)


def by_brentq(kills, abundance, growth):
    def miss(unfished):
        size = unfished
        for kill in kills:
            size += growth.r_max * (1 - (size / unfished) ** growth.z) * (size - kill / 2) - kill
            if size <= 0:
                return -abundance
        return size - abundance

    return abundance / brentq(miss, abundance / 2, 2 * (abundance + sum(kills)), xtol=1e-12)


def test_two_years_worked_by_hand():
    # From 1,000 with z = 1: 800 after the first kill, then R = 0.02 on 750 breeders.
    growth = Growth(0.1, 1 - 2 / (2 + np.sqrt(4.2)))
    assert growth.z == pytest.approx(1)
    found = back_calculate([200, 100], 715, growth)
    assert found.abundance == pytest.approx([1000, 800, 715])
    assert found.relative_size == pytest.approx(0.715)


@given(kill_series)
def test_with_no_growth_the_unfished_size_is_a_sum(kills):
    found = back_calculate(kills, 500, Growth(0, 0.6))
    assert found.historical_abundance == pytest.approx(500 + kills.sum())


@given(kill_series, growths)
def test_recovers_the_size_that_a_projection_began_with(kills, growth):
    path = project(20_000, kills, growth)
    assume(path.min() > 10)
    assert back_calculate(kills, path[-1], growth).abundance == pytest.approx(path, rel=1e-6)


@given(kill_series, growths)
def test_more_kill_means_a_smaller_relative_size(kills, growth):
    before = back_calculate(kills, 5000, growth).relative_size
    assert back_calculate(kills + 50, 5000, growth).relative_size < before


@pytest.mark.filterwarnings("error")
def test_a_stock_with_no_kill_is_unfished():
    assert back_calculate([0, 0, 0], 800, BEST).relative_size == pytest.approx(1)
    limits = limits_grid(draw_inputs([0, 0], 0.2, 800, 0.2), [0, 0.02, 0.04], [0.5, 0.8])
    assert np.allclose([limits.lower, limits.upper], 1)


def test_an_extinct_stock_stays_extinct():
    assert list(project(100, [150, 0], BEST)) == [100, 0, 0]


@pytest.mark.filterwarnings("ignore::stenella.StenellaWarning")
@given(kill_series, st.floats(50, 50_000), st.floats(0, 0.8))
def test_the_fast_solver_agrees_with_brentq(kills, abundance, cv):
    draws = draw_inputs(kills, cv, abundance, 0.2, draws=3)
    rates, levels = [0, 0.002, 0.004, 0.03, 0.05, 0.1], [0.5, 0.8]
    expected = [
        [
            [
                by_brentq(k, n, Growth(r, m))
                for k, n in zip(draws.kills.T, draws.abundance, strict=True)
            ]
            for r in rates
        ]
        for m in levels
    ]
    limits = limits_grid(draws, rates, levels)
    expected_limits = np.percentile(expected, [2.5, 97.5], axis=-1)
    assert np.allclose([limits.lower, limits.upper], expected_limits, rtol=1e-7, atol=0)


def test_humpbacks_that_fell_to_a_few_percent_and_recovered(outside):
    kills = pd.read_csv(outside / "humpback-catches.csv")["catch"].to_numpy(float)
    growth = Growth(0.096, 0.6)
    found = back_calculate(kills, 21_900, growth)
    assert found.abundance[-1] == pytest.approx(21_900)
    assert found.abundance.min() < 0.05 * found.historical_abundance
    # Zerbini and others (2019) give 22,246 to 25,501 with much the same model.
    assert 22_246 < found.historical_abundance < 25_501
    rates = np.linspace(0, 0.12, 13)
    expected = [by_brentq(kills, 21_900, Growth(rate, 0.6)) for rate in rates]
    assert relative_size_grid(kills, 21_900, rates, [0.6])[0] == pytest.approx(expected, rel=1e-7)


def test_a_history_through_less_than_one_animal_is_doubted():
    with pytest.warns(StenellaWarning, match="extinction"):
        back_calculate([5000] + [0] * 150, 1000, Growth(0.1, 0.6))


def test_unstable_growth_is_refused_alone_and_blank_on_a_grid():
    with pytest.raises(InputError, match="never settles"):
        back_calculate([10], 100, Growth(0.3, 0.8))
    grid = relative_size_grid([10, 10], 100, [0.1, 0.3], [0.5, 0.8])
    assert np.isnan(grid).tolist() == [[False, False], [False, True]]


@pytest.mark.parametrize(
    ("kills", "abundance"), [([], 5), ([1, np.nan], 5), ([-1], 5), ([[1]], 5), ([1], 0)]
)
def test_unusable_inputs_are_refused(kills, abundance):
    with pytest.raises(InputError):
        back_calculate(kills, abundance, BEST)


def test_draws_have_the_stated_errors_and_only_shared_years_move_together():
    draws = draw_inputs([100, 200, 300], [0.1, 0.2, 0.1], 900, 0.15, shared=[1, 1, 0], draws=20_000)
    values = np.vstack([draws.kills, draws.abundance])
    assert values.std(axis=1) == pytest.approx([10, 40, 30, 135], rel=0.02)
    expected = np.eye(4)
    expected[0, 1] = expected[1, 0] = 1
    assert np.corrcoef(values) == pytest.approx(expected, abs=0.03)


def test_negative_draws_become_zero_with_a_warning_only_when_it_matters():
    with pytest.warns(StenellaWarning, match="abundance CV of 0.8"):
        draws = draw_inputs([100], 0, 900, 0.8)
    assert np.percentile(relative_sizes(draws, BEST), 2.5) == pytest.approx(0, abs=1e-6)
    with pytest.warns(StenellaWarning, match="adds .* to the total kill"):
        assert draw_inputs([100], 1.0, 900, 0.1).kills.min() == 0
    with warnings.catch_warnings(action="error"):
        assert draw_inputs([10_000, 10], [0.1, 1.0], 900, 0.1).kills.min() == 0

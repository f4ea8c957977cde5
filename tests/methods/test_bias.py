import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from stenella.methods.back_projection import History, back_project
from stenella.methods.bias import (
    BiasEquation,
    fit_bias_equation,
    interaction,
    sensitivity,
    sensitivity_by_year,
)

STOCK = History([900, 0, 400, 250], [0.01, -0.02, 0.04, 0.06], 5000)
changes = st.floats(-0.9, 2)


def test_one_year_worked_by_hand():
    # (1045 + 75) / 1.4 + 75 = 875, against 850.
    assert sensitivity(History([100], 0.25, 950), 0.1, 0.5, 0.6) == pytest.approx(100 * 25 / 850)


@given(changes, changes, changes, st.sampled_from(["basic", "simple"]))
def test_it_is_the_change_from_projecting_the_biased_inputs(n, k, r, model):
    biased = History(STOCK.kills * (1 + k), STOCK.rates * (1 + r), STOCK.abundance * (1 + n))
    expected = 100 * (back_project(biased, model) / back_project(STOCK, model) - 1)
    assert sensitivity_by_year(STOCK, n, k, r, model) == pytest.approx(expected, abs=1e-9)
    assert sensitivity(STOCK, n, k, r, model) == pytest.approx(expected[0], abs=1e-9)


@given(st.lists(st.floats(0, 1e5), min_size=1, max_size=30), st.floats(-0.3, 0.3), changes)
def test_the_slopes_in_n_and_k_sum_to_one_in_every_year(kills, rate, change):
    history = History(kills, rate, 1e5)
    both = sensitivity_by_year(history, n=change) + sensitivity_by_year(history, k=change)
    assert both == pytest.approx(100 * change, abs=1e-8)


@given(changes, changes)
def test_abundance_and_kill_do_not_interact(n, k):
    assert interaction(STOCK, n=n, k=k) == pytest.approx(0, abs=1e-9)


def test_with_no_growth_the_fitted_equation_is_exact():
    history = History([100, 200], 0, 700)
    fitted = fit_bias_equation(history)
    assert vars(fitted) == pytest.approx(vars(BiasEquation(0.3, 0.7, 0, 0)))
    assert fitted.worst_error(history) == pytest.approx(0, abs=1e-9)
    assert BiasEquation(0.3, 0.6, 0, 0).worst_error(history) == pytest.approx(5)


def test_with_no_kills_the_interaction_equals_the_rate_term():
    # S/100 = (1 + n)(1 + g(r)) - 1, so the coefficients of r and of n r are the same.
    fitted = fit_bias_equation(History([0] * 10, 0.04, 1000))
    assert fitted.abundance_rate == pytest.approx(fitted.rate)
    assert fitted.rate == pytest.approx(-10 * 0.04 / 1.04, rel=0.01)


def test_a_change_that_takes_a_rate_to_minus_one_has_no_answer():
    history = History([10], -0.8, 100)
    assert list(np.isnan(sensitivity(history, r=np.array([0.2, 0.25, 0.5])))) == [False, True, True]
    assert np.isfinite(fit_bias_equation(history).worst_error(history))

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats
from scipy.optimize import approx_fprime

from stenella import InputError
from stenella.methods.back_projection import History, back_project
from stenella.methods.propagation import InputErrors, delta_variance, simulate_sizes

STOCK = History([900, 0, 400, 250], [0.01, -0.02, 0.04, 0.06], 5000)
fractions = st.floats(0, 1)


@given(fractions, fractions, st.sampled_from(["basic", "simple"]))
def test_it_is_equation_8_with_a_full_covariance_matrix(kill_correlation, rate_correlation, model):
    cvs = np.array([0.2, 0.1, 0.3, 0.5, 0.7, 0.9, 0.8, 0.6, 0.4])
    inputs = np.r_[STOCK.abundance, STOCK.kills, STOCK.rates]
    correlation = np.zeros((9, 9))
    correlation[1:5, 1:5], correlation[5:, 5:] = kill_correlation, rate_correlation
    np.fill_diagonal(correlation, 1)
    slopes = approx_fprime(
        inputs, lambda x: back_project(History(x[1:5], x[5:], x[0]), model), 1e-6
    )
    covariance = correlation * np.outer(cvs * inputs, cvs * inputs)

    errors = InputErrors(cvs[0], cvs[1:5], cvs[5:], kill_correlation, rate_correlation)
    expected = np.diag(slopes @ covariance @ slopes.T)
    assert delta_variance(STOCK, errors, model).total == pytest.approx(expected, rel=1e-4)


@given(st.lists(st.tuples(st.floats(1, 1e6), st.floats(0.01, 2)), min_size=2, max_size=20))
def test_appendix_2_a_sum_has_a_smaller_cv_than_its_worst_term(terms):
    # With no growth the earliest size is the plain sum of the abundance and the kills.
    (abundance, *kills), (cv_abundance, *cv_kill) = zip(*terms, strict=True)
    variance = delta_variance(History(kills, 0, abundance), InputErrors(cv_abundance, cv_kill, 0))
    assert variance.cv[0] < max(cv_abundance, *cv_kill)


def test_appendix_2_does_not_cover_uncertain_rates():
    variance = delta_variance(History([0] * 50, 0.04, 1e4), InputErrors(0.3, 0.3, 0.3))
    assert variance.cv[0] == pytest.approx(0.3 * np.sqrt(1 + 50 * (0.04 / 1.04) ** 2))
    assert variance.cv[0] > 0.3


def test_shares_sum_to_one_or_are_all_zero():
    assert sum(delta_variance(STOCK, InputErrors(0.1, 0.2, 0.3)).shares.values()) == pytest.approx(
        1
    )
    assert set(delta_variance(STOCK, InputErrors(0, 0, 0)).shares.values()) == {0}


@pytest.mark.parametrize("correlation", [0, 0.5, 1])
def test_with_known_rates_the_delta_method_is_exact(correlation):
    history, errors = History([900] * 6, 0.03, 500), InputErrors(0.4, 0.8, 0, correlation)
    simulated = simulate_sizes(history, errors, draws=200_000)
    assert abs(simulated.cv - delta_variance(history, errors).cv[0]) < 3 * simulated.cv_error
    assert simulated.bias == pytest.approx(0, abs=0.005)


@pytest.mark.parametrize(("correlation", "spread"), [(0, np.sqrt(40)), (1, 40)])
def test_with_no_kills_the_simulated_size_is_a_known_log_normal(correlation, spread):
    history, errors = History([0] * 40, 0.04, 1e4), InputErrors(0, 0, 0.5, 0, correlation)
    sigma = np.sqrt(np.log1p((0.02 / 1.04) ** 2))
    exact = stats.lognorm(spread * sigma, scale=1e4 / 1.04**40 * np.exp(40 * sigma**2 / 2))
    simulated = simulate_sizes(history, errors, draws=50_000)
    assert simulated.limits == pytest.approx(exact.interval(0.95), rel=0.03)
    assert simulated.cv == pytest.approx(exact.std() / simulated.estimate, rel=0.03)
    assert 1 + simulated.bias == pytest.approx(exact.mean() / simulated.estimate, rel=0.01)


def test_a_shared_error_cancels_between_rates_of_opposite_sign():
    history, errors = History([0, 0], [0.01, -0.01], 1e4), InputErrors(0, 0, 0.5)
    shared = replace(errors, rate_correlation=1)
    assert simulate_sizes(history, shared).cv < 0.05 * simulate_sizes(history, errors).cv
    assert delta_variance(history, shared).cv[0] < 0.05 * delta_variance(history, errors).cv[0]


def test_the_monte_carlo_error_is_the_spread_between_seeds():
    errors = InputErrors(0.3, 0.3, 0.3)
    runs = [simulate_sizes(STOCK, errors, draws=2000, seed=seed) for seed in range(150)]
    spread = np.std([run.cv for run in runs])
    assert np.mean([run.cv_error for run in runs]) == pytest.approx(spread, rel=0.2)
    assert simulate_sizes(STOCK, errors, draws=2000, seed=0).cv == runs[0].cv


def test_exact_inputs_give_no_spread():
    simulated = simulate_sizes(STOCK, InputErrors(0, 0, 0), draws=100)
    assert (simulated.cv, simulated.cv_error) == (0, 0)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((-0.1, 0, 0), "cv_abundance is -0.1"),
        ((0, [0.1, np.nan, 0, 0], 0), "cv_kill is nan"),
        ((0, 0, [0.1, 0.2]), "cv_rate has 2 values, but the kills cover 4 years"),
        ((0, 0, 0, 1.5), "kill_correlation is 1.5"),
    ],
)
def test_impossible_errors_are_refused(arguments, message):
    with pytest.raises(InputError, match=message):
        delta_variance(STOCK, InputErrors(*arguments))

import numpy as np
import pytest

from stenella.methods.back_projection import History
from stenella.methods.delta_check import check_delta, with_correlation
from stenella.methods.propagation import InputErrors, delta_variance


def test_sharing_an_error_among_nine_equal_kills_triples_the_cv():
    history, errors = History([100] * 9, 0, 100), InputErrors(0, 0.5, 0)
    cvs = [delta_variance(history, with_correlation(errors, rho)).cv[0] for rho in (0, 1)]
    assert cvs == pytest.approx([0.15, 0.45])


def test_the_formula_fails_once_a_shared_rate_error_has_compounded():
    # With no kills the log of the size has a standard deviation of 0.0192 for each year.
    errors = InputErrors(0, 0, 0.5, rate_correlation=1)
    check = check_delta([(History([0] * t, 0.04, 1e4), errors) for t in (5, 10, 40)], 20_000, 1)
    sigma = 0.02 / 1.04 * np.array([5, 10, 40])
    assert check.ratio == pytest.approx(
        np.exp(sigma**2 / 2) * np.sqrt(np.expm1(sigma**2)) / sigma, rel=0.05
    )
    assert check.first_failure == 2


def test_no_error_is_no_failure_and_divergence_is_one():
    history = History([1] * 200, -0.5, 100)
    check = check_delta([(history, InputErrors(0, 0, cv, 1, 1)) for cv in (0, 2)], 1000, 0)
    assert list(check.ratio) == [1, np.inf]
    assert check.first_failure == 1

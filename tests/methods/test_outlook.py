from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from stenella.errors import InputError, StenellaWarning
from stenella.methods.bayes import Priors, Series, Stock, compare
from stenella.methods.outlook import Outlook

ONE = Outlook(500, K=2000, r=0.04, z=1)


def path(outlook, kills, horizon):
    return np.array(list(outlook.abundances(kills, horizon)))


def test_no_kill_follows_the_sums_done_by_hand():
    # 500 + 0.04 × 500 × 0.75 = 515, and 515 + 0.04 × 515 × 0.7425 = 530.2955.
    assert path(ONE, 0, 2)[:, 0] == pytest.approx([500, 515, 530.2955])
    # The continuous curve reaches K/2 after ln(3) / 0.04 = 27.5 years.
    assert ONE.project(0, 50).years_to_recovery == [28]
    assert ONE.project(0, 27).probability_recovered == 0
    assert ONE.project(0, 28).probability_recovered == 1


@pytest.mark.parametrize(("z", "surplus"), [(1, 15), (2, 18.75)])
def test_a_kill_equal_to_the_surplus_holds_the_stock_still(z, surplus):
    outlook = Outlook(500, 2000, 0.04, z)
    assert outlook.surplus == pytest.approx(surplus)
    assert path(outlook, surplus, 100) == pytest.approx(500)
    assert outlook.project(surplus, 100).years_to_recovery == [np.inf]
    assert outlook.project(surplus + 0.1, 100).probability_smaller == 1
    assert outlook.project(surplus - 0.1, 100).probability_smaller == 0


def test_an_extinct_stock_stays_extinct_when_the_kills_stop():
    for first_kill in (514.5, 515, 1e9):
        assert not path(ONE, [first_kill] + [0] * 299, 300)[1:].any()
    assert ONE.project(20, 100).probability_extinct == 1
    assert Outlook(0, 2000, 0.04, 1).project(0, 10).probability_extinct == 1


def test_recovery_must_last():
    healthy = Outlook(1100, 2000, 0.04, 1)
    assert healthy.project(0, 10).years_to_recovery == [0]
    assert healthy.project(60, 10).years_to_recovery == [np.inf]
    # 1119.8 - 150 = 969.8, then 989.8 and 1009.8.
    assert healthy.project([150, 0, 0, 0], 4).years_to_recovery == [3]


def test_draws_count_by_their_weights():
    mixed = Outlook(500, 2000, [0.04, -0.02], 1, weights=[3, 1])
    projection = mixed.project(0, 50)
    assert projection.probability_recovered == 0.75
    assert mixed.quantiles(projection.years_to_recovery).tolist() == [28, 28, np.inf]
    assert mixed.largest_kill(50, 0.75) == pytest.approx(ONE.largest_kill(50, 1))
    assert mixed.largest_kill(50, 0.76) is None


def test_the_largest_kill_in_cases_with_a_formula():
    # With no growth, the animals above the target are shared among the years.
    assert Outlook(1500, 2000, 0, 1).largest_kill(10, 0.5) == pytest.approx(50, rel=1e-5)
    # At MNPL it is the maximum sustainable yield, rK/4. Over a long time, it nearly is from above.
    assert Outlook(1000, 2000, 0.04, 1).largest_kill(50, 0.5) == pytest.approx(20, rel=1e-5)
    assert 20 < Outlook(2000, 2000, 0.04, 1).largest_kill(1000, 0.5) < 20.2
    doubled = Outlook(1000, 2000, 0.04, 1, kill_factor=2)
    assert doubled.peak_surplus == pytest.approx(10)
    assert doubled.largest_kill(50, 0.5) == pytest.approx(10, rel=1e-5)


@given(st.integers(0, 1000), st.floats(0.05, 0.95), st.integers(1, 40))
def test_the_largest_kill_meets_the_goal_and_a_larger_one_does_not(seed, goal, horizon):
    low, high = [2000, -0.02, 1, 0.1], [10_000, 0.08, 10, 1]
    size, r, z, weights = np.random.default_rng(seed).uniform(low, high, (30, 4)).T
    outlook = Outlook(size, 10_000, r, z, weights=weights)
    kill = outlook.largest_kill(horizon, goal)
    if kill is not None:
        assert outlook.project(kill, horizon).probability_recovered >= goal - 1e-9
    larger = 0 if kill is None else kill + 0.05
    assert outlook.project(larger, horizon).probability_recovered < goal


def test_a_chaotic_stock_has_a_doubtful_largest_kill():
    chaotic = Outlook(np.linspace(800, 1000, 200), 1000, 0.3, 11)
    with pytest.warns(StenellaWarning, match="swings"):
        chaotic.largest_kill(30, 0.5)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: ONE.project(-1, 10), "kills has the value -1"),
        (lambda: ONE.project([1, 2], 10), "2 future kills"),
        (lambda: ONE.project(0, 2050), "years ahead"),
        (lambda: ONE.largest_kill(10, 80), "probability is 80"),
        (lambda: Outlook(500, 2000, 4, 1), "r has the value 4"),
        (lambda: Outlook([1, 2], [1, 2, 3], 0.04, 1), "K has 3"),
        (lambda: Outlook(500, np.nan, 0.04, 1), "K has the value nan"),
    ],
)
def test_bad_input_is_named(call, cause):
    with pytest.raises(InputError, match=cause):
        call()


@pytest.fixture(scope="module")
def fits():
    kills = Series(np.arange(2000, 2020), np.r_[np.full(8, 600.0), np.full(12, 20.0)])
    surveys = Series(np.array([2008, 2012, 2018]), np.array([5000.0, 5400, 5600]), np.array([0.1]))
    return compare(Stock(kills, surveys), Priors(k=(4000, 25_000)), resampled=300)


@pytest.mark.parametrize(
    ("model", "capacity", "rate", "factor"),
    [
        ("reference", "K", "r", 1),
        ("two_k", "K2", "r", 1),
        ("two_r", "K", "r2", 1),
        ("kills_150", "K", "r", 1.5),
        ("late_kills_200", "K", "r", 2),
    ],
)
def test_each_model_carries_on_as_it_ended(fits, model, capacity, rate, factor):
    draws = fits.posteriors[model]
    size = draws["final_abundance"]
    grown = size + draws[rate] * size * (1 - (size / draws[capacity]) ** draws["z"])
    outlook = Outlook.from_fit(draws)
    assert path(outlook, 100, 1)[1] == pytest.approx(np.maximum(grown - factor * 100, 0))
    assert outlook.target == pytest.approx(draws["mnpl"] * draws[capacity])
    other = Outlook.from_fit(draws, baseline="original", unrecorded_kills="stop")
    assert path(other, 100, 1)[1] == pytest.approx(np.maximum(grown - 100, 0))
    assert other.target == pytest.approx(draws["mnpl"] * draws["K"])


def test_unrecorded_kills_that_had_ended_do_not_resume(fits):
    late = fits.posteriors["late_kills_200"]
    ended = replace(late, priors=replace(late.priors, late_years=(2010, 2015)))
    assert set(Outlook.from_fit(ended).kill_factor) == {1}


def test_the_mixture_weights_the_models_by_their_probabilities(fits):
    def recovered(fit):
        return Outlook.from_fit(fit).project(50, 30).probability_recovered

    each = [p * recovered(fits.posteriors[name]) for name, p in fits.probabilities.items()]
    assert recovered(fits) == pytest.approx(sum(each))

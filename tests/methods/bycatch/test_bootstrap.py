import numpy as np
import pytest

from stenella.methods.bycatch import Fleet, Observed, bootstrap_kill, estimate_kill

pytestmark = pytest.mark.filterwarnings("ignore::stenella.errors.StenellaWarning")

RNG = np.random.default_rng(3)
EFFORT = RNG.integers(10, 30, 60).astype(float)
KILL = RNG.gamma(2, EFFORT)


@pytest.mark.parametrize("estimator", ["separate", "combined"])
def test_it_agrees_with_equation_1_where_no_trip_is_shared(estimator):
    observed = Observed(np.arange(60) % 2, np.arange(60), KILL, EFFORT)
    fleet = Fleet("ab", [40, 90], [900, 1800], correction=[1.2, 1.1])
    estimate = estimate_kill(observed, fleet, estimator=estimator, counted_kill=1000)
    totals = bootstrap_kill(estimate, 4000)
    assert totals.mean() == pytest.approx(estimate.total, rel=0.005)
    assert totals.std() == pytest.approx(estimate.total_se, rel=0.04)


def test_it_sees_that_two_strata_rest_on_the_same_trips():
    twice = Observed(np.arange(120) // 60, *(np.tile(v, 2) for v in (np.arange(60), KILL, EFFORT)))
    estimate = estimate_kill(twice, Fleet("ab", [300, 300], [6000, 6000]))
    assert bootstrap_kill(estimate, 4000).std() == pytest.approx(estimate.se.sum(), rel=0.04)


def test_a_census_does_not_vary():
    observed = Observed(np.zeros(60, int), np.arange(60), KILL, EFFORT)
    estimate = estimate_kill(observed, Fleet("a", [60], [EFFORT.sum()]))
    assert bootstrap_kill(estimate, 20) == pytest.approx(KILL.sum())


def test_a_lone_trip_keeps_its_assumed_variance():
    observed = Observed((np.arange(60) == 0).astype(int), np.arange(60), 9 * EFFORT + KILL, EFFORT)
    estimate = estimate_kill(observed, Fleet("ab", [59, 50], [EFFORT[1:].sum(), 1000]))
    assert bootstrap_kill(estimate, 4000).std() == pytest.approx(estimate.se[1], rel=0.04)


def test_the_seed_decides_the_draws():
    observed = Observed(np.zeros(60, int), np.arange(60), KILL, EFFORT)
    estimate = estimate_kill(observed, Fleet("a", [200], [4000]))
    first, again, other = (bootstrap_kill(estimate, 10, seed=s).tolist() for s in (1, 1, 2))
    assert first == again != other

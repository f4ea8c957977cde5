from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats
from scipy.optimize import brentq, minimize_scalar

from stenella.methods.bayes import Series, Stock
from stenella.methods.bayes.backwards import solve_capacity
from stenella.methods.bayes.dynamics import Dynamics, trajectories, z_across
from stenella.methods.bayes.kill_prior import KillPrior
from stenella.methods.bayes.likelihood import Likelihood
from stenella.methods.bayes.normals import standard_normals, stream
from stenella.methods.logistic import net_recruitment

KILLS = np.array([0, 0, 0, 900, 1500, 700, 0, 300, 100, 100, 0, 50.0])


def random_dynamics(seed, changes=None, count=30):
    rng = np.random.default_rng(seed)
    capacity, rate = rng.uniform(2000, 9000, count), rng.uniform(0, 0.1, count)
    dynamics = Dynamics(capacity, rate, rng.uniform(1, 8, count), KILLS[:, None])
    steps = rng.integers(1, 13, count)
    if changes == "K":
        return replace(dynamics, K2=rng.uniform(2500, 9000, count), steps_before_change=steps)
    if changes == "r":
        return replace(dynamics, r2=rng.uniform(-0.08, 0.08, count), steps_before_change=steps)
    return dynamics


@given(st.integers(0, 1000), st.sampled_from([None, "K", "r"]))
def test_trajectories_follow_the_papers_equation(by_hand, seed, changes):
    drawn = random_dynamics(seed, changes)
    columns = [drawn.K, drawn.r, drawn.z, drawn.steps_before_change, drawn.K2, drawn.r2]
    for row, sizes in enumerate(trajectories(drawn)):
        expected = by_hand(KILLS, *(None if c is None else c[row] for c in columns))
        np.testing.assert_allclose(sizes, expected, rtol=1e-9, atol=1e-6)


def test_the_fast_rate_is_the_shared_one():
    drawn = replace(random_dynamics(1), kills=np.zeros((1, 1)))
    start = 0.4 * drawn.K
    growth = trajectories(drawn, start)[:, 1] / start - 1
    np.testing.assert_allclose(growth, net_recruitment(0.4, drawn.r, drawn.z), atol=1e-14)


def test_a_stock_that_dies_out_stays_dead():
    kills = np.array([1000.5] + [0] * 300)[:, None]
    sizes = trajectories(Dynamics(np.array([1000.0]), np.array([0.5]), np.array([2.0]), kills))
    assert not sizes[0, 1:].any()


def test_the_table_of_z_matches_brents_method():
    positions = np.array([0, 0.123456, 1 / 3, 0.987654, 1])
    expected = [
        brentq(lambda z, m=0.5 + 0.3 * p: (z + 1) ** (-1 / z) - m, 0.5, 20) for p in positions
    ]
    np.testing.assert_allclose(z_across((0.5, 0.8), positions), expected, rtol=1e-7)


@given(st.integers(0, 1000), st.sampled_from([None, "r"]))
def test_the_solver_recovers_k(seed, changes):
    drawn = random_dynamics(seed, changes)
    final = trajectories(drawn)[:, -1]
    alive = np.flatnonzero(final > 0)
    solved = solve_capacity(drawn.take(alive), KILLS.size, final[alive])
    np.testing.assert_allclose(solved, drawn.K[alive], rtol=1e-5)


def test_the_solver_meets_the_abundance_or_says_that_it_cannot():
    drawn = random_dynamics(2, "K", count=400)
    wanted = np.linspace(100, 30_000, 400)
    solved = solve_capacity(drawn, KILLS.size, wanted)
    found = np.flatnonzero(np.isfinite(solved))
    assert 50 < found.size < 400
    reached = trajectories(replace(drawn, K=solved).take(found))[:, -1]
    np.testing.assert_allclose(reached, wanted[found], rtol=2e-6)


@pytest.mark.parametrize(("timing", "first_year"), [("after_kill", 1999), ("before_kill", 2000)])
def test_likelihood_is_log_normal_with_each_index_at_its_best_scale(timing, first_year):
    surveys = Series([2005, 2005, 2011], [3000, 3600, 4000], [0.2, 0.3, 0.1])
    index = Series([2003, 2007, 2010], [52, 31, 44], [0.1, 0.4, 0.2])
    stock = Stock(Series(np.arange(2000, 2012), KILLS), surveys, {"counts": index}, timing)
    drawn = random_dynamics(3, count=20)

    def log_density(series, medians):
        sd = np.sqrt(np.log(1 + series.cv**2))
        at = medians[series.years - first_year]
        return stats.lognorm.logpdf(series.estimates, sd, scale=at).sum()

    def expected(sizes):
        if sizes[-1] == 0:
            return -np.inf
        best = minimize_scalar(lambda log_q: -log_density(index, np.exp(log_q) * sizes))
        return log_density(surveys, sizes) - best.fun

    wanted = [expected(sizes) for sizes in trajectories(drawn)]
    assert 0 < np.isinf(wanted).sum() < 20
    np.testing.assert_allclose(Likelihood(stock)(drawn), wanted, rtol=1e-8)


@pytest.mark.parametrize(("error", "correlation"), [("independent", 0), ("shared", 1)])
def test_kills_have_the_given_means_and_cvs(error, correlation):
    kills = Series(np.arange(2000, 2005), [500, 800, 300, 200, 100], [0.5, 0.3, 0.2, 0.4, 0])
    stock = Stock(kills, Series([2004], [5000], 0.2), {}, "after_kill", error, (2000, 2001))
    rng = stream(1)
    drawn = KillPrior(stock, 2 * kills.estimates).draw(rng.random(200_000), rng)
    np.testing.assert_allclose(drawn.mean(axis=1), 2 * kills.estimates, rtol=0.005)
    np.testing.assert_allclose(drawn.std(axis=1) / drawn.mean(axis=1), kills.cv, atol=0.005)
    expected = np.eye(4)
    expected[0, 1] = expected[1, 0] = correlation
    np.testing.assert_allclose(np.corrcoef(np.log(drawn[:4])), expected, atol=0.01)


def test_the_fast_normals_are_normal_and_independent():
    drawn = standard_normals(stream(1), 2, 100_001).astype(float)
    assert stats.kstest(drawn.ravel(), "norm").pvalue > 0.01
    assert abs(np.corrcoef(drawn**2)[0, 1]) < 0.01

import numpy as np
import pytest
from scipy import stats

from stenella.methods.bayes.normals import stream
from stenella.methods.bayes.resampling import (
    Block,
    Diagnostics,
    Resampler,
    effective_size_for_rule,
)
from stenella.methods.bayes.target import Points
from stenella.methods.bayes.weights import pareto_shape


def resample(log_weights, size, blocks, seed=1):
    resampler = Resampler(size, log_weights.size, stream(seed))
    numbers = np.array_split(np.arange(log_weights.size), blocks)
    for block in numbers:
        resampler.add(Block(Points(block[None] * 1.0, np.zeros((1, 1))), log_weights[block]))
    return resampler


def test_streamed_resampling_is_multinomial():
    weights = np.array([0, 0, 0, 1, 5, 2, 9, 0, 3, 1, 1, 8.0])
    with np.errstate(divide="ignore"):
        resampler = resample(np.log(weights) - 5000, 60_000, blocks=4)
    counts = np.bincount(resampler.points.cube[0].astype(int), minlength=12)
    assert not counts[weights == 0].any()
    assert stats.chisquare(counts[weights > 0], 2000 * weights[weights > 0]).pvalue > 0.01
    np.testing.assert_array_equal(resampler.identities, resampler.points.cube[0])
    assert resampler.effective_size == pytest.approx(30**2 / np.sum(weights**2))
    assert resampler.log_mean_weight == pytest.approx(np.log(30 / 12) - 5000)


def test_repeats_are_as_many_as_sampling_with_replacement_gives():
    """Systematic or stratified resampling would give no repeat here."""
    unique = resample(np.zeros(100_000), 10_000, blocks=7).diagnostics(0).unique_draws
    assert unique == pytest.approx(100_000 * (1 - np.exp(-0.1)), abs=3 * np.sqrt(500))


def test_the_rule_needs_a_little_over_half_a_million_effective_draws():
    repeats = 10_000**2 / (2 * effective_size_for_rule(10_000))
    assert repeats + 3 * np.sqrt(repeats) == pytest.approx(100)


@pytest.mark.parametrize(
    ("unique", "repeats", "met"), [(9901, 5, True), (9900, 2, False), (9990, 6, False)]
)
def test_the_papers_rule(unique, repeats, met):
    assert Diagnostics(1, 0, 1.0, 0.0, 0.0, 10_000, unique, repeats).meets_rule is met


@pytest.mark.parametrize("shape", [-0.3, 0.2, 0.9])
def test_pareto_shape_recovers_a_known_tail(shape):
    sample = stats.genpareto.rvs(shape, size=5000, random_state=1)
    assert pareto_shape(sample) == pytest.approx(shape, abs=0.07)


def test_the_streamed_tail_agrees_with_arviz():
    arviz = pytest.importorskip("arviz")
    if not hasattr(arviz, "psislw"):
        pytest.skip("this version of ArviZ has no psislw")
    log_weights = 1.5 * np.random.default_rng(1).normal(size=200_000)
    ours = resample(log_weights, 1000, blocks=20).diagnostics(0)
    assert ours.pareto_k == pytest.approx(float(arviz.psislw(log_weights)[1]), abs=0.01)
    assert ours.largest_weight == pytest.approx(
        np.exp(log_weights).max() / np.exp(log_weights).sum()
    )

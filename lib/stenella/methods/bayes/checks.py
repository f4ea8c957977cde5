"""The doubts that a fit must voice."""

import numpy as np
from scipy.stats import chi2

from stenella.errors import InputError, warn
from stenella.methods.bayes.posterior import Posterior
from stenella.methods.bayes.target import Target

# A posterior piles against a bound if this share of it lies within a twentieth of its own 95%
# interval of the bound. A normal distribution cut two standard deviations out just does.
PILED_SHARE, NEAR_BOUND = 0.01, 0.05
HEAVY_TAIL_K = 0.7
# A heavy tail does no harm while the heaviest draw holds less than this share of the weight.
HARMLESS_WEIGHT = 1e-3
POOR_FIT_PROBABILITY = 1e-3


class NoSurvivorsError(InputError):
    """No draw from the prior survives the kills."""


def no_survivors(target: Target, draws: int) -> NoSurvivorsError:
    total, high = target.kill_prior.expected.sum(), target.ranges["level"][1]
    if target.priors.abundance:
        advice = "No K leads to an abundance within abundance_prior. Widen it, or r_prior."
    else:
        advice = (
            f"The kills come to {total:,.0f} animals and k_prior stops at {high:,.0f}. Raise the "
            "top of k_prior, and check that both are in animals, not thousands."
        )
    return NoSurvivorsError(
        f"Model '{target.name}': no draw survives the kills, or too few of {draws:,} to fit. "
        + advice
    )


def voice_doubts(target: Target, posterior: Posterior, least_misfit: float) -> None:
    for doubt in (
        _unmet_rule(posterior),
        _heavy_tail(posterior),
        _piled(target, posterior),
        _poor_fit(target, least_misfit),
    ):
        if doubt:
            warn(f"Model '{posterior.model}': {doubt}")


def _unmet_rule(posterior: Posterior) -> str | None:
    checks = posterior.diagnostics
    if checks.meets_rule:
        return None
    return (
        f"the resampling rule was not met within {checks.draws + checks.pilot_draws:,} draws. "
        f"{checks.unique_draws:,} of {checks.resampled:,} values are unique (over 99% should be) "
        f"and one occurs {checks.max_repeats:,} times (at most 5 should), so the intervals and "
        "the Bayes factor are rough. Raise max_draws, narrow the priors to where the posterior "
        "lies, or put a prior on a recent abundance (abundance_prior) in place of K."
    )


def _heavy_tail(posterior: Posterior) -> str | None:
    checks = posterior.diagnostics
    if not (checks.pareto_k > HEAVY_TAIL_K and checks.largest_weight > HARMLESS_WEIGHT):
        return None
    return (
        f"the weights have a heavy tail (Pareto k is {checks.pareto_k:.2f}, and one draw holds "
        f"{checks.largest_weight:.1%} of the weight), so the Monte Carlo errors may be too small. "
        "Run it with another seed and compare."
    )


def _piled(target: Target, posterior: Posterior) -> str | None:
    if target.priors.abundance:
        year = target.priors.abundance[0]
        values = posterior.trajectories()[:, year - target.stock.years[0]]
        quantity, prior = f"the abundance in {year}", "abundance_prior"
    else:
        values, quantity, prior = posterior["K"], "K", "k_prior"
    near = NEAR_BOUND * np.ptp(np.quantile(values, [0.025, 0.975]))
    piled = [
        f"the {side} bound ({bound:,.0f})"
        for side, bound in zip(("lower", "upper"), target.ranges["level"], strict=True)
        if bound > 0 and np.mean(np.abs(values - bound) <= near) > PILED_SHARE
    ]
    if not piled:
        return None
    return (
        f"the posterior of {quantity} piles against {' and '.join(piled)} of {prior}, so the "
        f"prior and not the data sets that limit. Widen {prior} and run it again. If the posterior "
        "follows the bound outwards, the data cannot limit it on that side."
    )


def _poor_fit(target: Target, least_misfit: float) -> str | None:
    freedom = target.likelihood.degrees_of_freedom
    if not freedom or chi2.sf(least_misfit, freedom) > POOR_FIT_PROBABILITY:
        return None
    return (
        "even the best trajectory misses the estimates by more than their CVs allow "
        f"(χ² is {least_misfit:,.0f} on {freedom} degrees of freedom), so the intervals are too "
        "narrow. Check the units and the CVs, and that the priors can reach the estimates."
    )

"""Monte Carlo data sets for a back-calculation: Gaussian errors in the kills and the abundance."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from stenella.errors import InputError, warn
from stenella.methods.arrays import FloatArray, each_year
from stenella.methods.backcalc import checked_kills

__all__ = ["Draws", "draw_inputs"]

# Setting negative draws to zero matters once it touches this share of draws, or of the kill.
NOTICEABLE_SHARE = 0.01
# An abundance of exactly zero has no single root, so a trace of the estimate stands for it.
ZERO_ABUNDANCE = 1e-9


@dataclass(frozen=True)
class Draws:
    """Simulated data sets: `kills` has shape ``(years, draws)`` and `abundance` ``(draws,)``."""

    kills: FloatArray
    abundance: FloatArray


def draw_inputs(
    kills: ArrayLike,
    kill_cv: ArrayLike,
    abundance: float,
    abundance_cv: float,
    *,
    shared: ArrayLike = False,
    draws: int = 1000,
    seed: int = 1,
) -> Draws:
    """Draw each input from a Gaussian distribution about its estimate, as in Wade (1993).

    A draw below zero is set to zero. That keeps the order of the draws, so percentiles above the
    share that were negative stay as they are. A warning is given when 1% of the abundances are
    negative, or when the rule adds 1% to the total kill.

    Parameters
    ----------
    kill_cv
        One CV for all years, or one a year.
    shared
        True for each year whose error is the same standard deviate as the other such years'.
    """
    series = checked_kills(kills, abundance)
    cvs = np.append(each_year(kill_cv, len(series), "kill_cv"), abundance_cv)
    if not (np.isfinite(cvs) & (cvs >= 0)).all():
        raise InputError("Every CV must be a number, zero or more.")
    if draws < 1:
        raise InputError(f"draws is {draws}, but must be at least 1.")

    # One row a draw, so that more draws extend the same sample.
    deviates = np.random.default_rng(seed).standard_normal((draws, len(series) + 2)).T
    together = each_year(shared, len(series), "shared")[:, None]
    kill_deviates = np.where(together, deviates[1], deviates[2:])
    drawn_kills = np.ascontiguousarray(series[:, None] * (1 + cvs[:-1, None] * kill_deviates))
    drawn_abundance = abundance * (1 + abundance_cv * deviates[0])

    added = -np.minimum(drawn_kills, 0).sum() / draws
    if added > NOTICEABLE_SHARE * series.sum():
        warn(
            "The kills' CVs are too large for Gaussian errors. Negative draws were set to zero, "
            f"which adds {added / series.sum():.1%} to the total kill and lowers the limits."
        )
    if (negative := np.mean(drawn_abundance <= 0)) >= NOTICEABLE_SHARE:
        warn(
            f"An abundance CV of {abundance_cv:g} is too large for Gaussian errors: {negative:.1%} "
            "of the draws were negative and were set to zero. Do not trust the lower limit; the "
            "bayes analysis uses log-normal errors."
        )
    return Draws(
        np.maximum(drawn_kills, 0), np.maximum(drawn_abundance, ZERO_ABUNDANCE * abundance)
    )

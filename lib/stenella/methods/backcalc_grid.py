"""Back-calculations by the million: every simulated data set, at every point of a grid."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from stenella.errors import InputError
from stenella.methods.arrays import FloatArray
from stenella.methods.backcalc import (
    STABILITY_LIMIT,
    check_stable,
    checked_kills,
    final_abundance,
    solve_unfished,
)
from stenella.methods.backcalc_draws import Draws
from stenella.methods.logistic import Growth, z_from_mnpl
from stenella.progress import track

__all__ = ["Limits", "limits_grid", "relative_size_grid", "relative_sizes"]

PERCENTILES = (2.5, 97.5)
# Roots solved at once: few enough that the working arrays stay in the processor's cache.
BLOCK_SIZE = 8000
# The end of the trajectory rises at least in proportion to its start, so a relative miss this
# small bounds the root's own error. The secant step that follows cuts it by orders more.
MISS_TOLERANCE = 1e-6
SECANT_STEPS = 5
NEIGHBOURS = 4


@dataclass(frozen=True)
class Limits:
    """95% percentile limits of the relative size, each of shape ``(len(mnpl), len(r_max))``."""

    lower: FloatArray
    upper: FloatArray


def relative_sizes(draws: Draws, growth: Growth) -> FloatArray:
    """The relative size that each simulated data set gives, shape ``(draws,)``."""
    check_stable(growth)
    return next(size_samples(draws, [growth.r_max], [growth.mnpl]))[0]


def relative_size_grid(
    kills: ArrayLike, abundance: float, r_max: ArrayLike, mnpl: ArrayLike
) -> FloatArray:
    """The relative size at each point, shape ``(len(mnpl), len(r_max))``.

    It is NaN where growth is so fast and steep that the model has no stable unfished size.
    """
    estimates = Draws(checked_kills(kills, abundance)[:, None], np.array([float(abundance)]))
    return np.array([row[:, 0] for row in size_samples(estimates, r_max, mnpl)])


def limits_grid(draws: Draws, r_max: ArrayLike, mnpl: ArrayLike) -> Limits:
    """Confidence limits at each point, all from the same draws; NaN as in `relative_size_grid`."""
    rows = track(size_samples(draws, r_max, mnpl), "Confidence limits, by MNPL", np.size(mnpl))
    limits = np.array([np.percentile(row, PERCENTILES, axis=1) for row in rows])
    return Limits(lower=limits[:, 0], upper=limits[:, 1])


def size_samples(draws: Draws, r_max: ArrayLike, mnpl: ArrayLike) -> Iterator[FloatArray]:
    """For each MNPL in turn, the relative sizes by r_max and draw. Only a few rows are held."""
    rates, levels = np.ravel(r_max).astype(float), np.ravel(mnpl).astype(float)
    if not (np.diff(rates) > 0).all():
        raise InputError("The grid's values of r_max must rise, with none repeated.")
    shapes = z_from_mnpl(levels[:, None], rates)
    stable = rates * shapes < STABILITY_LIMIT
    shapes = np.where(stable, shapes, 1.0)

    # Until the first kill, the stock just sits at its unfished size.
    kills = draws.kills[draws.kills.any(axis=1).argmax() :]
    count = len(draws.abundance)
    rows_at_once = max(1, BLOCK_SIZE // count)
    for first in range(0, len(levels), rows_at_once):
        rows = slice(first, first + rows_at_once)
        blocks = [
            _march(kills[:, block], draws.abundance[block], rates, shapes[rows])
            for block in (slice(at, at + BLOCK_SIZE) for at in range(0, count, BLOCK_SIZE))
        ]
        yield from np.where(stable[rows, :, None], np.concatenate(blocks, axis=-1), np.nan)


def _march(
    kills: FloatArray, abundance: FloatArray, rates: FloatArray, shapes: FloatArray
) -> FloatArray:
    """Walk along r_max, guessing each root from the last few. Shape ``(rows, rates, draws)``."""
    roots = np.empty((len(rates), len(shapes), len(abundance)))
    slopes = np.empty_like(roots)
    for at, rate in enumerate(rates):
        if at:
            known = slice(max(0, at - NEIGHBOURS), at)
            weights = _extrapolation_weights(rates[known], rate)[:, None, None]
            guess, slope = (weights * roots[known]).sum(0), (weights * slopes[known]).sum(0)
        else:
            # Exact where there is no growth.
            guess = np.broadcast_to(abundance + kills.sum(axis=0), roots[0].shape)
            slope = np.ones_like(guess)
        roots[at], slopes[at] = _refine(guess, slope, kills, abundance, rate, shapes[:, at, None])
    return np.moveaxis(abundance / roots, 0, 1)


def _extrapolation_weights(known: FloatArray, wanted: float) -> FloatArray:
    """Lagrange's weights for the polynomial through the known points."""
    gaps = known[:, None] - known
    np.fill_diagonal(gaps, wanted - known)
    return np.asarray(np.prod((wanted - known) / gaps, axis=1))


def _refine(
    guess: FloatArray,
    slope: FloatArray,
    kills: FloatArray,
    abundance: FloatArray,
    rate: float,
    shape: FloatArray,
) -> tuple[FloatArray, FloatArray]:
    """Secant steps from a good guess. Any root that they do not pin down is bracketed instead."""
    # A wild step is harmless: it fails the test below.
    with np.errstate(all="ignore"):
        miss = final_abundance(guess, kills, rate, shape) - abundance
        for _ in range(SECANT_STEPS):
            step, last_miss = -miss / slope, miss
            guess = guess + step
            miss = final_abundance(guess, kills, rate, shape) - abundance
            # Over a tiny step the difference is all rounding error.
            slope = np.where(np.abs(step) > 1e-11 * guess, (miss - last_miss) / step, slope)
            found = (np.abs(miss) <= MISS_TOLERANCE * abundance) & (guess > 0) & (slope > 0)
            if found.all():
                break
        root = guess - miss / slope

    if not found.all():
        rows, lost = np.nonzero(~found)
        root[rows, lost] = solve_unfished(kills[:, lost], abundance[lost], rate, shape[rows, 0])
        nearby = final_abundance(root * (1 + 1e-9), kills, rate, shape) - abundance
        slope = np.where(found, slope, nearby / (root * 1e-9))
    return root, slope

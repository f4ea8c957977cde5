"""Importance weights: how many draws they are worth, and how heavy their tail is."""

import numpy as np
from scipy.special import softmax

from stenella.methods.arrays import FloatArray


def normalised(log_weights: FloatArray) -> FloatArray:
    """Weights that sum to one, or all zero if no draw has any."""
    highest = log_weights.max()
    if not np.isfinite(highest):
        return np.zeros_like(log_weights)
    weights = relative(log_weights, highest)
    return weights / weights.sum()


def relative(log_weights: FloatArray, reference: float) -> FloatArray:
    """``exp(log_weights - reference)``, with no time lost on what would underflow."""
    logged = log_weights - reference
    return np.exp(np.maximum(logged, -300.0)) * (logged > -300.0)


def effective_size(weights: FloatArray) -> float:
    """Kish's effective sample size, ``(Σw)² / Σw²``."""
    squares = float(weights @ weights)
    return float(weights.sum()) ** 2 / squares if squares else 0.0


def tail_length(draws: int) -> int:
    """How many of the largest weights make the tail."""
    return int(np.ceil(min(0.2 * draws, 3.0 * np.sqrt(draws))))


def pareto_shape(largest: FloatArray) -> float:
    """The shape k of a generalised Pareto distribution fitted to the excess over the least value.

    This is the diagnostic of Pareto-smoothed importance sampling, by Zhang and Stephens's
    estimator. Weights with k below 0.5 have a variance, and with k below 0 a maximum.
    """
    ordered = np.sort(largest)
    excess = ordered[1:] - ordered[0]
    excess = excess[excess > 0]
    if excess.size < 5:
        return float("nan")
    grid = np.arange(1, 31 + int(np.sqrt(excess.size)))
    quartile = excess[int(excess.size / 4 + 0.5) - 1]
    rates = 1.0 / excess[-1] + (1.0 - np.sqrt(grid.size / (grid - 0.5))) / (3.0 * quartile)
    shapes = np.log1p(-rates[:, None] * excess).mean(axis=1)
    profile = excess.size * (np.log(-rates / shapes) - shapes - 1.0)
    return float(np.log1p(-(softmax(profile) @ rates) * excess).mean())

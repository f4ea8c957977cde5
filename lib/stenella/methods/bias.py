"""How a steady bias in its inputs moves a back-projection (Smith and Polacheck 1979, eqs. 5-11).

As in the paper, n, k and r are the fractions by which the abundance, every kill and every rate
are changed, and the sensitivity S is the change that follows in the projected size, in %.
"""

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from stenella.methods.arrays import FloatArray, Floats
from stenella.methods.back_projection import History, Model, back_project, previous_abundance

__all__ = ["BiasEquation", "fit_bias_equation", "sensitivity", "sensitivity_by_year"]

# The paper vouches for its equation up to changes of a half. It does not print its grid.
DEVIATIONS = np.linspace(-0.5, 0.5, 11)


def _sensitivities(
    history: History, n: Floats, k: Floats, r: Floats, model: Model
) -> Iterator[FloatArray]:
    """S in each year, from the latest back to the earliest (eqs. 5 to 7)."""
    unbiased = back_project(history, model)
    size = history.abundance * (1.0 + np.broadcast_arrays(n, k, r)[0])
    yield 100.0 * (size / unbiased[-1] - 1.0)
    for year in reversed(range(history.kills.size)):
        rate = history.rates[year] * (1.0 + r)
        possible = np.where(rate > -1.0, rate, np.nan)
        with np.errstate(over="ignore"):
            size = previous_abundance(size, history.kills[year] * (1.0 + k), possible, model)
            change = 100.0 * (size / unbiased[year] - 1.0)
        yield np.where(np.isfinite(change), change, np.nan)


def sensitivity(
    history: History, n: Floats = 0.0, k: Floats = 0.0, r: Floats = 0.0, model: Model = "basic"
) -> FloatArray:
    """S(n, k, r) for the earliest year, ``100 (N'(n, k, r) - N) / N`` (eq. 7).

    `n`, `k` and `r` are broadcast against each other. S is NaN where `r` would take a negative
    rate to -1 or below.
    """
    return deque(_sensitivities(history, n, k, r, model), maxlen=1)[0]


def sensitivity_by_year(
    history: History, n: Floats = 0.0, k: Floats = 0.0, r: Floats = 0.0, model: Model = "basic"
) -> FloatArray:
    """`sensitivity` for each of ``history.years``, along a new first axis."""
    return np.array(list(_sensitivities(history, n, k, r, model))[::-1])


def interaction(history: History, n: Floats = 0.0, k: Floats = 0.0, r: Floats = 0.0) -> FloatArray:
    """What S(n, k, r) holds beyond the sum of the three separate effects, in points of %."""
    apart = sensitivity(history, n=n) + sensitivity(history, k=k) + sensitivity(history, r=r)
    return sensitivity(history, n, k, r) - apart


def deviation_cube() -> tuple[FloatArray, ...]:
    """Every combination of n, k and r on the grid, as three arrays that broadcast."""
    return np.ix_(DEVIATIONS, DEVIATIONS, DEVIATIONS)


@dataclass(frozen=True)
class BiasEquation:
    """Eq. 10's rule of thumb, ``S = 100 (kill k + abundance n + rate r + abundance_rate n r)``."""

    kill: float
    abundance: float
    rate: float
    abundance_rate: float

    def __call__(self, n: Floats = 0.0, k: Floats = 0.0, r: Floats = 0.0) -> FloatArray:
        linear = self.kill * k + self.abundance * n + self.rate * r
        return np.asarray(100.0 * (linear + self.abundance_rate * n * r))

    def worst_error(self, history: History) -> float:
        """The furthest that the rule strays from S for changes of up to 50%, in points of %."""
        n, k, r = deviation_cube()
        return float(np.nanmax(np.abs(self(n, k, r) - sensitivity(history, n, k, r))))


def fit_bias_equation(history: History) -> BiasEquation:
    """Fit eq. 10 as the paper describes: a line for each input alone, then a term for n r.

    Each is a least-squares slope through the origin, over changes from -50% to 50% in steps
    of 10%.
    """
    n, r = np.meshgrid(DEVIATIONS, DEVIATIONS)
    return BiasEquation(
        kill=_slope(DEVIATIONS, sensitivity(history, k=DEVIATIONS)),
        abundance=_slope(DEVIATIONS, sensitivity(history, n=DEVIATIONS)),
        rate=_slope(DEVIATIONS, sensitivity(history, r=DEVIATIONS)),
        abundance_rate=_slope(n * r, interaction(history, n=n, r=r)),
    )


def _slope(change: FloatArray, percent: FloatArray) -> float:
    known = np.isfinite(percent)
    return float(change[known] @ percent[known] / (change[known] @ change[known]) / 100.0)

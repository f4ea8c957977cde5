"""The "backwards" method of whale assessments: the K that leads to a given recent abundance."""

from dataclasses import replace

import numpy as np

from stenella.methods.arrays import FloatArray, IntArray
from stenella.methods.bayes.dynamics import Dynamics, each_year

# The relative miss in the abundance that ends the search for a draw.
TOLERANCE = 1e-6
MOST_STEPS = 60
STEPS_BEFORE_CHECKING_BRACKET = 5


def solve_capacity(
    dynamics: Dynamics, steps: int, abundance: FloatArray, guess: FloatArray | None = None
) -> FloatArray:
    """The K from which `steps` kills lead to `abundance`, or NaN where there is none.

    `dynamics.K` is ignored. The search is by secants, held within a bracket. Each step is a whole
    run of the model, and from a good `guess` it takes four where a general solver takes twenty.
    """
    early = replace(dynamics, kills=dynamics.kills[:steps])

    def miss(capacity: FloatArray, draws: IntArray) -> FloatArray:
        *_, size = each_year(replace(early.take(draws), K=capacity))
        # An overshoot can run away to minus infinity, and only its sign matters.
        return np.fmax(size / abundance[draws] - 1.0, -1e9)

    solved = np.full(abundance.size, np.nan)
    draws: IntArray = np.arange(abundance.size)
    low, high = _bracket(early, steps, abundance)
    now = np.sqrt(low * high) if guess is None else np.clip(guess, low, high)
    before, missed_before = now, np.zeros_like(now)
    with np.errstate(over="ignore", invalid="ignore", divide="ignore"):
        for step in range(MOST_STEPS):
            missed = miss(now, draws)
            found = np.abs(missed) < TOLERANCE
            solved[draws[found]] = now[found]
            low, high = np.where(missed < 0, now, low), np.where(missed < 0, high, now)
            searching = ~found & (high - low > 1e-14 * high)
            if step == STEPS_BEFORE_CHECKING_BRACKET:
                other_end = np.where(missed < 0, high, low)
                searching &= miss(other_end, draws) * missed < 0
            if step:
                ahead = now - missed * (now - before) / (missed - missed_before)
            else:
                ahead = now * (1.0 - 1e-5 * np.sign(missed))
            halve = np.bool_(step > STEPS_BEFORE_CHECKING_BRACKET and step % 3 == 0)
            ahead = np.where((ahead > low) & (ahead < high) & ~halve, ahead, np.sqrt(low * high))
            if not searching.any():
                break
            draws, low, high = draws[searching], low[searching], high[searching]
            before, missed_before, now = now[searching], missed[searching], ahead[searching]
    return solved


def _bracket(early: Dynamics, steps: int, abundance: FloatArray) -> tuple[FloatArray, FloatArray]:
    """With one K and one r, K is above the abundance and below it plus all the kills."""
    low, high = 0.999 * abundance, 1.001 * (abundance + early.kills.sum(axis=0))
    if early.steps_before_change is None:
        return low, high
    later_steps = np.maximum(steps - early.steps_before_change, 0)
    if early.r2 is not None:
        return low, high * (1.0 + np.minimum(early.r2, 0.0)) ** -later_steps
    return low * (1.0 + early.r) ** -later_steps, high * np.where(later_steps, 10.0, 1.0)

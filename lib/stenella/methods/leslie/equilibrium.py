"""Where a population settles, and how long it takes."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy.optimize.elementwise import find_root

from stenella.errors import InputError, warn
from stenella.methods.arrays import FloatArray
from stenella.methods.leslie.model import AgeModel, ModelStack, by_life_history
from stenella.methods.leslie.projection import project

# The paper's test of equilibrium: a change of less than one in a thousand a year.
SETTLED_GROWTH = 0.001
HIGHEST_LEVEL = 10.0
NO_GROWTH = 1e-12

Fate = Literal["settles", "declines", "grows"]


@dataclass(frozen=True, eq=False)
class Equilibrium:
    """What becomes of a population that starts at carrying capacity.

    Attributes
    ----------
    fate
        ``"settles"`` if λ = 1 at some level. Otherwise there is no equilibrium: the population
        ``"declines"`` at every level, or ``"grows"`` at every level up to ten times K.
    level
        Ne/K, solved from λ = 1 and not read off the simulation. None if there is no equilibrium.
    years
        The first year from which the simulated change stays below 0.1% a year. None if there is
        no equilibrium, or if the simulation ends first.
    trajectory
        The simulated N/K from year 0.
    """

    fate: Fate
    level: float | None
    years: int | None
    trajectory: FloatArray


def find_equilibria(models: Sequence[AgeModel], years: int = 500) -> list[Equilibrium]:
    """Solve each model for its equilibrium, and simulate `years` of the way there."""
    found = solve_and_simulate(models, years)
    if circling := sum(each.years is None and _keeps_crossing(each) for each in found):
        warn(
            f"{circling} of {len(found)} simulated populations still swing round their equilibrium "
            f"after {years} years, so they may never settle on it. A lower z calms the swings."
        )
    return found


def solve_and_simulate(models: Sequence[AgeModel], years: int) -> list[Equilibrium]:
    """`find_equilibria` without its warning, for sweeps that take in extreme cases on purpose."""
    trajectories = project(models, years)
    found = []
    for level, path in zip(equilibrium_levels(models).tolist(), trajectories, strict=True):
        if 0 < level < math.inf:
            found.append(Equilibrium("settles", level, years_to_settle(path), path))
        else:
            found.append(Equilibrium("grows" if level else "declines", None, None, path))
    return found


def equilibrium_levels(models: Sequence[AgeModel]) -> FloatArray:
    """The level at which λ = 1: zero where λ is always below 1, infinity where always above."""
    levels = np.empty(len(models))
    for places, stack in by_life_history(models):
        levels[places] = _solve(stack, np.arange(len(places)))
    return levels


def _solve(stack: ModelStack, rows: np.ndarray) -> FloatArray:
    growth = stack.growth_rate
    empty, full, crowded = (growth(np.full(len(rows), at), rows) for at in (0, 1.0, HIGHEST_LEVEL))
    if np.any(empty < full - NO_GROWTH):
        raise InputError(
            "With these limits the population grows more slowly when it is small, so they do not "
            "compensate. Each limit must be the parameter's best value, not its worst."
        )
    above_k = full > 0
    bracket = np.where(above_k, 1.0, 0.0), np.where(above_k, HIGHEST_LEVEL, 1.0)
    roots = find_root(growth, bracket, args=(rows,), tolerances={"xatol": 1e-10}).x
    return np.select(
        [np.abs(full) <= NO_GROWTH, empty <= 0, above_k & (crowded > 0)], [1.0, 0.0, np.inf], roots
    )


def years_to_settle(trajectory: FloatArray) -> int | None:
    """The first year from which every yearly change is below `SETTLED_GROWTH`."""
    moving = np.abs(np.diff(trajectory)) >= SETTLED_GROWTH * trajectory[:-1]
    if not moving.any():
        return 0 if moving.size else None
    year = int(np.flatnonzero(moving)[-1]) + 1
    # A swinging population pauses at each turn, so a short calm at the end proves nothing.
    return year if year <= 0.9 * moving.size else None


def _keeps_crossing(equilibrium: Equilibrium) -> bool:
    if equilibrium.level is None:
        return False
    gap = equilibrium.trajectory[len(equilibrium.trajectory) // 2 :] - equilibrium.level
    return int(np.count_nonzero(np.diff(gap > 0))) >= 2


def halving_time(growth_rate: float) -> float | None:
    """The years in which a steady `growth_rate` (λ - 1) halves a population, if it ever does."""
    if growth_rate >= 0:
        return None
    return math.log(0.5) / math.log1p(growth_rate) if growth_rate > -1 else 0.0

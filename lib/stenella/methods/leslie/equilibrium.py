"""Where a population settles, how long it takes, and how much mortality it can make up for."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import combinations
from typing import Literal

import numpy as np
from scipy.optimize import minimize_scalar
from scipy.optimize.elementwise import find_root

from stenella.errors import InputError, warn
from stenella.methods.arrays import FloatArray
from stenella.methods.leslie.model import AgeModel, ModelStack, by_life_history
from stenella.methods.leslie.projection import project
from stenella.methods.leslie.rates import vital_rates

# The paper's test of equilibrium: a change of less than one in a thousand a year.
SETTLED_GROWTH = 0.001
HIGHEST_LEVEL = 10.0
_NO_GROWTH = 1e-12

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
    trajectories = project(models, years)
    found = []
    for level, path in zip(equilibrium_levels(models).tolist(), trajectories, strict=True):
        if 0 < level < math.inf:
            found.append(Equilibrium("settles", level, years_to_settle(path), path))
        else:
            found.append(Equilibrium("grows" if level else "declines", None, None, path))
    if circling := sum(each.years is None and _keeps_crossing(each) for each in found):
        warn(
            f"{circling} of {len(found)} simulated populations still swing round their equilibrium "
            f"after {years} years, so they may never settle on it. A lower z calms the swings."
        )
    return found


def equilibrium_levels(models: Sequence[AgeModel]) -> FloatArray:
    """The level at which λ = 1: zero where λ is always below 1, infinity where always above."""
    levels = np.empty(len(models))
    for places, stack in by_life_history(models):
        levels[places] = _solve(stack, np.arange(len(places)))
    return levels


def _solve(stack: ModelStack, rows: np.ndarray) -> FloatArray:
    def growth(level: FloatArray, rows: np.ndarray) -> FloatArray:
        return stack.rates(level, rows.astype(int)).growth_rate()

    empty, full, crowded = (growth(np.full(len(rows), at), rows) for at in (0, 1.0, HIGHEST_LEVEL))
    if np.any(empty < full - _NO_GROWTH):
        raise InputError(
            "With these limits the population grows more slowly when it is small, so they do not "
            "compensate. Each limit must be the parameter's best value, not its worst."
        )
    above_k = full > 0
    bracket = np.where(above_k, 1.0, 0.0), np.where(above_k, HIGHEST_LEVEL, 1.0)
    roots = find_root(growth, bracket, args=(rows,), tolerances={"xatol": 1e-10}).x
    return np.select(
        [np.abs(full) <= _NO_GROWTH, empty <= 0, above_k & (crowded > 0)], [1.0, 0.0, np.inf], roots
    )


def years_to_settle(trajectory: FloatArray) -> int | None:
    """The first year from which every yearly change is below `SETTLED_GROWTH`."""
    moving = np.abs(np.diff(trajectory)) >= SETTLED_GROWTH * trajectory[:-1]
    if not moving.any():
        return 0 if moving.size else None
    year = int(np.flatnonzero(moving)[-1]) + 2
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


def compensatory_capacities(model: AgeModel) -> dict[tuple[str, ...], float]:
    """For every set of the model's responses, λ - 1 with those parameters at their limits.

    This is the yearly decline that the set can make up for, if the population is stable at
    carrying capacity. The model's added mortality plays no part. Smaller sets come first.
    """
    life, limits = model.life_history, {each.parameter: each.limit for each in model.responses}
    sets = parameter_sets(list(limits))
    changed = {
        name: np.array([[limit if name in chosen else getattr(life, name)] for chosen in sets])
        for name, limit in limits.items()
    }
    return dict(
        zip(sets, np.ravel(vital_rates(life, changed).growth_rate()).tolist(), strict=False)
    )


def parameter_sets(names: Sequence[str]) -> list[tuple[str, ...]]:
    """Every choice of one or more of `names`, smaller sets first."""
    return [chosen for size in range(len(names)) for chosen in combinations(names, size + 1)]


def with_only(model: AgeModel, names: Sequence[str]) -> AgeModel:
    """The model in which only the named parameters respond."""
    return replace(model, responses=[each for each in model.responses if each.parameter in names])


def net_production(model: AgeModel, level: FloatArray) -> FloatArray:
    """The yearly surplus at each level before any added mortality, ``(N/K)(λ - 1)``."""
    return level * model.natural_rates(level).growth_rate()


def mnpl(model: AgeModel) -> float | None:
    """The maximum net productivity level: the N/K at which ``N (λ - 1)`` peaks, unfished.

    None if production has no peak: nothing responds, or the population grows at no level.
    """
    levels = np.concatenate([np.linspace(0, 1, 51), np.geomspace(1, HIGHEST_LEVEL, 21)[1:]])
    production = net_production(model, levels)
    # Only the first hump counts: far above K, eq. 8 has run into the parameters' bounds.
    falling = np.flatnonzero(np.diff(production) < 0)
    if not falling.size or production[falling[0]] <= _NO_GROWTH:
        return None
    peak = minimize_scalar(
        lambda level: -net_production(model, np.asarray(level)),
        bounds=(levels[falling[0] - 1], levels[falling[0] + 1]),
        method="bounded",
    )
    return float(peak.x)

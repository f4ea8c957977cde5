"""How much a population can make up for, and the level at which it produces most."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations

import numpy as np
from scipy.optimize.elementwise import find_minimum

from stenella.methods.arrays import FloatArray
from stenella.methods.leslie.equilibrium import HIGHEST_LEVEL, NO_GROWTH
from stenella.methods.leslie.model import AgeModel, ModelStack, by_life_history
from stenella.methods.leslie.rates import vital_rates

_TRIAL_LEVELS = np.concatenate([np.linspace(0, 1, 21), np.geomspace(1, HIGHEST_LEVEL, 13)[1:]])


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
    level = float(mnpl_levels([model])[0])
    return None if np.isnan(level) else level


def mnpl_levels(models: Sequence[AgeModel]) -> FloatArray:
    """`mnpl` of many models, with NaN for None."""
    levels = np.empty(len(models))
    for places, stack in by_life_history([replace(model, mortality=0.0) for model in models]):
        levels[places] = _peak(stack, np.arange(len(places)))
    return levels


def _peak(stack: ModelStack, rows: np.ndarray) -> FloatArray:
    def loss(level: FloatArray, rows: np.ndarray) -> FloatArray:
        return -level * stack.growth_rate(level, rows)

    trials = np.array([loss(np.full(len(rows), level), rows) for level in _TRIAL_LEVELS])
    # Only the first hump counts: far above K, eq. 8 has run into the parameters' bounds.
    best = np.argmax(np.diff(trials, axis=0) > 0, axis=0)
    has_peak = trials[best, rows] < -NO_GROWTH
    bracket = tuple(_TRIAL_LEVELS[np.maximum(best, 1) + side] for side in (-1, 0, 1))
    peaks = find_minimum(loss, bracket, args=(rows,), tolerances={"xatol": 1e-6}).x
    return np.where(has_peak, peaks, np.nan)

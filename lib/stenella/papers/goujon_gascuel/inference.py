"""What the paper leaves to be worked out: how to read eq. 7, three limits, and a run's length."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
from scipy.optimize import brentq

from stenella.methods.arrays import FloatArray
from stenella.methods.leslie import LifeHistory, VitalRates
from stenella.methods.leslie.rates import vital_rates

AS_PRINTED, AS_RUN = "As printed", "Both corrections"
RUN_LENGTHS = (100, 200, 300, 400, 500)
_SEARCH = {"alpha_j": (0, 100), "beta_j": (1, 1e5), "alpha_a": (-1, 5), "fr_max": (0.1, 2)}


def readings(life: LifeHistory) -> dict[str, VitalRates]:
    """The rates under each way of reading eq. 7."""
    ours = vital_rates(life)
    # max(1, 1 - ...) is 1 after the knee, and above 1 before it.
    before_knee = np.maximum(life.knee - np.arange(1, life.longevity + 1), 0)
    with_max = 1 + life.phi_a * before_knee / life.longevity
    printed = vital_rates(life, {"phi_j": -life.phi_j, "phi_a": 0.0}).fecundity * with_max
    fecundities = {
        AS_PRINTED: printed,
        "min for max": vital_rates(life, {"phi_j": -life.phi_j}).fecundity,
        "Sign of maturation reversed": vital_rates(life, {"phi_a": 0.0}).fecundity * with_max,
        AS_RUN: ours.fecundity,
        "Both, and the mother must survive the year": ours.fecundity * ours.survival,
        "Both, and the calf must survive its first year": ours.fecundity * ours.survival[0],
        "Both, with age counted from 0, not 1": np.append(0.0, ours.fecundity[:-1]),
    }
    return {name: replace(ours, fecundity=fecundity) for name, fecundity in fecundities.items()}


def value_for_growth(life: LifeHistory, name: str, growth_rate: float) -> float:
    """The value of one parameter at which λ - 1 is `growth_rate`."""

    def miss(value: float) -> float:
        return float(vital_rates(life, {name: value}).growth_rate()) - growth_rate

    return float(brentq(miss, *_SEARCH[name]))


def held_at(life: LifeHistory, growth_rate: float) -> LifeHistory:
    """The life history with fr_max moved to give this growth rate."""
    return replace(life, fr_max=value_for_growth(life, "fr_max", growth_rate))


def run_length_misses(
    paths: Mapping[str, FloatArray], levels: Mapping[str, float]
) -> dict[int, float]:
    """For each length of run, the root mean square miss of the simulated levels."""
    return {
        years: float(np.sqrt(np.mean([(paths[n][years] - levels[n]) ** 2 for n in levels])))
        for years in RUN_LENGTHS
    }

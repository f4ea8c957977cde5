"""A computed value, with the two sources of slack that the tolerance rule allows."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from stenella.methods.arrays import FloatArray


@dataclass(frozen=True)
class Computed:
    """Our answer to a printed value, in the paper's units; a bool answers a claim.

    `rounding` is the most that rounding of the printed inputs can move it. `monte_carlo_se` is
    the standard error of its difference from the printed value, where either was simulated.
    """

    value: float | bool
    rounding: float = 0.0
    monte_carlo_se: float = 0.0


def rounding_effect(
    compute: Callable[[FloatArray], ArrayLike], inputs: ArrayLike, half_units: ArrayLike
) -> FloatArray:
    """How far `compute(inputs)` can move, to first order, if each input is half a unit off."""
    values = np.asarray(inputs, dtype=float)
    centre = np.asarray(compute(values), dtype=float)
    effect = np.zeros_like(centre)
    for nudge in np.diag(np.broadcast_to(half_units, values.shape)):
        if nudge.any():
            effect += np.abs(np.asarray(compute(values + nudge)) - centre)
    return effect


def with_rounding(
    compute: Callable[[FloatArray], Mapping[str, float]], inputs: ArrayLike, half_units: ArrayLike
) -> dict[str, Computed]:
    """Each named result of `compute(inputs)`, with its `rounding_effect`."""
    values = compute(np.asarray(inputs, dtype=float))
    slack = rounding_effect(lambda moved: list(compute(moved).values()), inputs, half_units)
    return dict(zip(values, map(Computed, values.values(), slack), strict=True))

"""The generalised logistic model: density-dependent growth, and the level at which it peaks."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize.elementwise import find_root

from stenella.errors import InputError
from stenella.methods.arrays import FloatArray, Floats

__all__ = ["Growth", "mnpl_from_z", "net_recruitment", "next_abundance", "z_from_mnpl"]

# As z falls to zero the peak of production falls to 1/e, and no further.
LOWEST_MNPL = 0.37
HIGHEST_MNPL = 0.99
HIGHEST_R_MAX = 1.0
# Well above any cetacean, so more likely a slipped decimal point.
FASTEST_PLAUSIBLE_GROWTH = 0.2


def net_recruitment(relative_size: Floats, r_max: Floats, z: Floats) -> FloatArray:
    """Net recruitment rate, ``r_max (1 - relative_size^z)`` (Wade 1993, eq. 4)."""
    return np.asarray(r_max * (1.0 - np.power(relative_size, z)))


def next_abundance(abundance: Floats, kill: Floats, rate: Floats) -> FloatArray:
    """One year on, ``N - K + R (N - K/2)``: half of the killed breed first (Wade 1993, eq. 3)."""
    return np.asarray(abundance - kill + rate * (abundance - 0.5 * kill))


def mnpl_from_z(z: ArrayLike, r_max: ArrayLike = 0.0) -> FloatArray:
    """The inverse of `z_from_mnpl`. With the default `r_max` of zero, ``(1 + z)^(-1/z)``."""
    shape = np.asarray(z, dtype=float)
    # The root of that function's quadratic in 1 - u, in a form that survives an r_max of zero.
    room = 2 * shape / (1 + shape + np.sqrt((1 + shape) ** 2 + 2 * shape * np.asarray(r_max)))
    return np.asarray(np.exp(np.log1p(-room) / shape))


def z_from_mnpl(mnpl: ArrayLike, r_max: ArrayLike = 0.0) -> FloatArray:
    """The shape z that puts the maximum net productivity level at `mnpl`.

    The kill that `next_abundance` sustains is ``R N / (1 + R/2)``. With ``u = mnpl^z`` it peaks
    at `mnpl` when ``(1 - u)(1 + r_max (1 - u)/2) = z u``. The default `r_max` of zero
    gives the usual z, which is exact for a model whose production is ``R N``.

    Parameters
    ----------
    mnpl, r_max
        Fractions, broadcast against each other.
    """
    level, rate = np.asarray(mnpl, dtype=float), np.asarray(r_max, dtype=float)
    check_mnpl(level)
    check_r_max(rate)

    def slope_of_yield(z: FloatArray, level: FloatArray, rate: FloatArray) -> FloatArray:
        room = -np.expm1(z * np.log(level))
        return room * (1.0 + 0.5 * rate * room) / z - (1.0 - room)

    return np.asarray(find_root(slope_of_yield, (1e-6, 1e4), args=(level, rate)).x)


def check_r_max(r_max: ArrayLike, name: str = "r_max") -> None:
    """Refuse a maximum net recruitment rate that is not a fraction from 0 up to 1."""
    for rate in np.ravel(r_max)[~np.ravel(_within(r_max, 0.0, np.nextafter(HIGHEST_R_MAX, 0)))]:
        hint = f" For {rate:g}% a year, write {rate / 100:g}." if 1 <= rate < 100 else ""
        raise InputError(
            f"{name} is {rate:g}, but a yearly growth rate is a fraction from 0 to below 1.{hint}"
        )


def check_mnpl(mnpl: ArrayLike, name: str = "mnpl") -> None:
    """Refuse a maximum net productivity level that the model cannot have."""
    for level in np.ravel(mnpl)[~np.ravel(_within(mnpl, LOWEST_MNPL, HIGHEST_MNPL))]:
        hint = f" For {level:g}%, write {level / 100:g}." if 37 <= level <= 99 else ""
        raise InputError(
            f"{name} is {level:g}, but this model's maximum net productivity level is a fraction "
            f"of the unfished size from {LOWEST_MNPL} to {HIGHEST_MNPL}.{hint}"
        )


def _within(values: ArrayLike, low: float, high: float) -> np.ndarray:
    array = np.asarray(values, dtype=float)
    return (array >= low) & (array <= high)


@dataclass(frozen=True)
class Growth:
    """How a stock grows: its maximum net recruitment rate, and where its production peaks."""

    r_max: float
    mnpl: float

    def __post_init__(self) -> None:
        check_r_max(self.r_max)
        check_mnpl(self.mnpl)

    @cached_property
    def z(self) -> float:
        """The exact shape for `next_abundance`."""
        return float(z_from_mnpl(self.mnpl, self.r_max))

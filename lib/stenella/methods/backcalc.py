"""Back-calculation: the unfished size from which known kills lead to a known abundance."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize.elementwise import find_root

from stenella.errors import InputError, warn
from stenella.methods.arrays import FloatArray, Floats
from stenella.methods.logistic import Growth, net_recruitment, next_abundance

__all__ = ["Trajectory", "back_calculate", "project"]

# Past this product of r_max and z, a stock near its unfished size oscillates for ever.
STABILITY_LIMIT = 2.0
_TRACE = 1e-12


@dataclass(frozen=True)
class Trajectory:
    """A stock's size at the start of each year of kills, and after the last."""

    abundance: FloatArray
    relative_size: float

    @property
    def historical_abundance(self) -> float:
        """The unfished size, which is the first of `abundance`."""
        return float(self.abundance[0])


def back_calculate(kills: ArrayLike, abundance: float, growth: Growth) -> Trajectory:
    """Find the unfished size from which `kills` lead to `abundance` (Wade 1993, eqs. 3-4).

    Parameters
    ----------
    kills
        Animals killed in each of consecutive years, shape ``(years,)``.
    abundance
        Animals alive at the start of the year after the last kill.
    """
    series = checked_kills(kills, abundance)
    check_stable(growth)
    unfished = float(solve_unfished(series[:, None], abundance, growth.r_max, growth.z)[0])
    path = project(unfished, series, growth)
    if path.min() < min(2.0, abundance / 2) or abs(path[-1] / abundance - 1) > 1e-3:
        warn(
            "To end at this abundance, the stock has to pass within an animal or two of "
            f"extinction. The growth rate of {growth.r_max:g} is probably too high for these "
            "kills, or kills are missing from the series."
        )
    return Trajectory(path, abundance / unfished)


def project(unfished: float, kills: ArrayLike, growth: Growth) -> FloatArray:
    """Run eqs. 3-4 forward from the unfished size. A stock that reaches zero stays there.

    Returns the size at the start of each year and after the last, shape ``(years + 1,)``.
    """
    path = [float(unfished)]
    for kill in np.asarray(kills, dtype=float):
        rate = net_recruitment(path[-1] / unfished, growth.r_max, growth.z)
        path.append(max(0.0, float(next_abundance(path[-1], kill, rate))))
    return np.array(path)


def final_abundance(
    unfished: FloatArray, kills: FloatArray, r_max: Floats, z: Floats
) -> FloatArray:
    """Where each stock ends. `kills` has years first, and broadcasts against `unfished`.

    A stock that is wiped out goes on below zero, so that a root finder still has a slope.
    """
    abundance, per_animal = unfished, 1.0 / unfished
    for kill in kills:
        rate = net_recruitment(np.maximum(abundance * per_animal, _TRACE), r_max, z)
        abundance = next_abundance(abundance, kill, rate)
    return abundance


def solve_unfished(kills: FloatArray, abundance: Floats, r_max: Floats, z: Floats) -> FloatArray:
    """The root for each column of `kills`, by a bracketing method that cannot miss it."""
    targets, rates, shapes, columns = np.broadcast_arrays(
        abundance, r_max, z, np.arange(kills.shape[1])
    )

    def miss(unfished: FloatArray, *problem: FloatArray) -> FloatArray:
        target, rate, shape, column = problem
        return final_abundance(unfished, kills[:, column.astype(int)], rate, shape) - target

    # With no growth the root is abundance plus kills, and with instant regrowth, abundance.
    bracket = (targets / 2, 2 * (targets + kills.sum(axis=0)))
    with np.errstate(over="ignore", invalid="ignore"):
        found = find_root(miss, bracket, args=(targets, rates, shapes, columns))
    if not found.success.all():
        raise InputError(
            "No unfished size leads from these kills to this abundance. Check that both are in "
            "animals, and try a lower growth rate."
        )
    return np.asarray(found.x)


def checked_kills(kills: ArrayLike, abundance: float) -> FloatArray:
    """`kills` as an array, once it and the abundance are known to be usable."""
    series = np.asarray(kills, dtype=float)
    if series.ndim != 1 or not series.size or not (np.isfinite(series) & (series >= 0)).all():
        raise InputError("kills must be one number a year, each zero or more, with no gaps.")
    if not 0 < abundance < np.inf:
        raise InputError(f"abundance is {abundance:g}, but must be a number of animals above 0.")
    return series


def check_stable(growth: Growth) -> None:
    if growth.r_max * growth.z >= STABILITY_LIMIT:
        raise InputError(
            f"With r_max {growth.r_max:g} and mnpl {growth.mnpl:g}, the model overshoots its "
            "unfished size every year and never settles, so there is no such size to find. "
            "Lower one of them."
        )

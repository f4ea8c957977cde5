"""The arrays that the methods pass around."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from stenella.errors import InputError

FloatArray = NDArray[np.float64]
IntArray = NDArray[np.int64]
BoolArray = NDArray[np.bool_]
Floats = float | FloatArray


def each_year(values: ArrayLike, years: int, name: str) -> FloatArray:
    """One number, or one for each year, as a new array with one for each year."""
    array = np.array(values, dtype=float)
    if array.ndim and array.shape != (years,):
        raise InputError(
            f"{name} has {array.size} values, but the kills cover {years} "
            f"year{'s' * (years != 1)}. Give one number, or one for each year, earliest first."
        )
    return np.broadcast_to(array, years).copy()

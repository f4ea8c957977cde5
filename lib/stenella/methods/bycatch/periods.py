"""Trips cut at the boundaries of periods."""

import numpy as np
from numpy.typing import ArrayLike

from stenella.errors import InputError
from stenella.methods.arrays import IntArray


def day_numbers(dates: ArrayLike) -> IntArray:
    days = np.atleast_1d(np.asarray(dates, dtype="datetime64[D]"))
    if np.isnat(days).any():
        raise InputError("A date is missing.")
    return days.astype(np.int64)


def split_by_period(
    start: ArrayLike, end: ArrayLike, period_start: ArrayLike, period_end: ArrayLike
) -> tuple[IntArray, IntArray, IntArray]:
    """Cut trips where they cross from one period into another. First and last days both count.

    Returns
    -------
    trip, period, days : (parts,) int
        For each part, its trip's position, its period's position and its length. Days that fall
        in no period are in no part.

    Examples
    --------
    The paper's own, a trip from 1 March to 5 May:

    >>> periods = ["1976-01-01", "1976-03-27"], ["1976-03-26", "1976-07-04"]
    >>> split_by_period(["1976-03-01"], ["1976-05-05"], *periods)[2]
    array([26, 40])
    """
    sailed, returned, opens, closes = map(day_numbers, (start, end, period_start, period_end))
    if (returned < sailed).any() or (closes < opens).any():
        raise InputError("A trip or a period ends before it starts.")
    order = np.argsort(opens)
    opens, closes = opens[order], closes[order]
    if (overlap := opens[1:] <= closes[:-1]).any():
        day = np.datetime64(int(opens[1:][overlap][0]), "D")
        raise InputError(f"Two periods both hold {day}. Start each the day after the last ends.")
    first = np.searchsorted(closes, sailed)
    parts = np.searchsorted(opens, returned, side="right") - first
    trip = np.repeat(np.arange(len(sailed)), parts)
    period = first[trip] + np.arange(len(trip)) - (np.cumsum(parts) - parts)[trip]
    days = np.minimum(returned[trip], closes[period]) - np.maximum(sailed[trip], opens[period]) + 1
    return trip, order[period], days

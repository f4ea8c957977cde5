"""The population year by year (eq. 2)."""

from collections.abc import Sequence

import numpy as np

from stenella.errors import InputError
from stenella.methods.arrays import FloatArray
from stenella.methods.leslie.model import AgeModel, by_life_history
from stenella.methods.leslie.rates import VitalRates


def next_year(numbers: FloatArray, rates: VitalRates) -> FloatArray:
    """One year on: the product of the Leslie matrix and `numbers`, without forming the matrix.

    Parameters
    ----------
    numbers
        Females by age, on the last axis, in any unit. Leading axes are separate populations.
    rates
        This year's rates, broadcast against `numbers`.

    Examples
    --------
    To take `kill` females with a given `selectivity` by age, from `numbers` in units of K::

        natural = model.natural_rates(numbers.sum())
        mortality = kill * selectivity / (selectivity * natural.survival * numbers).sum()
        numbers = next_year(numbers, natural.with_mortality(mortality))
    """
    aged = np.empty(np.broadcast_shapes(numbers.shape, rates.survival.shape, rates.fecundity.shape))
    aged[..., 0] = np.vecdot(rates.fecundity, numbers)
    np.multiply(rates.survival[..., :-1], numbers[..., :-1], out=aged[..., 1:])
    return aged


def project(models: Sequence[AgeModel], years: int) -> FloatArray:
    """Each model's level N/K in years 0 to `years`, from carrying capacity.

    Models that share a life history are stepped together, so pass them all in one call.

    Returns
    -------
    Shape ``(len(models), years + 1)``.
    """
    if years < 0 or years != int(years):
        raise InputError(f"years is {years}, but it must be a whole number from zero up.")
    levels = np.ones((len(models), int(years) + 1))
    for rows, stack in by_life_history(models):
        numbers = np.tile(models[rows[0]].unfished_structure(), (len(rows), 1))
        level = np.ones(len(rows))
        for year in range(1, int(years) + 1):
            numbers = next_year(numbers, stack.rates(level))
            levels[rows, year] = level = numbers.sum(axis=-1)
    return levels

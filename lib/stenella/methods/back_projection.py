"""Back-projection with known yearly rates, and its derivatives (Smith and Polacheck 1979).

The paper counts years backwards. Here every array runs forwards, from the earliest year.
"""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from stenella.errors import InputError, suggest
from stenella.methods.arrays import FloatArray, Floats, each_year

__all__ = ["Elasticities", "History", "back_project", "elasticities"]

Model = Literal["basic", "simple"]

# The share of a year's kill that is taken before the stock breeds.
_KILLED_EARLY = {"basic": 0.5, "simple": 1.0}
# A variance squares these, and must still fit in a float.
_LARGEST_NUMBER = 1e120


@dataclass(frozen=True, eq=False, init=False)
class History:
    """What a back-projection needs to know of a stock.

    Parameters
    ----------
    kills
        Animals killed in each of t consecutive years, earliest first.
    rates
        The net reproductive rate, births less natural deaths, as a fraction above -1: one
        number, or one for each year.
    abundance
        Animals alive at the start of the year after the last kill.
    first_year
        The calendar year of the first kill. It only labels the results.
    """

    kills: FloatArray
    rates: FloatArray
    abundance: float
    first_year: int

    def __init__(
        self, kills: ArrayLike, rates: ArrayLike, abundance: float, first_year: int = 0
    ) -> None:
        series = np.array(kills, dtype=float, ndmin=1)
        if series.ndim != 1 or not series.size:
            raise InputError("kills must be a series of one or more years.")
        object.__setattr__(self, "kills", series)
        object.__setattr__(self, "rates", each_year(rates, series.size, "rate"))
        object.__setattr__(self, "abundance", float(abundance))
        object.__setattr__(self, "first_year", int(first_year))
        self._check()

    def _check(self) -> None:
        if not 0 < self.abundance < np.inf:
            raise InputError(f"abundance is {self.abundance:g}, but must be a number above 0.")
        for year, kill, rate in zip(self.years, self.kills, self.rates, strict=False):
            if not 0 <= kill < np.inf:
                raise InputError(f"The kill in year {year} is {kill:g}, but must be 0 or more.")
            if not -1 < rate < np.inf:
                raise InputError(
                    f"The rate in year {year} is {rate:g}, but must be a number above -1: a stock "
                    "that loses every animal in a year leaves nothing to project back from."
                )

    @property
    def years(self) -> np.ndarray:
        """The t years of kills, and the year of the abundance."""
        return self.first_year + np.arange(self.kills.size + 1)


def killed_early(model: Model) -> float:
    """The share of a year's kill that `model` takes before the stock breeds."""
    if model not in _KILLED_EARLY:
        raise InputError(f"There is no model '{model}'. {suggest(str(model), _KILLED_EARLY)}")
    return _KILLED_EARLY[model]


def previous_abundance(abundance: Floats, kill: Floats, rate: Floats, model: Model) -> FloatArray:
    """One year back: eq. 3, which undoes `logistic.next_abundance`, or the simple eq. 2."""
    early = killed_early(model)
    return np.asarray((abundance + (1.0 - early) * kill) / (1.0 + rate) + early * kill)


def back_project(history: History, model: Model = "basic") -> FloatArray:
    """The stock's size at the start of each of ``history.years``, shape (t + 1,).

    The basic model spreads the kill through the year, ``N = (N' + K/2) / (1 + R) + K/2``
    (eq. 3). The simple model takes it all at the start, ``N = N' / (1 + R) + K`` (eq. 2).
    """
    sizes = np.full(history.years.size, history.abundance)
    for year in reversed(range(history.kills.size)):
        kill, rate = history.kills[year], history.rates[year]
        sizes[year] = previous_abundance(sizes[year + 1], kill, rate, model)
        if not 1 / _LARGEST_NUMBER < sizes[year] < _LARGEST_NUMBER:
            raise InputError(
                f"These rates imply {sizes[year]:.1e} animals in year {history.years[year]}. "
                "Check that they are yearly fractions: 0.04 for 4%."
            )
    return sizes


def sum_from_each_year(terms: FloatArray) -> FloatArray:
    """For each of t + 1 years, the sum of the t yearly `terms` from that year on."""
    return np.append(np.cumsum(terms[::-1])[::-1], 0.0)


@dataclass(frozen=True, eq=False)
class Forgone:
    """Eq. 4 multiplied through by its growth, so that every term counts final-year animals.

    ``unfished[i]`` is what the stock of year i would have become with no kills: the final
    abundance, plus each later kill with the offspring that it never had. Dividing ``kills[j]``
    or ``rates[j]`` by ``unfished[i]`` gives the elasticity of year i's size to year j's input.
    """

    growth: FloatArray
    unfished: FloatArray
    kills: FloatArray
    rates: FloatArray


def forgone(history: History, model: Model = "basic") -> Forgone:
    """The terms of the closed form (eq. 4) and of its derivatives (Appendix I)."""
    early, kills, rates = killed_early(model), history.kills, history.rates
    sizes = back_project(history, model)
    log_growth = sum_from_each_year(np.log1p(rates))
    if np.abs(log_growth).max() > np.log(_LARGEST_NUMBER):
        raise InputError(
            f"Over {kills.size} years these rates compound beyond any real stock's growth. "
            "Check that they are yearly fractions: 0.04 for 4%."
        )
    growth = np.exp(log_growth)
    kill_terms = kills * (1.0 + early * rates) * growth[1:]
    rate_terms = -rates * (sizes[1:] + (1.0 - early) * kills) / (1.0 + rates) * growth[1:]
    unfished = history.abundance + sum_from_each_year(kill_terms)
    return Forgone(growth, unfished, kill_terms, rate_terms)


def closed_form(history: History) -> FloatArray:
    """The basic model's sizes from eq. 4, a sum in place of the recursion."""
    terms = forgone(history)
    return terms.unfished / terms.growth


def model_ratio(history: History) -> FloatArray:
    """The simple model's size over the basic model's, by the paper's unnumbered formula."""
    terms = forgone(history)
    excess = 0.5 * history.kills * history.rates * terms.growth[1:]
    return 1.0 + sum_from_each_year(excess) / terms.unfished


@dataclass(frozen=True, eq=False)
class Elasticities:
    """The % change in the earliest size for a 1% change in an input.

    `kills` and `rates` have one value for each year, shape (t,). `kill` and `rate` are their
    sums: the effect of the same change in every year. ``abundance + kill`` is always 1.
    """

    abundance: float
    kills: FloatArray
    rates: FloatArray

    @property
    def kill(self) -> float:
        return float(self.kills.sum())

    @property
    def rate(self) -> float:
        return float(self.rates.sum()) + 0.0  # never -0.0


def elasticities(history: History, model: Model = "basic") -> Elasticities:
    """The exact elasticities, ``(x / N) dN/dx``, of the earliest size to each input x."""
    terms = forgone(history, model)
    whole = terms.unfished[0]
    return Elasticities(float(history.abundance / whole), terms.kills / whole, terms.rates / whole)

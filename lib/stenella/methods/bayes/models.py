"""The six models of Wade and others (2007), and their priors."""

from dataclasses import dataclass, replace

import numpy as np

from stenella.errors import InputError, suggest
from stenella.methods.bayes.stock import Stock, Years
from stenella.methods.logistic import (
    HIGHEST_MNPL,
    LOWEST_MNPL,
    check_mnpl,
    check_r_max,
    mnpl_from_z,
)

Range = tuple[float, float]


@dataclass(frozen=True)
class Model:
    """One account of a stock's history: what changes at δ, and how far the kills fall short."""

    label: str
    changes: str | None = None
    kill_factor: float = 1.0
    late_only: bool = False


MODELS = {
    "reference": Model("Reference"),
    "two_k": Model("2-K", changes="K"),
    "two_r": Model("2-r", changes="r"),
    "kills_150": Model("1.5 × kills", kill_factor=1.5),
    "kills_200": Model("2 × kills", kill_factor=2.0),
    "late_kills_200": Model("2 × late kills", kill_factor=2.0, late_only=True),
}
MODEL_NAMES = tuple(MODELS)


def find_model(name: str) -> Model:
    if name not in MODELS:
        raise InputError(f"There is no model '{name}'. {suggest(str(name), MODELS)}")
    return MODELS[name]


@dataclass(frozen=True)
class Priors:
    """Uniform priors, each ``(low, high)``. Equal ends fix a rate, the MNPL or a year.

    Parameters
    ----------
    k
        The carrying capacity, in animals. Give this or `abundance`.
    abundance
        ``(year, low, high)`` for the abundance in one year. K is then solved for.
    r, mnpl
        The maximum growth rate, and the maximum net productivity level as a fraction of K.
    z
        A fixed shape, in place of the prior on `mnpl`.
    k2, r2
        K and r after the change. By default from 0 to the top of `k`, and from minus to plus
        the top of `r`.
    change_years
        δ, the last year of the first period. By default from two years after the first survey
        or index to the year before the last.
    late_years
        The kills that ``late_kills_200`` doubles. By default the last quarter of the years.
    """

    k: Range | None = None
    r: Range = (0.0, 0.08)
    mnpl: Range = (0.5, 0.8)
    z: float | None = None
    abundance: tuple[int, float, float] | None = None
    k2: Range | None = None
    r2: Range | None = None
    change_years: Years | None = None
    late_years: Years | None = None

    def __post_init__(self) -> None:
        if (self.k is None) == (self.abundance is None):
            raise InputError("Give a prior on K or on one year's abundance, but not on both.")
        abundance = None if self.abundance is None else self.abundance[1:]
        for name, ends in (("k_prior", self.k), ("abundance_prior", abundance)):
            _check_range(name, ends, counts=True)
        _check_range("k2_prior", self.k2, counts=True)
        for name, ends in (("r_prior", self.r), ("r2_prior", self.r2), ("mnpl_prior", self.mnpl)):
            _check_range(name, ends, counts=False)
        check_r_max(self.r, "An end of r_prior")
        check_r_max(np.abs(self.r2 or 0.0), "The size of an end of r2_prior")
        check_mnpl(self.mnpl, "An end of mnpl_prior")
        if self.z is not None and not (
            0 < self.z < np.inf and LOWEST_MNPL <= mnpl_from_z(self.z) <= HIGHEST_MNPL
        ):
            raise InputError(
                f"z is {self.z:g}, but must put the maximum net productivity level between "
                f"{LOWEST_MNPL} and {HIGHEST_MNPL} of K. A z of 1 puts it at 0.5, and 2.39 at 0.6."
            )

    def completed(self, stock: Stock) -> "Priors":
        """These priors, with every default worked out from the stock's own years and numbers."""
        if self.abundance is not None:
            stock.check_year("abundance_prior", self.abundance[0])
            largest_k = self.abundance[2] + float(stock.kills.estimates.sum())
        elif self.k is not None:
            largest_k = self.k[1]
        years = stock.kills.years
        late_years = self.late_years or (int(years[-max(1, years.size // 4)]), int(years[-1]))
        change_years = self.change_years or _change_years(stock)
        stock.check_kill_years("late_years", late_years)
        stock.check_kill_years("change_years", change_years)
        return replace(
            self,
            k2=self.k2 or (0.0, largest_k),
            r2=self.r2 or (-self.r[1], self.r[1]),
            change_years=change_years,
            late_years=late_years,
        )


def _change_years(stock: Stock) -> Years:
    """The paper's rule where the surveys span enough years, and otherwise every year."""
    first_kill, last_kill = (int(year) for year in stock.kills.years[[0, -1]])
    first, last = (int(year) for year in stock.observed_years[[0, -1]])
    if last - first >= 3:
        return first + 2, last - 1
    return first_kill, max(first_kill, last_kill - 1)


def _check_range(name: str, ends: Range | None, *, counts: bool) -> None:
    if ends is None:
        return
    if len(ends) != 2 or not np.all(np.isfinite(ends)):
        raise InputError(f"{name} needs a low and a high end, both finite numbers.")
    low, high = ends
    if low > high or (counts and not 0 <= low < high):
        least = "at least 0 and " if counts else ""
        raise InputError(
            f"{name} runs from {low:,.10g} to {high:,.10g}, but its low end must be {least}"
            "below its high end."
        )

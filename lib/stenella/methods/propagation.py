"""How random errors in its inputs spread to a back-projection: by formula and by simulation."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from stenella.errors import InputError
from stenella.methods.arrays import FloatArray, Floats, each_year
from stenella.methods.back_projection import (
    History,
    Model,
    back_project,
    forgone,
    previous_abundance,
    sum_from_each_year,
)
from stenella.methods.lognormal import log_sd, lognormal_quantile

__all__ = ["InputErrors", "SimulatedSizes", "Variance", "delta_variance", "simulate_sizes"]

FEWEST_DRAWS = 100


class DivergenceError(InputError):
    """Some simulated sizes are too large for their spread to be computed."""


@dataclass(frozen=True, eq=False)
class InputErrors:
    """How well the inputs of a back-projection are known.

    Parameters
    ----------
    cv_abundance, cv_kill, cv_rate
        Coefficients of variation, as fractions. The last two are one number, or one for each
        year. A rate of zero has no error, whatever its CV.
    kill_correlation, rate_correlation
        The correlation between any two years' proportional errors, from 0 (independent, as in
        the paper) to 1 (one error that all years share). Errors in the abundance, the kills and
        the rates are independent of each other.
    """

    cv_abundance: float
    cv_kill: ArrayLike
    cv_rate: ArrayLike
    kill_correlation: float = 0.0
    rate_correlation: float = 0.0

    def __post_init__(self) -> None:
        for name in ("cv_abundance", "cv_kill", "cv_rate"):
            for cv in np.ravel(np.asarray(getattr(self, name), dtype=float)):
                if not 0 <= cv < np.inf:
                    raise InputError(f"{name} is {cv:g}, but a CV is a fraction, 0 or more.")
        for name in ("kill_correlation", "rate_correlation"):
            if not 0 <= getattr(self, name) <= 1:
                raise InputError(f"{name} is {getattr(self, name):g}, but must be from 0 to 1.")

    def yearly(self, history: History) -> tuple[FloatArray, FloatArray]:
        """The CVs of each year's kill and of each year's rate."""
        years = history.kills.size
        return each_year(self.cv_kill, years, "cv_kill"), each_year(self.cv_rate, years, "cv_rate")


@dataclass(frozen=True, eq=False)
class Variance:
    """The size in each year, and the three parts of its variance. All have shape (t + 1,)."""

    size: FloatArray
    from_abundance: FloatArray
    from_kills: FloatArray
    from_rates: FloatArray

    @property
    def total(self) -> FloatArray:
        return self.from_abundance + self.from_kills + self.from_rates

    @property
    def cv(self) -> FloatArray:
        return np.sqrt(self.total) / self.size

    @property
    def shares(self) -> dict[str, float]:
        """Each part's share of the earliest year's variance; all zero if there is none."""
        parts = {"abundance": self.from_abundance, "kill": self.from_kills, "rate": self.from_rates}
        return {name: float(part[0] / (self.total[0] or 1.0)) for name, part in parts.items()}


def delta_variance(history: History, errors: InputErrors, model: Model = "basic") -> Variance:
    """The variance of each year's size by the delta method (Smith and Polacheck 1979, eq. 8).

    With ``a[j]`` the standard error of year j's input times the size's derivative, a series
    contributes ``(1 - ρ) sum(a²) + ρ sum(a)²``. At ρ = 0 this is eq. 9 and Appendix I.
    """
    terms = forgone(history, model)
    cv_kill, cv_rate = errors.yearly(history)

    def contribution(effects: FloatArray, correlation: float) -> FloatArray:
        apart, together = sum_from_each_year(effects**2), sum_from_each_year(effects) ** 2
        return ((1.0 - correlation) * apart + correlation * together) / terms.growth**2

    return Variance(
        size=back_project(history, model),
        from_abundance=(errors.cv_abundance * history.abundance / terms.growth) ** 2,
        from_kills=contribution(cv_kill * terms.kills, errors.kill_correlation),
        from_rates=contribution(cv_rate * terms.rates, errors.rate_correlation),
    )


@dataclass(frozen=True, eq=False)
class SimulatedSizes:
    """Simulated values of the earliest size, and the `estimate` from the inputs as given."""

    draws: FloatArray
    estimate: float

    @property
    def cv(self) -> float:
        """The standard deviation over the estimate, which is what the delta method aims at."""
        return float(np.std(self.draws / self.estimate - 1.0, ddof=1))

    @property
    def cv_error(self) -> float:
        """The Monte Carlo standard error of `cv`. Under a very long tail it is too small."""
        if not self.cv:
            return 0.0
        scores = (self.draws - self.draws.mean()) / (self.cv * self.estimate)
        return float(self.cv * np.std(scores**2) / (2.0 * np.sqrt(scores.size)))

    @property
    def bias(self) -> float:
        """The fraction by which the mean exceeds the estimate. The delta method takes it as 0."""
        return float(self.draws.mean() / self.estimate - 1.0)

    @property
    def limits(self) -> tuple[float, float]:
        """The range that holds the central 95% of the draws."""
        lower, upper = np.quantile(self.draws, [0.025, 0.975])
        return float(lower), float(upper)


def simulate_sizes(
    history: History, errors: InputErrors, *, draws: int = 20_000, seed: int = 0
) -> SimulatedSizes:
    """Project back with the basic model from `draws` random sets of inputs.

    The abundance, each kill and each ``1 + rate`` are log-normal, so that no draw is impossible.
    They have the means and variances that `delta_variance` assumes, and its correlations too if
    the CVs are the same in every year.
    """
    if draws < FEWEST_DRAWS:
        raise InputError(f"draws is {draws}, but at least {FEWEST_DRAWS} are needed.")
    estimate = float(back_project(history)[0])
    cv_kill, cv_rate = errors.yearly(history)
    # Signed: a shared proportional error pushes a negative rate the other way.
    cv_growth = cv_rate * history.rates / (1.0 + history.rates)
    generator = np.random.default_rng(seed)
    for_abundance, for_kills, for_rates = generator.standard_normal((3, draws))

    def yearly_factor(cv: float, correlation: float, shared: FloatArray) -> Floats:
        own = generator.standard_normal(draws)
        if not log_sd(cv):
            return 1.0
        # Log-normal values are less correlated than their logarithms: allow for it.
        weight = min(1.0, float(log_sd(np.sqrt(correlation) * cv) / log_sd(cv)))
        return _factor(cv, np.sign(cv) * (weight * shared + np.sqrt(1.0 - weight**2) * own))

    size = history.abundance * _factor(errors.cv_abundance, for_abundance)
    for year in reversed(range(history.kills.size)):
        kill, rate = history.kills[year], history.rates[year]
        kill_factor = yearly_factor(cv_kill[year], errors.kill_correlation, for_kills)
        growth_factor = yearly_factor(cv_growth[year], errors.rate_correlation, for_rates)
        drawn_rate = rate + (1.0 + rate) * (growth_factor - 1.0)
        with np.errstate(over="ignore", divide="ignore"):
            size = previous_abundance(size, kill * kill_factor, drawn_rate, "basic")
    if not np.all(size < 1e100 * estimate):
        raise DivergenceError(
            "The rates are too uncertain to simulate: some draws grow without limit. "
            "Check that the rates and cv_rate are fractions: 0.04 for 4%."
        )
    return SimulatedSizes(size, estimate)


def _factor(cv: float, deviates: FloatArray) -> FloatArray:
    """Log-normal multipliers with a mean of one."""
    return lognormal_quantile(1.0 / np.hypot(1.0, cv), cv, deviates)

"""How well a fit predicts surveys that it has not seen."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.special import logsumexp
from scipy.stats import norm

from stenella.errors import InputError
from stenella.methods.arrays import BoolArray, FloatArray
from stenella.methods.bayes import Comparison, Series, Stock
from stenella.methods.bayes.dynamics import TINY
from stenella.methods.lognormal import log_sd


def some_years(series: Series, chosen: BoolArray) -> Series:
    return Series(series.years[chosen], series.estimates[chosen], series.cv[chosen])


def split_surveys(stock: Stock, last_seen: int) -> tuple[Stock, Series]:
    """The stock with its surveys up to a year and all its kills, and the surveys after that."""
    if stock.surveys is None or stock.indices:
        raise InputError("Holding surveys out needs a stock with surveys, and with no indices.")
    seen = stock.surveys.years <= last_seen
    if seen.all() or not seen.any():
        raise InputError(f"There must be a survey up to {last_seen}, and another after it.")
    return replace(stock, surveys=some_years(stock.surveys, seen)), some_years(stock.surveys, ~seen)


def pooled(surveys: Series) -> tuple[float, float]:
    """The surveys' geometric mean, weighted by precision, and its CV."""
    precision = log_sd(surveys.cv) ** -2.0
    mean = np.exp(np.average(np.log(surveys.estimates), weights=precision))
    return float(mean), float(np.sqrt(np.expm1(1.0 / precision.sum())))


@dataclass(frozen=True, eq=False)
class Forecast:
    """The log abundance by weighted draw (rows) in the year of each unseen survey (columns)."""

    surveys: Series
    log_abundance: FloatArray
    weights: FloatArray

    @property
    def log_score(self) -> float:
        """The log of the joint predictive density of the surveys. Higher is better."""
        logged = np.log(self.surveys.estimates)
        each = norm.logpdf(logged, self.log_abundance, log_sd(self.surveys.cv)) - logged
        return float(logsumexp(each.sum(axis=1), b=self.weights))

    @property
    def level(self) -> float:
        """The median forecast of the surveys' `pooled` mean, before their own error."""
        middle = np.quantile(self._log_level, 0.5, method="inverted_cdf", weights=self.weights)
        return float(np.exp(middle))

    @property
    def percentile(self) -> float:
        """The predictive probability of a `pooled` mean below the one that was seen."""
        mean, cv = pooled(self.surveys)
        return float(self.weights @ norm.cdf(np.log(mean), self._log_level, log_sd(cv)))

    @property
    def percentiles(self) -> FloatArray:
        """The same for each survey alone. They are not independent of each other."""
        logged, sd = np.log(self.surveys.estimates), log_sd(self.surveys.cv)
        return np.asarray(self.weights @ norm.cdf(logged, self.log_abundance, sd))

    @property
    def _log_level(self) -> FloatArray:
        return np.average(self.log_abundance, axis=1, weights=log_sd(self.surveys.cv) ** -2.0)


def forecast(fit: Comparison, unseen: Series) -> Forecast:
    sizes = fit.trajectories()[:, unseen.years - fit.stock.years[0]]
    return Forecast(unseen, np.log(np.maximum(sizes, TINY)), fit.weights)


def no_change(seen: Series, unseen: Series, draws: int = 2000) -> Forecast:
    """The forecast with no population model: the stock stays at the mean of the surveys seen."""
    mean, cv = pooled(seen)
    levels = norm.ppf((np.arange(draws) + 0.5) / draws, np.log(mean), log_sd(cv))
    by_survey = np.repeat(levels[:, None], unseen.years.size, axis=1)
    return Forecast(unseen, by_survey, np.full(draws, 1.0 / draws))

"""From a run's settings to the stocks that it assesses, each with its priors."""

import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from stenella.errors import InputError, note, warn
from stenella.figures.wording import span
from stenella.inputs import read_table
from stenella.inputs.schema import cell_error
from stenella.inputs.units import warn_if_units_mixed
from stenella.methods.arrays import IntArray
from stenella.methods.bayes import Comparison, Draws, Priors, Series, Stock, compare, draw_prior
from stenella.methods.bayes.stock import SurveyTiming, abundance_years, out_of_reach
from stenella.methods.logistic import FASTEST_PLAUSIBLE_GROWTH
from stenella.methods.lognormal import lognormal_quantile
from stenella.papers.analysis import Settings
from stenella.papers.wade_2007 import data

# Priors in animals cannot suit both of the paper's stocks at once.
ONE_STOCK_PARAMETERS = frozenset({"k_prior", "k2_prior", "abundance_prior"})
MOST_YEARS_ADDED = 100


@dataclass(frozen=True)
class Case:
    """One stock to assess. `key` is safe in a file name; `name` may be a user's own text."""

    key: str
    name: str
    stock: Stock
    priors: Priors
    models: tuple[str, ...]
    options: Mapping[str, Any] = field(default_factory=dict)
    one_of_several: bool = False

    def file_name(self, name: str) -> str:
        return f"{name}_{self.key}" if self.one_of_several else name

    @property
    def heading(self) -> str:
        """What starts a caption, where a run has both of the paper's stocks."""
        return f"{self.name}. " if self.one_of_several else ""

    def compare(self) -> Comparison:
        """Fit every model, with the run's seed and effort."""
        if not self.one_of_several:
            return compare(self.stock, self.priors, self.models, **self.options)
        with _warnings_headed(self.heading):
            return compare(self.stock, self.priors, self.models, **self.options)

    def prior_draws(self) -> dict[str, Draws]:
        """Draws from each model's prior, enough for a smooth line."""
        seed = self.options["seed"]
        return {
            m: draw_prior(self.stock, self.priors, m, seed=seed, count=40_000) for m in self.models
        }


def load_cases(settings: Settings) -> list[Case]:
    """The user's stock, or those of the paper's two that the settings choose."""
    _check_choices(settings)
    if settings.own_data:
        case = _case("stock", settings["stock"] or "Your stock", settings, settings.values)
        _note_derived_priors(case, settings)
        _warn_of_twin_models(case)
        return [case]
    keys = _chosen_stocks(settings)
    cases = []
    for key in keys:
        paper = data.STOCKS[key]
        values = {**settings.values, "kills": paper.kills, "surveys": paper.surveys}
        values["k2_prior"] = values["k2_prior"] or paper.k2_prior
        if not values["abundance_prior"]:
            values["k_prior"] = values["k_prior"] or paper.k_prior
        cases.append(_case(key, paper.name, settings, values, several=len(keys) > 1))
    return cases


def _chosen_stocks(settings: Settings) -> list[str]:
    if settings["stock"]:
        keys = [key for key in data.STOCKS if key in settings["stock"].lower()]
        if not keys:
            raise InputError(
                f"stock is '{settings['stock']}', but no kills were given. Give your stock's kills "
                f"and surveys, or choose one of the paper's: {' or '.join(data.STOCKS)}."
            )
        return keys
    if own := sorted(settings.given & ONE_STOCK_PARAMETERS):
        note(
            f"Your {own[0]} can suit only one of the paper's two stocks, so this run assesses the "
            "spotted dolphin. Set stock to spinner for the other."
        )
        return ["spotted"]
    return list(data.STOCKS)


def _check_choices(settings: Settings) -> None:
    given = settings.given
    if settings.own_data and not given & {"surveys", "indices"}:
        raise InputError(
            "With your own kills, the fit also needs surveys (estimates of abundance), indices or "
            "both. The paper's surveys belong to its stocks, and are not used for yours."
        )
    if {"k_prior", "abundance_prior"} <= given:
        raise InputError(
            "k_prior and abundance_prior were both given, but each decides the other. Keep one."
        )
    if (most := settings["max_draws"]) and most < settings["resampled"]:
        raise InputError(
            f"max_draws is {most:,}, but must be above resampled, {settings['resampled']:,}. "
            "A fit usually needs about a hundred times as many."
        )
    if {"z", "mnpl_prior"} <= given:
        note("z is fixed, and so is the MNPL that it implies: mnpl_prior is not used.")
    if "shared_error_years" in given and settings["kill_error"] != "shared":
        note("shared_error_years is not used, as kill_error is not 'shared'.")
    if (top := settings["r_prior"][1]) > FASTEST_PLAUSIBLE_GROWTH:
        warn(
            f"r_prior reaches {top:.0%} a year, which no whale or dolphin can. If you meant "
            f"{top * 10:g}%, write {top / 10:g}."
        )


def _case(
    key: str, name: str, settings: Settings, values: Mapping[str, Any], several: bool = False
) -> Case:
    stock = _read_stock(values)
    k_prior = values["k_prior"]
    if k_prior is None and values["abundance_prior"] is None:
        k_prior = _derived_k_prior(stock)
    priors = Priors(
        k=k_prior,
        r=values["r_prior"],
        mnpl=values["mnpl_prior"],
        z=values["z"],
        abundance=values["abundance_prior"],
        k2=values["k2_prior"],
        r2=values["r2_prior"],
        change_years=values["change_years"],
        late_years=values["late_years"],
    ).completed(stock)
    options = {option: settings[option] for option in ("seed", "resampled", "max_draws")}
    return Case(key, name, stock, priors, tuple(dict.fromkeys(values["models"])), options, several)


def _read_stock(values: Mapping[str, Any]) -> Stock:
    kills = read_table("kills", values["kills"], missing_years=values["missing_years"])
    if "rate" in kills:
        note("The kills' rate column is not used here: the fit estimates growth itself.")
    series = _series(kills, "kill")
    if final_year := values.get("final_year"):
        series = _extended(series, final_year, values["survey_timing"])
    years = abundance_years(series, values["survey_timing"])
    surveys, indices = None, {}
    if values["surveys"] is not None:
        table = _within(read_table("surveys", values["surveys"]), years, series)
        warn_if_units_mixed(kills, float(table["abundance"].max()))
        surveys = _series(table, "abundance")
    if values["indices"] is not None:
        table = _within(read_table("indices", values["indices"]), years, series)
        for name, rows in table.groupby("index", sort=False):
            indices[str(name)] = _series(rows, "estimate")
            if rows["year"].nunique() == 1:
                note(f"The index '{name}' has one year alone, so it says nothing of the trend.")
    shared = values["shared_error_years"] if values["kill_error"] == "shared" else None
    return Stock(series, surveys, indices, values["survey_timing"], values["kill_error"], shared)


def _extended(kills: Series, final_year: int, timing: SurveyTiming) -> Series:
    """The kills, with as many years of none as bring the last abundance to `final_year`."""
    reached = int(abundance_years(kills, timing)[-1])
    if not 0 <= final_year - reached <= MOST_YEARS_ADDED:
        raise InputError(
            f"final_year is {final_year}, but must be from {reached}, which the kills reach, to "
            f"{reached + MOST_YEARS_ADDED}. Every earlier year's abundance is in "
            "tables/trajectory.csv."
        )
    if final_year == reached:
        return kills
    added = kills.years[-1] + 1 + np.arange(final_year - reached)
    note(f"To reach final_year, no animal is taken to be killed in {span((added[0], added[-1]))}.")
    estimates, cv = (np.pad(column, (0, added.size)) for column in (kills.estimates, kills.cv))
    return Series(np.append(kills.years, added), estimates, cv)


def _within(table: pd.DataFrame, years: IntArray, kills: Series) -> pd.DataFrame:
    """The table, if the model has an abundance for each of its years."""
    for row, year in table["year"][~table["year"].isin(years)].items():
        raise cell_error(table, row, "year", f"this estimate {out_of_reach(year, years, kills)}")
    return table


def _series(table: pd.DataFrame, column: str) -> Series:
    cv = table["cv"].to_numpy() if "cv" in table else np.zeros(1)
    return Series(table["year"].to_numpy(), table[column].to_numpy(), cv)


def _derived_k_prior(stock: Stock) -> tuple[float, float]:
    """Bounds that the data put out of reach, so that they cut nothing from a one-K posterior.

    K is no less than any later abundance. With no growth at all, it is one plus the kills. The
    bounds do not depend on which models are fitted, so neither does any model's result.
    """
    if stock.surveys is None:
        raise InputError(
            "Indices give a trend but no scale. With no surveys, give k_prior or abundance_prior."
        )
    surveys, kills = stock.surveys, stock.kills
    deviate = 0.0 if stock.kill_error == "fixed" else 2.0
    most_killed = 2.0 * lognormal_quantile(kills.estimates, kills.cv, deviate).sum()
    low = lognormal_quantile(surveys.estimates, surveys.cv, -4.0).min() / 2
    high = 1.2 * (lognormal_quantile(surveys.estimates, surveys.cv, 4.0).max() + most_killed)
    return float(f"{low:.1g}"), float(f"{high:.2g}")


def _note_derived_priors(case: Case, settings: Settings) -> None:
    priors, models, given = case.priors, set(case.models), settings.given
    if priors.k and "k_prior" not in given:
        note(
            f"No k_prior was given, so it is {priors.k[0]:,.0f} to {priors.k[1]:,.0f}: from well "
            "below the smallest survey to above the largest plus twice all the kills."
        )
    if priors.k2 and "two_k" in models and "k2_prior" not in given:
        note(f"No k2_prior was given, so K after the change is from 0 to {priors.k2[1]:,.0f}.")
    if priors.change_years and models & {"two_k", "two_r"} and "change_years" not in given:
        observed = case.stock.observed_years
        basis = "within the years of the estimates"
        if np.ptp(observed) < 3:
            basis = "the years of the kills, as the estimates span too few to date a change"
        note(f"No change_years were given, so they are {span(priors.change_years)}, {basis}.")
    if priors.late_years and "late_kills_200" in models and "late_years" not in given:
        note(
            f"No late_years were given, so they are {span(priors.late_years)}, the last quarter "
            "of the years of the kills."
        )
    if case.stock.kill_error == "shared" and "shared_error_years" not in given:
        note("No shared_error_years were given, so the kills of every year share one error.")


def _warn_of_twin_models(case: Case) -> None:
    """Doubling kills of zero changes nothing, so the mixture would count one model twice."""
    assert case.priors.late_years
    (first, last), kills = case.priors.late_years, case.stock.kills
    late = kills.estimates[(kills.years >= first) & (kills.years <= last)]
    if {"reference", "late_kills_200"} <= set(case.models) and not late.any():
        warn(
            f"No animal was killed in {span((first, last))}, so late_kills_200 is the reference "
            "model again, and the average counts that model twice. Leave it out of models, or set "
            "late_years."
        )


@contextmanager
def _warnings_headed(heading: str) -> Iterator[None]:
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        yield
    for warning in caught:
        warnings.warn(f"{heading}{warning.message}", warning.category, stacklevel=1)

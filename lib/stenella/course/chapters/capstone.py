"""One stock from raw records to advice: observer trips every year, and five sighting surveys."""

from typing import Any

import numpy as np
import pandas as pd
from numpy.random import Generator

from stenella.course.chapters import Stock, _parts, _surplus
from stenella.course.chapters._surplus import Z, trajectory
from stenella.course.questions import Question, number
from stenella.methods.arrays import FloatArray
from stenella.methods.bayes import Posterior, Series
from stenella.methods.bycatch import Fleet, KillEstimate, Observed, estimate_kill
from stenella.methods.pbr import minimum_abundance, potential_biological_removal
from stenella.methods.transect import Survey, Units, estimate_abundance
from stenella.methods.transect.keys import HALF_NORMAL, log_detection

YEARS, FIRST_YEAR, OBSERVED_TRIPS = 20, 2005, 30
SURVEY_STEPS, LEGS, LEG_KM = (8, 11, 14, 17, 20), 24, (150, 350)
TRUNCATION, FARTHEST_KM, MEAN_SCHOOL = 5.5, 7.0, 60
SEEN_ON_LINE, HORIZON = 0.8, 30


def simulate(generator: Generator) -> _parts.Simulated:
    capacity, r = _parts.unfished_size(generator), generator.uniform(0.02, 0.05)
    expected, _ = _parts.depleting_kills(
        generator, YEARS, capacity, (0.3, 0.55), lambda kills: trajectory(capacity, r, Z, kills)[-1]
    )
    observed, fleet, kills = _fishery(generator, expected)
    sizes = trajectory(capacity, r, Z, kills)
    # An area over which this effort meets about a hundred schools.
    area = _parts.rounded(sizes[-1] * generator.uniform(2.8, 4.2), 2)
    scale = generator.uniform(2.0, 3.0)
    sightings = [
        _survey(generator, sizes[step] / area, scale).assign(year=FIRST_YEAR - 1 + step)
        for step in SURVEY_STEPS
    ]
    columns = ["year", "leg", "effort", "distance", "size"]
    data: dict[str, Any] = {
        "observed": observed.to_dict("list"),
        "fleet": fleet.to_dict("list"),
        "sightings": pd.concat(sightings)[columns].to_dict("list"),
        "area": area,
    }
    # The prior is set from the data, so that it says nothing of the truth.
    stock = Stock(data)
    no_growth = _surveys(stock).estimates.mean() + sum(each.total for each in _kills(stock))
    data |= {
        "k_low": _parts.rounded(0.4 * no_growth, 2),
        "k_high": _parts.rounded(2 * no_growth, 2),
    }
    truth = {
        "K": capacity,
        "r": r,
        "Final abundance": sizes[-1],
        "Final abundance over K": sizes[-1] / capacity,
        "Last year's kill": kills[-1],
        "All years' kill": kills.sum(),
    }
    return data, truth


def _fishery(
    generator: Generator, expected: FloatArray
) -> tuple[pd.DataFrame, pd.DataFrame, FloatArray]:
    """The observed trips, the fleet's totals, and each year's true kill."""
    years = []
    for year, kill in enumerate(expected, start=FIRST_YEAR):
        sets = generator.integers(10, 50, generator.integers(110, 200))
        killed = _parts.trip_kills(generator, kill * sets / sets.sum())
        trips = 1 + np.arange(len(sets))
        years.append(pd.DataFrame({"year": year, "trip": trips, "kill": killed, "sets": sets}))
    by_year = pd.concat(years).groupby("year")
    fleet = by_year.agg(trips=("trip", "size"), sets=("sets", "sum")).reset_index()
    return by_year.head(OBSERVED_TRIPS), fleet, by_year["kill"].sum().to_numpy(float)


def _survey(generator: Generator, density: float, scale: float) -> pd.DataFrame:
    """A row for each school seen, and one with no distance for each leg on which none was."""
    legs = pd.DataFrame({"leg": 1 + np.arange(LEGS), "effort": generator.integers(*LEG_KM, LEGS)})
    patches = generator.gamma(4.0, 0.25, LEGS)
    schools = generator.poisson(patches * density / MEAN_SCHOOL * 2 * FARTHEST_KM * legs["effort"])
    distance = generator.uniform(0, FARTHEST_KM, schools.sum())
    size = 1 + generator.poisson(generator.gamma(2.0, (MEAN_SCHOOL - 1) / 2, len(distance)))
    chance = np.exp(log_detection(HALF_NORMAL, distance, np.log(scale), 0.0).value)
    passed = pd.DataFrame(
        {"leg": legs["leg"].repeat(schools), "distance": distance.round(2), "size": size}
    )
    return legs.merge(passed[generator.random(len(distance)) < chance], how="left")


def _kills(stock: Stock) -> list[KillEstimate]:
    estimates = []
    for year, trips, sets in stock.fleet[["year", "trips", "sets"]].to_numpy():
        seen = stock.observed[stock.observed["year"] == year]
        observed = Observed(np.zeros(len(seen), int), seen["trip"], seen["kill"], seen["sets"])
        estimates.append(
            estimate_kill(observed, Fleet(["all"], np.array([trips]), np.array([sets])))
        )
    return estimates


def _surveys(stock: Stock, key: str = HALF_NORMAL) -> Series:
    rows = []
    for year, seen in stock.sightings.groupby("year"):
        columns = {name: seen[name] for name in ("effort", "distance", "size")}
        units = Units("km", "km", "km2")
        survey = Survey.from_rows(transect=seen["leg"], area=stock.area, units=units, **columns)
        density = estimate_abundance(survey, TRUNCATION, key).density
        rows.append((year, density.value * stock.area, density.cv))
    return Series(*np.array(rows).T)


def questions(stock: Stock) -> list[Question]:
    yearly, surveys = _kills(stock), _surveys(stock)
    kills = np.array([estimate.total for estimate in yearly])
    n_min = minimum_abundance(surveys.estimates[-1], surveys.cv[-1])
    pbr = potential_biological_removal(n_min)
    by_trips = stock.observed.groupby("year")["kill"].mean().to_numpy() * stock.fleet["trips"]
    return [
        number(
            "yearly_kills",
            "an array of animals, earliest first",
            kills,
            "animals",
            marks=3,
            slips={"You raised the kill by trips. Raise it by sets.": by_trips},
        ),
        number("last_kill_se", "animals", yearly[-1].total_se, "animals", spread=True),
        number(
            "survey_estimates",
            "an array of animals, earliest first",
            surveys.estimates,
            "animals",
            marks=3,
            relative=0.005,
            slips={
                "That is the hazard-rate key, the default. Ask for the half-normal.": _surveys(
                    stock, "hazard-rate"
                ).estimates
            },
        ),
        number(
            "last_survey_cv", "a fraction", surveys.cv[-1], "fraction", relative=0.01, spread=True
        ),
        number(
            "n_min",
            "animals",
            n_min,
            "animals",
            relative=0.005,
            slips={"That is the estimate itself. Lower it by its error.": surveys.estimates[-1]},
        ),
        number(
            "pbr",
            "animals a year",
            pbr,
            "animals",
            relative=0.005,
            slips={"That is twice too large. Halve the rate, and apply the factor too.": 2 * pbr},
        ),
        *_assessment(stock, kills, surveys, pbr),
    ]


def _assessment(stock: Stock, kills: FloatArray, surveys: Series, pbr: float) -> list[Question]:
    def fit(seen_on_line: float) -> Posterior:
        raised = Series(surveys.years, surveys.estimates / seen_on_line, surveys.cv)
        return _surplus.fit(stock.fleet["year"], kills, raised, (stock.k_low, stock.k_high))

    def level(name: str, meaning: str, value: float, marks: int = 2) -> Question:
        return number(name, meaning, value, "fraction", relative=0.04, marks=marks)

    posterior = fit(1.0)
    _, median, upper = posterior.quantiles("depletion")

    def ahead(kill: float) -> float:
        return np.median(posterior.project(np.full(HORIZON, kill))[:, -1] / posterior["K"])

    return [
        number(
            "median_k", "animals", np.median(posterior["K"]), "animals", relative=0.025, marks=2
        ),
        level("median_depletion", "final size over K", median),
        level("upper_depletion", "its 97.5th percentile", upper, marks=1),
        level("depletion_if_missed", "the median", np.median(fit(SEEN_ON_LINE)["depletion"])),
        number("future_as_now", "a fraction of K", ahead(kills[-1]), "fraction", absolute=0.04),
        number("future_at_pbr", "a fraction of K", ahead(pbr), "fraction", absolute=0.04),
    ]

"""Half a season of a fleet in three strata, with observers on some of its trips."""

import datetime
from typing import Any

import numpy as np
import pandas as pd
from numpy.random import Generator

from stenella.course.chapters import Stock, _parts
from stenella.course.questions import Question, function, number
from stenella.methods.arrays import FloatArray
from stenella.methods.bycatch import Fleet, KillEstimate, Observed, estimate_kill, project_season

STRATA, OBSERVED_TRIPS = ("small", "medium", "large"), (5, 10, 14)
TODAY = datetime.date(2025, 6, 30)
MONTHS_AHEAD = ("July", "August", "September", "October", "November", "December")
OBSERVER_EFFECT, DRAFT_CLASSES = 1.4, 8


def simulate(generator: Generator) -> _parts.Simulated:
    seen, fleet, killed = [], [], 0
    rates = generator.uniform(1, 4) * np.array([0.5, 1.0, 1.8])
    for name, watched, rate in zip(STRATA, OBSERVED_TRIPS, rates, strict=True):
        days = generator.integers(15, 75, int(watched * generator.uniform(3, 6)))
        kills = _parts.trip_kills(generator, rate * days)
        trips = [f"{name[0].upper()}{trip + 1}" for trip in range(len(days))]
        table = pd.DataFrame({"stratum": name, "trip": trips, "kill": kills, "days": days})
        seen.append(table.head(watched))
        fleet.append({"stratum": name, "trips": len(days), "days": days.sum()})
        killed += kills.sum()
    data: dict[str, Any] = {
        "observed": pd.concat(seen).to_dict("list"),
        "fleet": pd.DataFrame(fleet).to_dict("list"),
    }
    estimate = _estimate(Stock(data))
    # The quota is out of reach today even at the upper limit, and certain to be met this year.
    room = 2 * estimate.total_se + estimate.total * generator.uniform(0.1, 0.5)
    tons = _parts.rounded(generator.uniform(6000, 14000, len(MONTHS_AHEAD)))
    data |= {
        "quota": _parts.rounded(estimate.total + room),
        "kill_per_ton": round(room * generator.uniform(1.3, 2.2) / tons.sum(), 3),
        "season": {"month": MONTHS_AHEAD, "days": [31, 31, 30, 31, 30, 31], "tons": tons},
        "draft": _draft(generator),
    }
    return data, {"Kill to 30 June": killed}


def _draft(generator: Generator) -> dict[str, Any]:
    rate = generator.uniform(1, 8, DRAFT_CLASSES).round(2)
    days = generator.integers(1100, 4000, DRAFT_CLASSES)
    kill = _parts.misprinted(generator, _parts.rounded(rate * days, 6))
    return {"vessel_class": 1 + np.arange(DRAFT_CLASSES), "rate": rate, "days": days, "kill": kill}


def _estimate(stock: Stock) -> KillEstimate:
    rows, fleet = stock.observed, stock.fleet
    stratum = np.array([STRATA.index(name) for name in rows["stratum"]])
    observed = Observed(stratum, rows["trip"].to_numpy(str), rows["kill"], rows["days"])
    return estimate_kill(observed, Fleet(STRATA, fleet["trips"], fleet["days"]))


def _rate_se(kills: FloatArray, days: FloatArray, fleet_trips: float) -> float:
    trips = np.arange(len(kills))
    fleet = Fleet(["all"], np.array([fleet_trips]), np.array([fleet_trips * days.mean()]))
    return float(estimate_kill(Observed(0 * trips, trips, kills, days), fleet).rate_se[0])


def questions(stock: Stock) -> list[Question]:
    estimate = _estimate(stock)
    return [
        *_one_stratum(stock, estimate),
        *_whole_fleet(stock, estimate),
        *_quota(stock, estimate),
    ]


def _one_stratum(stock: Stock, estimate: KillEstimate) -> list[Question]:
    small = stock.observed[stock.observed["stratum"] == STRATA[0]]
    kills, days = small["kill"].to_numpy(float), small["days"].to_numpy(float)
    fleet_trips, fleet_days = stock.fleet.loc[0, ["trips", "days"]]
    averaged = "You averaged the trips' own rates. Divide the total kill by the total days."
    return [
        number(
            "small_rate",
            "animals a day",
            estimate.rate[0],
            slips={averaged: np.mean(kills / days), "That is the kill per trip.": kills.mean()},
        ),
        number(
            "small_kill",
            "animals",
            estimate.kill[0],
            "animals",
            slips={
                averaged: np.mean(kills / days) * fleet_days,
                "You raised the kill by trips. Raise it by days.": kills.mean() * fleet_trips,
                "The fleet's days include the observed ones: do not add their kill again.": (
                    estimate.kill[0] + kills.sum()
                ),
            },
        ),
        function(
            "rate_se(kills, days, fleet_trips)",
            "the standard error of the kill per day",
            _rate_se,
            [(kills, days, fleet_trips), (np.array([0.0, 9, 40]), np.array([12.0, 30, 45]), 7)],
            spread=True,
            slips={
                "You left out 1 - n/N. Observed trips have no sampling error.": (
                    lambda kills, days, _: _rate_se(kills, days, 1e12)
                ),
                "Your variance divides by n. A sample's divides by n - 1: use ddof=1.": (
                    lambda kills, days, n: _rate_se(kills, days, n) * np.sqrt(1 - 1 / len(kills))
                ),
            },
        ),
    ]


def _whole_fleet(stock: Stock, estimate: KillEstimate) -> list[Question]:
    seen, draft = stock.observed["kill"].sum(), stock.draft
    pooled = seen / stock.observed["days"].sum() * stock.fleet["days"].sum()
    products = draft["rate"] * draft["days"]
    row = _parts.odd_one_out(draft["kill"], products)
    return [
        number(
            "total_kill",
            "animals",
            estimate.total,
            "animals",
            slips={"You pooled the strata. Give each its own rate, then add.": pooled},
        ),
        number(
            "total_se",
            "animals",
            estimate.total_se,
            "animals",
            marks=2,
            spread=True,
            slips={"You added standard errors. Add their squares.": estimate.se.sum()},
        ),
        number(
            "misprinted_class", "the class of the wrong row", draft["vessel_class"][row], "label"
        ),
        number("corrected_kill", "animals", products[row], "animals"),
        number(
            "kill_if_careless",
            "animals",
            seen + OBSERVER_EFFECT * (estimate.total - seen),
            "animals",
            marks=2,
            slips={
                "You raised the observed trips too, but their kill was counted.": OBSERVER_EFFECT
                * estimate.total
            },
        ),
    ]


def _quota(stock: Stock, estimate: KillEstimate) -> list[Question]:
    tons = np.append(np.zeros(TODAY.month), stock.season["tons"])

    def days_left(kill: float) -> float:
        rates = {"per_ton": stock.kill_per_ton, "per_ton_se": 0.0}
        ahead = project_season(kill, 0.0, TODAY, tons=tons, tons_sd=np.zeros(12), **rates).kill
        return float(np.interp(stock.quota, ahead, np.arange(len(ahead))))

    best = days_left(estimate.total)
    return [
        number("days_left", "days after 30 June", best, absolute=1, marks=2),
        number(
            "cautious_days_left",
            "days after 30 June",
            days_left(estimate.total + 2 * estimate.total_se),
            absolute=1,
            slips={
                "You added one standard error. Add two.": days_left(
                    estimate.total + estimate.total_se
                )
            },
        ),
    ]

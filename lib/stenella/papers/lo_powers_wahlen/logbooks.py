"""The tables that observers and logbooks would have given of a simulated season."""

from dataclasses import dataclass
from datetime import date
from functools import cache

import numpy as np
import pandas as pd

from stenella.methods.bycatch import split_by_period
from stenella.papers.lo_powers_wahlen import data
from stenella.papers.lo_powers_wahlen.simulation import BROAD_CLASS, Season, simulate_season

SEED = 1976
# Of seeds 0 to 199, the one whose observed trips come nearest to Tables 3 and 4.
# So that sample's nearness to the truth is no evidence for the method.
OBSERVER_SEED = 93
COVERAGE = 0.11
# Table 2 has no observed trip in these classes.
UNOBSERVED_CLASSES = (1, 3)
FIRST_PROJECTION, YEAR_END = pd.Timestamp("1976-06-30"), pd.Timestamp("1976-12-31")
PAST_YEARS, YEAR_TO_YEAR_SD = range(1971, 1976), 0.25


@dataclass(frozen=True)
class Logbooks:
    """One method's input, and the kill that it should find."""

    observed: pd.DataFrame
    fleet: pd.DataFrame
    counted_kill: int
    true_kill: int


@cache
def chapter_season(observer_seed: int = OBSERVER_SEED) -> tuple[Season, pd.Index]:
    """The season that the chapter uses, and the trips that carried an observer."""
    season, rng = simulate_season(SEED), np.random.default_rng(observer_seed)
    open_to_observers = season.trips[~season.trips["counted"]]
    chosen = [
        rng.choice(trips.index, max(1, round(COVERAGE * len(trips))), replace=False)
        for vessel_class, trips in open_to_observers.groupby("vessel_class")
        if vessel_class not in UNOBSERVED_CLASSES
    ]
    return season, pd.Index(np.sort(np.concatenate(chosen)))


def by_set(season: Season, observed_trips: pd.Index, all_logged: bool = False) -> Logbooks:
    """Strata by success, class and area. Each area's tons stand on its first row."""
    sets = season.sets[~season.sets["counted"]]
    sets = sets.assign(logged=sets["logged"] | all_logged)
    strata = ["success", "vessel_class", "area"]
    observed = (
        sets[sets["trip"].isin(observed_trips)]
        .groupby(["trip", *strata], as_index=False)
        .agg(kill=("kill", "sum"), sets=("kill", "size"))
    )
    fleet = sets.groupby(strata, as_index=False).agg(
        trips=("trip", "nunique"), sets=("logged", "sum")
    )
    area = fleet["area"].drop_duplicates()
    for column, rows in (("tons_landed", sets), ("tons_logged", sets[sets["logged"]])):
        fleet[column] = area.map(rows.groupby("area")["tons"].sum())
    return Logbooks(observed, fleet, *_kills(season.sets))


def by_day(season: Season, observed_trips: pd.Index, as_of: pd.Timestamp = YEAR_END) -> Logbooks:
    """Strata by gear, class and period. A trip still at sea on `as_of` reports its kill so far."""
    sets = season.sets[season.sets["date"] <= as_of]
    trips = season.trips[~season.trips["counted"] & (season.trips["start"] <= as_of)]
    trips = trips.assign(
        vessel_class=trips["vessel_class"].map(BROAD_CLASS), end=trips["end"].clip(upper=as_of)
    )
    caught = sets.groupby("trip")[["kill", "tons"]].sum().reindex(trips.index, fill_value=0)
    observed = trips[["gear", "vessel_class", "start", "end"]].join(caught)

    periods = data.periods().query("start <= @as_of")
    periods = periods.assign(end=periods["end"].clip(upper=as_of))
    trip, period, days = split_by_period(
        trips["start"], trips["end"], periods["start"], periods["end"]
    )
    parts = trips.iloc[trip].assign(
        days=days, **{edge: periods[edge].to_numpy()[period] for edge in ("start", "end")}
    )
    fleet = parts.groupby(["gear", "vessel_class", "start", "end"], as_index=False).agg(
        trips=("days", "size"), days=("days", "sum"), vessels=("vessel", "nunique")
    )
    return Logbooks(observed[trips.index.isin(observed_trips)].reset_index(), fleet, *_kills(sets))


def past_landings(season: Season) -> pd.DataFrame:
    """Five earlier years' monthly tons, scattered about this season's."""
    tons = season.sets.groupby(season.sets["date"].dt.month.rename("month"))["tons"].sum()
    table = pd.DataFrame({"year": PAST_YEARS}).merge(tons.reset_index(), how="cross")
    scatter = np.random.default_rng(SEED).normal(1, YEAR_TO_YEAR_SD, len(table))
    return table.assign(tons=(table["tons"] * scatter).round().astype(int))


def true_closure(season: Season, quota: float) -> date | None:
    """The day on which the simulated fleet really reached the quota."""
    reached = season.sets.groupby("date")["kill"].sum().cumsum() >= quota
    return reached.idxmax().date() if reached.any() else None


def _kills(sets: pd.DataFrame) -> tuple[int, int]:
    return int(sets.loc[sets["counted"], "kill"].sum()), int(sets["kill"].sum())

"""A simulated 1976 season, set by set, whose true kill is known.

From the paper come Table 2's rates and its mix of sets, and Table 4's kills and tons. All the
constants below are ours: the paper does not describe its fleet.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from stenella.methods.arrays import FloatArray
from stenella.papers.lo_powers_wahlen import data

VESSELS_BY_CLASS = {1: 1, 2: 1, 3: 3, 4: 30, 5: 22, 6: 14, 7: 56, 8: 10}
# The kill-per-day method has three classes where the kill-per-set method has eight.
BROAD_CLASS = {1: "I", 2: "I", 3: "I", 4: "II", 5: "II", 6: "III", 7: "III", 8: "III"}
COUNTED_CLASS, COUNTED_VESSELS = 7, 8
EXPERIMENTAL_SHARE, EXPERIMENTAL_KILL = 0.11, 0.5
DAYS_AT_SEA, DAYS_IN_PORT = (45, 100), (15, 40)
# The day of the year on which a vessel moves outside the regulatory area: mean and SD.
MOVES_OUTSIDE = (175, 35)
# Gamma shapes. Together they give a trip's rate a CV near the 0.9 that Table 2's variances imply.
TRIP_SHAPE, SET_SHAPE, ACTIVITY_SHAPE, TONS_SHAPE = 3.0, 0.4, 3.0, 1.5
# Cells that Table 2 leaves empty or without a count, with sets on the scale of its own counts.
UNSEEN_CELLS = pd.DataFrame(
    [
        ("successful", 1, "inside", 4.0, 1),
        ("successful", 3, "inside", 3.5, 8),
        ("unsuccessful", 3, "inside", 2.0, 3),
    ],
    columns=["success", "vessel_class", "area", "rate", "sets"],
)
SETS_IN_UNCOUNTED_CELL = 4
NEW_YEAR, LAST_DAY = pd.Timestamp("1976-01-01"), 365


@dataclass(frozen=True)
class Season:
    """Every trip and set of a fleet's year.

    `trips` is indexed by trip and has vessel, vessel_class, gear, counted, start and end. `sets`
    has trip, date, vessel_class, area, success, kill, tons, logged and counted.
    """

    trips: pd.DataFrame
    sets: pd.DataFrame


def simulate_season(seed: int) -> Season:
    rng = np.random.default_rng(seed)
    trips = _trips(rng)
    sets = _sets(trips, rng)
    printed = data.table_4()
    trip = trips.index.get_indexer(sets["trip"])
    gear = np.where(trips["gear"] == "experimental", EXPERIMENTAL_KILL, 1)
    deadliness = (gear * rng.gamma(TRIP_SHAPE, size=len(trips)))[trip]
    risk = sets.pop("rate").to_numpy() * deadliness * rng.gamma(SET_SHAPE, size=len(sets))
    haul = (sets["success"] == "successful").to_numpy() * rng.gamma(TONS_SHAPE, size=len(sets))
    counted = trips["counted"].to_numpy()[trip]

    kill = _share_out(data.QUOTED["counted_kill"], risk * counted, rng)
    tons, logged = np.zeros(len(sets)), np.ones(len(sets), dtype=bool)
    for area, row in printed.iterrows():
        here = (sets["area"] == area).to_numpy() & ~counted
        kill += _share_out(row["kill"], risk * here, rng)
        tons += _share_out(row["tons_landed"], haul * here, rng)
        keeps_log = rng.random(len(trips)) < row["tons_logged"] / row["tons_landed"]
        logged[here] = keeps_log[trip[here]]
    whole = {"kill": kill.astype(int), "tons": tons.astype(int)}
    return Season(trips, sets.assign(**whole, logged=logged, counted=counted))


def _share_out(total: float, weights: FloatArray, rng: np.random.Generator) -> FloatArray:
    shares = np.zeros(len(weights))
    shares[weights > 0] = rng.multinomial(int(total), weights[weights > 0] / weights.sum())
    return shares


def _trips(rng: np.random.Generator) -> pd.DataFrame:
    classes = np.repeat(list(VESSELS_BY_CLASS), list(VESSELS_BY_CLASS.values()))
    counted = set(np.flatnonzero(classes == COUNTED_CLASS)[:COUNTED_VESSELS])
    rows = []
    for vessel, vessel_class in enumerate(classes):
        experimental = vessel in counted or rng.random() < EXPERIMENTAL_SHARE
        gear = "experimental" if experimental else "conventional"
        first, moves = int(rng.integers(DAYS_IN_PORT[0])), rng.normal(*MOVES_OUTSIDE)
        while first < LAST_DAY - DAYS_IN_PORT[1]:
            last = min(first + int(rng.integers(*DAYS_AT_SEA)), LAST_DAY)
            rows.append((vessel, vessel_class, gear, vessel in counted, first, last, moves))
            first = last + int(rng.integers(*DAYS_IN_PORT))
    columns = ["vessel", "vessel_class", "gear", "counted", "first", "last", "moves"]
    names = pd.Index([f"T{number:03}" for number in range(1, len(rows) + 1)], name="trip")
    trips = pd.DataFrame(rows, columns=columns, index=names)
    return trips.assign(start=_dates(trips["first"]), end=_dates(trips["last"]))


def _dates(days: pd.Series) -> pd.Series:
    return NEW_YEAR + pd.to_timedelta(days, unit="D")


def _sets(trips: pd.DataFrame, rng: np.random.Generator) -> pd.DataFrame:
    """Table 2's sets, multiplied up to Table 4's kills and scattered over their class's days."""
    cells = pd.concat([data.table_2().fillna({"sets": SETS_IN_UNCOUNTED_CELL}), UNSEEN_CELLS])
    kill_in_cells = (cells["rate"] * cells["sets"]).groupby(cells["area"].to_numpy()).sum()
    multiple = data.table_4()["kill"] / kill_in_cells

    spans = [np.arange(first, last + 1) for first, last in trips[["first", "last"]].to_numpy()]
    day, trip = np.concatenate(spans), np.repeat(np.arange(len(trips)), list(map(len, spans)))
    closed = (data.periods()["start"].iloc[1] - NEW_YEAR).days
    outside = day >= np.maximum(trips["moves"].to_numpy()[trip], closed)
    vessel_class = trips["vessel_class"].to_numpy()[trip]
    activity = rng.gamma(ACTIVITY_SHAPE, size=len(trips))[trip]

    chosen = []
    for cell in cells.itertuples():
        days = np.flatnonzero(
            (vessel_class == cell.vessel_class) & (outside == (cell.area == "outside"))
        )
        count = round(cell.sets * multiple[cell.area])
        chosen.append(rng.choice(days, count, p=activity[days] / activity[days].sum()))
    on = np.concatenate(chosen)
    sets = cells.iloc[np.repeat(np.arange(len(cells)), list(map(len, chosen)))]
    sets = sets[["vessel_class", "area", "success", "rate"]].reset_index(drop=True)
    return sets.assign(trip=trips.index[trip[on]], date=_dates(pd.Series(day[on])))

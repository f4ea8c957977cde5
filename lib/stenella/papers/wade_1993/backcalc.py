"""The `backcalc` analysis: its parameters, results and example."""

from typing import Any

import numpy as np
import pandas as pd

from stenella.errors import warn
from stenella.methods.backcalc import check_stable, project
from stenella.methods.logistic import FASTEST_PLAUSIBLE_GROWTH, Growth, check_mnpl, check_r_max
from stenella.papers.analysis import (
    MISSING_YEARS,
    SEED,
    Analysis,
    Example,
    Parameter,
    Settings,
    stock_parameter,
)
from stenella.papers.values import CV, POSITIVE, YEAR, File, Interval, Number, Whole
from stenella.papers.wade_1993 import data
from stenella.papers.wade_1993.stock import Stock, load_stock


def _r_max(name: str, value: Any) -> float:
    rate = Number(fraction=True)(name, value)
    check_r_max(rate, name)
    return rate


def _mnpl(name: str, value: Any) -> float:
    level = Number(fraction=True)(name, value)
    check_mnpl(level, name)
    return level


def _load(settings: Settings) -> tuple[Stock, Growth]:
    growth = Growth(settings["r_max"], settings["mnpl"])
    check_stable(growth)
    if growth.r_max > FASTEST_PLAUSIBLE_GROWTH:
        warn(
            f"r_max is {growth.r_max:g}, or {growth.r_max:.0%} a year, which no whale or dolphin "
            f"can reach. If you meant {growth.r_max * 10:g}%, write {growth.r_max / 10:g}."
        )
    return load_stock(settings), growth


def _examples() -> dict[str, Example]:
    years = np.arange(1995, 2020)
    rise_and_fall = 3000 * np.exp(-(((years - 2003) / 7) ** 2)) + 200
    kills = (rise_and_fall * np.random.default_rng(1).lognormal(0, 0.2, len(years))).round()
    abundance = project(60_000, kills, Growth(r_max=0.04, mnpl=0.6))[-1]
    table = pd.DataFrame({"year": years, "kill": kills.astype(int), "cv": 0.2})
    values = {
        "stock": "Simulated porpoise",
        "abundance": int(round(abundance, -2)),
        "abundance_cv": 0.2,
        "abundance_year": 2020,
    }
    return {"example": Example({"kills": table}, values)}


ANALYSIS = Analysis(
    name="backcalc",
    summary="a stock's unfished size, from its kills and one estimate of abundance (Wade 1993)",
    parameters=(
        Parameter("kills", "table of yearly kills", File(), paper=data.KILLS_FILE),
        Parameter(
            "abundance",
            "the stock's size, or the results.json of an abundance run",
            File(or_number=POSITIVE),
            unit="animals",
            paper=data.QUOTED["abundance"],
            required=True,
        ),
        Parameter(
            "abundance_cv",
            "the abundance's CV; needed with your own data, unless a results.json gives it",
            CV,
            unit="fraction",
            paper=data.QUOTED["abundance_cv"],
        ),
        Parameter(
            "abundance_year",
            "the year at whose start the abundance holds; if none, the year after the last kill",
            YEAR,
            unit="year",
        ),
        Parameter("r_max", "maximum net recruitment rate", _r_max, "fraction a year", 0.04),
        Parameter("mnpl", "maximum net productivity level", _mnpl, "fraction of unfished", 0.6),
        Parameter(
            "shared_error_years",
            "[first, last] of the years whose kills share one error; [] for none",
            Interval(YEAR, may_be_point=True, may_be_empty=True),
            unit="years",
            paper=data.SHARED_ERROR_YEARS,
        ),
        Parameter("draws", "simulated data sets", Whole(100, 100_000), default=data.DRAWS),
        SEED,
        MISSING_YEARS,
        stock_parameter("Eastern spinner dolphin"),
    ),
    data_parameters=("kills",),
    load=_load,
    results={
        "historical_abundance": "the unfished size, at the start of the first year (animals)",
        "relative_size": "the abundance as a fraction of the unfished size",
        "relative_size_lower": "its lower 95% limit",
        "relative_size_upper": "its upper 95% limit",
        "relative_size_cv": "its coefficient of variation",
        "depleted": "whether the estimate is below MNPL",
        "abundance_year": "the year to which the relative size refers",
        "z": "the shape that gives this MNPL at this growth rate",
        "grid_lowest": "the lowest relative size on the grid of growth rates and MNPLs",
        "grid_highest": "the highest relative size on that grid",
    },
    examples=_examples,
)

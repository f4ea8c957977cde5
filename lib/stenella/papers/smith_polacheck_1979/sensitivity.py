"""The `sensitivity` analysis: its parameters, results and example."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from stenella.papers.analysis import (
    MISSING_YEARS,
    SEED,
    Analysis,
    Example,
    Parameter,
    stock_parameter,
)
from stenella.papers.smith_polacheck_1979.stock import TRIAL_CV, load_stock
from stenella.papers.values import CV, POSITIVE, Converter, File, ListOf, Number, Whole
from stenella.resources import DATA

KILLS_FILE = DATA / "smith_polacheck_1979" / "kills.csv"
ABUNDANCE_1974 = 3_500_000

_CORRELATION = Number(at_least=0, at_most=1, fraction=True)
_YEARLY = "one number, or a list with one for each year, earliest first"
_IF_NONE = f"if none, {TRIAL_CV:g} as a trial"


@dataclass(frozen=True)
class _OneOrYearly:
    item: Converter

    def __call__(self, name: str, value: Any) -> float | tuple[float, ...]:
        values = ListOf(self.item)(name, value)
        return values[0] if len(values) == 1 else values


def _examples() -> dict[str, Example]:
    years = np.arange(2005, 2025)
    kills = np.linspace(2400, 600, years.size) * np.random.default_rng(1).lognormal(0, 0.2, 20)
    table = pd.DataFrame(
        {
            "year": years,
            "kill": kills.round().astype(int),
            "cv": np.where(years < 2015, 0.5, 0.2),
            "rate": np.linspace(0.011, 0.03, years.size).round(3),
        }
    )
    values = {"stock": "Simulated porpoise", "abundance": 40_000, "cv_abundance": 0.2}
    return {"example": Example({"kills": table}, {**values, "cv_rate": 0.5})}


ANALYSIS = Analysis(
    name="sensitivity",
    summary="which input of a back-calculation matters most (Smith and Polacheck 1979)",
    parameters=(
        Parameter("kills", "table of yearly kills and rates", File(), paper=KILLS_FILE),
        Parameter(
            "abundance",
            "the stock's size at the start of the year after the last kill",
            POSITIVE,
            unit="animals",
            paper=ABUNDANCE_1974,
            required=True,
        ),
        Parameter(
            "rate",
            f"net reproductive rate, in place of the table's rate column: {_YEARLY}",
            _OneOrYearly(Number(above=-1, below=1, fraction=True)),
            unit="fraction a year",
        ),
        Parameter(
            "cv_abundance", f"the abundance's CV; {_IF_NONE}", CV, "fraction", paper=TRIAL_CV
        ),
        Parameter(
            "cv_kill",
            f"the kills' CV, in place of the table's cv column: {_YEARLY}; {_IF_NONE}",
            _OneOrYearly(CV),
            unit="fraction",
            paper=TRIAL_CV,
        ),
        Parameter(
            "cv_rate",
            f"the rates' CV, in place of the table's cv_rate column: {_YEARLY}; {_IF_NONE}",
            _OneOrYearly(CV),
            unit="fraction",
            paper=TRIAL_CV,
        ),
        Parameter(
            "kill_correlation",
            "correlation between years of the kills' errors: 0 if independent, 1 if shared",
            _CORRELATION,
            default=0.0,
        ),
        Parameter(
            "rate_correlation",
            "correlation between years of the rates' errors: 1 if one estimate serves every year",
            _CORRELATION,
            default=0.0,
        ),
        Parameter("draws", "simulated data sets", Whole(1000, 200_000), default=20_000),
        SEED,
        MISSING_YEARS,
        stock_parameter("Bridled (spotted) dolphin"),
    ),
    data_parameters=("kills",),
    load=load_stock,
    results={
        "historical_abundance": "the size at the start of the first year (animals)",
        "historical_year": "that year",
        "historical_cv": "its CV by the delta method, as a fraction",
        "elasticity_abundance": "its % change for a 1% change in the abundance",
        "elasticity_kill": "its % change for a 1% change in every kill",
        "elasticity_rate": "its % change for a 1% change in every rate",
        "variance_share.NAME": "the share of its variance from the abundance, kill or rate",
        "largest_elasticity": "the input in which a bias matters most: abundance, kill or rate",
        "largest_variance": "the input that adds most variance; null if there is none",
        "independent_cv": "the CV if every year's error is independent",
        "shared_cv": "the CV if all kills share one error, and all rates another",
        "simulated_cv": "the simulated standard deviation over the estimate; null if it diverges",
        "simulated_lower": "the 2.5% point of the simulated sizes (animals)",
        "simulated_upper": "their 97.5% point",
    },
    examples=_examples,
)

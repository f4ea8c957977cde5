"""The `bycatch` analysis: its parameters, results and examples."""

from stenella.papers.analysis import SEED, Analysis, Example, Parameter, stock_parameter
from stenella.papers.lo_powers_wahlen import data, logbooks
from stenella.papers.lo_powers_wahlen.fishery import UNITS, chapter_books, load_fishery
from stenella.papers.values import POSITIVE, Choice, File, Number, Whole


def _example(method: str) -> Example:
    books = chapter_books(method)
    tables = {"observed": books.observed, "fleet": books.fleet}
    values = {"stock": "Simulated dolphins", "method": method, "counted_kill": books.counted_kill}
    if method == "closure":
        tables["landings"] = logbooks.past_landings(logbooks.chapter_season()[0])
        values["quota"] = 75_000
    return Example(tables, values)


_CLOSURE = "as year-month-day, or 'already passed' or 'not this year'"
_PROJECTED = "; null without landings"

ANALYSIS = Analysis(
    name="bycatch",
    summary="a fleet's kill, and the day it reaches a quota, from observed trips (Lo and others)",
    parameters=(
        Parameter("observed", "table of observed trips or sets", File(), required=True),
        Parameter(
            "fleet", "table of the fleet's trips and effort by stratum", File(), required=True
        ),
        Parameter(
            "method",
            f"{', '.join(UNITS)}; if none, whichever the tables allow",
            Choice(tuple(UNITS)),
        ),
        Parameter(
            "quota", "the kill allowed in the year", POSITIVE, "animals", paper=data.QUOTED["quota"]
        ),
        Parameter("landings", "table of past monthly catches of fish, for a closure date", File()),
        Parameter(
            "counted_kill",
            "the kill of vessels that were counted in full, and are in neither table",
            Number(at_least=0),
            unit="animals",
        ),
        Parameter(
            "estimator",
            "separate, with a rate for each stratum, or combined, with one for all",
            Choice(("separate", "combined")),
            default="separate",
        ),
        Parameter(
            "bootstrap", "resamples of the trips; 0 for none", Whole(0, 100_000), default=1000
        ),
        Parameter(
            "target_cv",
            "the CV for which to find the observer coverage needed",
            Number(above=0, below=1, fraction=True),
            unit="fraction",
            default=0.1,
        ),
        SEED,
        stock_parameter("Dolphins in a simulated 1976 season"),
    ),
    data_parameters=("observed", "fleet"),
    load=load_fishery,
    results={
        "method": "the method used",
        "total_kill": "the fleet's kill, counted vessels included; for closure, to date (animals)",
        "total_se": "its standard error",
        "total_cv": "its coefficient of variation",
        "total_lower": "its lower 95% limit",
        "total_upper": "its upper 95% limit",
        "strata.NAME.rate": "the stratum's kill per unit of effort",
        "strata.NAME.kill": "the stratum's kill, corrected for unlogged effort",
        "strata.NAME.se": "that kill's standard error",
        "combined_kill": "the total by the combined ratio estimator",
        "combined_se": "its standard error",
        "bootstrap_se": "the total's standard error from resampled trips",
        "bootstrap_lower": "the 2.5th percentile of the resampled totals",
        "bootstrap_upper": "their 97.5th percentile",
        "coverage": "the fraction of the fleet's effort that was observed",
        "coverage_needed": "the fraction of trips to observe in each stratum, for target_cv",
        "kill_per_ton": f"the kill per ton of fish, weighted by gear{_PROJECTED}",
        "kill_per_ton_se": "its standard error",
        "projected_kill": f"the kill by 31 December if fishing goes on{_PROJECTED}",
        "projected_se": "its standard error, with the covariance that the paper leaves out",
        "closure_date": f"the day on which the quota is reached, {_CLOSURE}",
        "closure_earliest": "the early end of its 95% interval, in the same form",
        "closure_latest": "the late end",
    },
    examples=lambda: {name: _example(name) for name in ("kill_per_set", "kill_per_day", "closure")},
)

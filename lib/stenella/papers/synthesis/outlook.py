"""The `outlook` analysis: its parameters, results and examples."""

import numpy as np
import pandas as pd

from stenella.methods.pbr import CETACEAN_R_MAX, DEPLETED_RECOVERY_FACTOR
from stenella.papers.analysis import Analysis, Example, Parameter
from stenella.papers.synthesis.plans import load_plans
from stenella.papers.values import Choice, File, ListOf, Number, Whole
from stenella.papers.wade_2007 import bayes

_KILL = Number(at_least=0)

PARAMETERS = (
    Parameter(
        "future_kill",
        "the steady kill to come, or a table of kills by year; if none, the recent mean",
        File(or_number=_KILL),
        "animals a year",
    ),
    Parameter(
        "horizon",
        "how far ahead to look; above 1000, it is a calendar year",
        Whole(1, 9999),
        "years",
        100,
    ),
    Parameter(
        "goal_probability",
        "the goal: the least acceptable probability of being above MNPL at the horizon",
        Number(above=0, below=1, fraction=True),
        "fraction",
        0.5,
    ),
    Parameter(
        "kill_options",
        "further steady kills for the decision table",
        ListOf(_KILL, may_be_empty=True),
        "animals a year",
    ),
    Parameter(
        "recovery_factor",
        "for PBR: 0.1 if endangered; 0.5 if depleted, threatened or unknown; at most 1",
        Number(above=0, at_most=1, fraction=True),
        "fraction",
        DEPLETED_RECOVERY_FACTOR,
    ),
    Parameter(
        "pbr_r_max",
        "for PBR: the maximum growth rate",
        Number(above=0, below=1, fraction=True),
        "fraction a year",
        CETACEAN_R_MAX,
    ),
    Parameter(
        "recent_years", "how many of the last kills make the recent mean", Whole(1), "years", 5
    ),
    Parameter(
        "baseline",
        "where K has changed, recovery is to the MNPL of the current K or of the original one",
        Choice(("current", "original")),
        default="current",
    ),
    Parameter(
        "unrecorded_kills",
        "in a model that multiplies the recorded kills, the unrecorded ones continue or stop",
        Choice(("continue", "stop")),
        default="continue",
    ),
    *bayes.PARAMETERS,
)

RESULTS = {
    "probability_recovered": "the probability of being at or above MNPL at the horizon",
    "years_to_recovery": "the median years until the stock is above MNPL to stay; null if it "
    "does not recover by the horizon",
    "verdict": "whether future_kill meets the goal, in words",
    "largest_kill": "the largest steady kill that meets the goal; null if even no kill fails",
    "pbr": "the potential biological removal (animals a year)",
    "n_min": "the minimum abundance behind it",
    "recent_kill": "the mean recorded kill of the recent years",
    "future_kill": "the mean yearly kill that was projected",
    "start_year": "the year of the abundance from which the projection starts",
    "horizon_year": "the year of the abundance at which it ends",
    "projection.probability_recovered_{now, current, original}": "the probability of being at "
    "or above MNPL at the start, and at the horizon against each baseline",
    "projection.probability_{smaller, extinct}": "of ending below the starting abundance, and at 0",
    "projection.{start_abundance, final_abundance, years_to_recovery}": "lower and upper 95% "
    "limits, and median; years beyond the horizon are null",
    "pbr_basis.{source, year}": "whether n_min is from a survey or the posterior, and for when",
    "pbr_basis.probability_recovered": "the probability of recovery under a steady kill of PBR",
    "models.NAME.probability": "the model's posterior probability",
    "models.NAME.{probability_recovered, largest_kill}": "as above, if that model is true",
    "stocks": "on the chapter's data, all of the above for each stock; the rest is the first's",
}


def _examples() -> dict[str, Example]:
    porpoise, whale = bayes.porpoise_example(), bayes.whale_example()
    years = np.arange(2025, 2031)
    phased_in = pd.DataFrame({"year": years, "kill": 20 * (years - 2024)})
    return {
        "example": Example(
            porpoise.tables,
            {**porpoise.values, "future_kill": 300, "horizon": 50, "kill_options": [600]},
        ),
        "whale": Example(
            {**whale.tables, "future_kill": phased_in},
            {**whale.values, "horizon": 30, "goal_probability": 0.9},
        ),
    }


ANALYSIS = Analysis(
    name="outlook",
    summary="a stock's chance of recovery under future kills, and the kill that it can bear",
    parameters=PARAMETERS,
    data_parameters=bayes.DATA_PARAMETERS,
    load=load_plans,
    results=RESULTS,
    examples=_examples,
)

"""The `bayes` analysis: its parameters, results and examples."""

from typing import Any

import numpy as np
import pandas as pd

from stenella.methods.bayes import MODEL_NAMES
from stenella.methods.bayes.dynamics import Dynamics, trajectories
from stenella.methods.logistic import HIGHEST_MNPL, LOWEST_MNPL
from stenella.methods.lognormal import lognormal_quantile
from stenella.papers.analysis import MISSING_YEARS, SEED, Analysis, Example, Parameter
from stenella.papers.values import (
    POSITIVE,
    YEAR,
    Choice,
    Fields,
    File,
    Interval,
    ListOf,
    Number,
    Text,
    Whole,
)
from stenella.papers.wade_2007 import data
from stenella.papers.wade_2007.cases import load_cases
from stenella.papers.wade_2007.results import HEADLINES

_ANIMALS = Number(at_least=0)
_YEARS = Interval(YEAR, may_be_point=True)

PARAMETERS = (
    Parameter(
        "kills", "table of yearly kills, from the first year of killing", File(), required=True
    ),
    Parameter("surveys", "table of estimates of abundance", File()),
    Parameter("indices", "table of indices of relative abundance", File()),
    Parameter(
        "models",
        f"the models to fit, from {', '.join(MODEL_NAMES)}",
        ListOf(Choice(MODEL_NAMES)),
        default=MODEL_NAMES,
    ),
    Parameter(
        "k_prior",
        "[low, high] for the carrying capacity K; if none, it is derived from your data",
        Interval(_ANIMALS),
        "animals",
    ),
    Parameter(
        "r_prior",
        "[low, high] for the maximum growth rate r",
        Interval(Number(at_least=0, below=1, fraction=True), may_be_point=True),
        "fraction a year",
        (0.0, 0.08),
    ),
    Parameter(
        "mnpl_prior",
        "[low, high] for the maximum net productivity level",
        Interval(Number(at_least=LOWEST_MNPL, at_most=HIGHEST_MNPL, fraction=True), True),
        "fraction of K",
        (0.5, 0.8),
    ),
    Parameter("z", "a fixed shape, in place of mnpl_prior; 2.39 puts MNPL at 0.6", POSITIVE),
    Parameter(
        "abundance_prior",
        "[year, low, high] for one year's abundance, in place of k_prior",
        Fields({"year": YEAR, "low": _ANIMALS, "high": _ANIMALS}),
        "animals",
    ),
    Parameter(
        "survey_timing",
        "whether a year's abundance is after_kill or before_kill",
        Choice(("after_kill", "before_kill")),
        default="after_kill",
    ),
    Parameter(
        "kill_error",
        "the kills are fixed, or log-normal with independent errors or a shared one",
        Choice(("fixed", "independent", "shared")),
        default="fixed",
    ),
    Parameter(
        "shared_error_years",
        "[first, last] of the years whose kills share an error; if none, all",
        _YEARS,
        "years",
        paper=data.SHARED_ERROR_YEARS,
    ),
    Parameter(
        "k2_prior",
        "[low, high] for K after the change; if none, from 0 to the top of K's prior",
        Interval(_ANIMALS),
        "animals",
    ),
    Parameter(
        "r2_prior",
        "[low, high] for r after the change; if none, from minus to plus the top of r_prior",
        Interval(Number(above=-1, below=1, fraction=True), may_be_point=True),
        "fraction a year",
    ),
    Parameter(
        "change_years",
        "[first, last] for the last year before the change; if none, within the estimates' years",
        _YEARS,
        "years",
    ),
    Parameter(
        "late_years",
        "[first, last] of the kills that late_kills_200 doubles; if none, the last quarter",
        _YEARS,
        "years",
    ),
    Parameter(
        "resampled", "posterior draws of each model", Whole(1000, 100_000), default=data.RESAMPLED
    ),
    Parameter(
        "max_draws",
        "the draws at which a fit gives up on the rule; if none, 3,000 for each posterior draw",
        Whole(at_least=1000),
    ),
    SEED,
    MISSING_YEARS,
    Parameter(
        "stock",
        "the stock's name, for titles; with no data of your own, it picks one of the paper's two",
        Text(),
    ),
)
FINAL_YEAR = Parameter(
    "final_year",
    "the year of the final abundance, if later than the kills reach; the added years have no kill",
    YEAR,
)
DATA_PARAMETERS = ("kills", "surveys", "indices")

_QUANTITIES = {
    "K": "the carrying capacity before any change (animals)",
    "r": "the maximum growth rate before any change",
    "mnpl": "the maximum net productivity level, as a fraction of K",
    "final_abundance": "the abundance after the last kill (animals)",
    "lowest_abundance": "the lowest abundance of any year (animals)",
    "depletion": "the final abundance as a fraction of K",
    "final_to_mnpl": "the final abundance over the MNPL in animals; below 1 is depleted",
}
_LIMITS = ": lower and upper 95% limits, and median"
RESULTS = {
    "stock": "on the paper's data, the stock that the top-level results describe",
    "final_year": "the year of the final abundance",
    **{f"median_{name}": f"averaged.{name}.median, as a headline" for name in HEADLINES},
    "probability_depleted": "averaged.probability_depleted, as a headline",
    **{f"models.NAME.{name}": meaning + _LIMITS for name, meaning in _QUANTITIES.items()},
    "models.NAME.{K2, r2, change_year}": "in a model with a change, the new K or r, and δ",
    "models.NAME.{depletion_2, final_to_mnpl_2}": "in two_k, the two ratios against the new K",
    "models.NAME.bayes_factor": "the evidence over the least probable model's; null above 1e308",
    "models.NAME.bayes_factor_se": "its Monte Carlo standard error",
    "models.NAME.log_evidence": "the logarithm of the likelihood averaged over the prior",
    "models.NAME.probability": "the model's posterior probability",
    "models.NAME.probability_depleted": "the probability that the stock ends below MNPL",
    "models.NAME.{draws, pilot_draws, resampled}": "draws weighted, spent on adapting, and kept",
    "models.NAME.largest_weight": "the heaviest draw's share of all the weight",
    "models.NAME.effective_size": "the effective sample size of the weighted draws",
    "models.NAME.pareto_k": "the shape of the weights' upper tail",
    "models.NAME.unique_draws": "how many of the posterior draws are distinct",
    "models.NAME.max_repeats": "the most copies of any one of them",
    "models.NAME.meets_rule": "whether over 99% are distinct, with none more than 5 times",
    **{f"averaged.{name}": "the same, for the mixture of the models" for name in _QUANTITIES},
    "averaged.probability_depleted": "the same, for the mixture of the models",
    "priors": "every prior as used, the derived ones included",
    "impossible_models": "the models left out because no draw survived the kills",
    "stocks": "on the paper's data, the same for each stock, without the headlines",
}


def _simulate(kills: np.ndarray, capacity: float, rate: float) -> np.ndarray:
    one_draw = Dynamics(np.array([capacity]), np.array([rate]), np.array([2.39]), kills[:, None])
    return trajectories(one_draw)[0]


def _observe(truth: np.ndarray, cv: float, rng: np.random.Generator) -> np.ndarray:
    return lognormal_quantile(truth, cv, rng.normal(size=truth.size)).round(-1).astype(int)


def porpoise_example() -> Example:
    """A simulated stock with K of 60,000 and r of 0.04, and six surveys."""
    rng, years = np.random.default_rng(2), np.arange(1990, 2025)
    kills = (4200 * np.exp(-(((years - 1998) / 6) ** 2)) + 150).round(-1)
    surveyed = np.array([2004, 2007, 2011, 2015, 2019, 2023])
    truth = _simulate(kills, 60_000, 0.04)[surveyed - years[0] + 1]
    tables = {
        "kills": pd.DataFrame({"year": years, "kill": kills.astype(int), "cv": 0.2}),
        "surveys": pd.DataFrame({"year": surveyed, "abundance": _observe(truth, 0.15, rng)}),
    }
    tables["surveys"]["cv"] = 0.15
    return Example(tables, {"stock": "Simulated porpoise", "k_prior": [30_000, 180_000]})


def whale_example() -> Example:
    """A simulated stock with K of 12,000 and r of 0.07, set up as whale assessments are."""
    rng, years = np.random.default_rng(1), np.arange(1960, 2025)
    kills = (1200 * np.exp(-(((years - 1972) / 7) ** 2))).round(-1)
    truth = _simulate(kills, 12_000, 0.07)
    surveyed, counted = np.array([2008, 2018]), np.arange(1990, 2021, 5)
    estimates = _observe(truth[surveyed - years[0]], 0.15, rng)
    counts = _observe(0.3 * truth[counted - years[0]], 0.2, rng)
    tables = {
        "kills": pd.DataFrame({"year": years, "kill": kills.astype(int)}),
        "surveys": pd.DataFrame({"year": surveyed, "abundance": estimates, "cv": 0.15}),
        "indices": pd.DataFrame(
            {"index": "shore count", "year": counted, "estimate": counts, "cv": 0.2}
        ),
    }
    values: dict[str, Any] = {
        "stock": "Simulated whale",
        "models": ["reference"],
        "r_prior": [0, 0.118],
        "z": 2.39,
        "abundance_prior": [2008, 500, 20_000],
        "survey_timing": "before_kill",
    }
    return Example(tables, values)


ANALYSIS = Analysis(
    name="bayes",
    summary="a stock's status and growth, from kills and surveys (Wade and others 2007)",
    parameters=(*PARAMETERS, FINAL_YEAR),
    data_parameters=DATA_PARAMETERS,
    load=load_cases,
    results=RESULTS,
    examples=lambda: {"example": porpoise_example(), "whale": whale_example()},
)

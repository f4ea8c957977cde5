"""The bootstrap, against refitting each replicate with scipy's minimize and quad."""

import math
import warnings

import numpy as np
from harness import peak_megabytes, report, timed
from scipy.integrate import quad
from scipy.optimize import minimize

from stenella.errors import StenellaWarning
from stenella.methods.transect import Identities, bootstrap_abundance, estimate_abundance
from stenella.methods.transect.bootstrap import reestimate, resample
from stenella.papers.wade_1993 import survey_simulation as ocean

REPLICATES, SEED = 1000, 1


def estimate(identities, **choices):
    warnings.simplefilter("ignore", StenellaWarning)
    survey = ocean.simulate_survey(np.random.default_rng(SEED))
    return estimate_abundance(survey, ocean.TRUNCATION, identities=identities, **choices)


def half_width(distance, start):
    def area(scale, shape):
        return quad(lambda x: -math.expm1(-((x / scale) ** -shape)), 0, ocean.TRUNCATION)[0]

    def misfit(logs):
        scale, shape = map(math.exp, logs)
        heights = -np.expm1(-((np.maximum(distance, 1e-6) / scale) ** -shape))
        return len(distance) * math.log(area(scale, shape)) - np.log(heights).sum()

    bounds = [(-5, 5), (-1.6, 3)]
    return area(*map(math.exp, minimize(misfit, start, method="L-BFGS-B", bounds=bounds).x))


def one_at_a_time(found, weights, efforts):
    """Each replicate is started, as ours are, from the survey's own fit."""
    survey, fit = found._model.survey, found.detection["All strata"]
    start, totals = np.log([fit.scale, fit.shape]), []
    for times, effort in zip(weights, efforts, strict=True):
        width = half_width(np.repeat(survey.distance, times.astype(int)), start)
        animals = np.bincount(survey.stratum, times * survey.size, len(survey.strata))
        totals.append(np.sum(animals * survey.area / (2 * effort * width)))
    return np.array(totals)


def whole_method(replicates):
    return bootstrap_abundance(
        estimate(ocean.IDENTITIES, detection_by=ocean.DETECTION_GROUPS), replicates, seed=SEED
    )


def main():
    found = estimate(Identities(ocean.EASTERN))
    seconds, _ = timed(lambda: bootstrap_abundance(found, REPLICATES, seed=SEED), repeats=3)
    drawn = resample(found._model.survey, REPLICATES, np.random.default_rng(SEED))
    baseline, theirs = timed(lambda: one_at_a_time(found, *drawn))
    ours = reestimate(found._model, *drawn)[0].sum(axis=1)
    report("1,000 replicates, pooled hazard-rate", seconds, "s")
    report("the same with minimize and quad", baseline, "s")
    report("speed-up", baseline / seconds, "times", at_least=10)
    # A rare replicate's likelihood has two peaks, and either optimiser may find the higher.
    agree = 100 * np.mean(np.abs(theirs / ours - 1) < 1e-3)
    report("replicates on which the two agree to 0.1%", agree, "%", at_least=99)
    report(
        "1,000 replicates with grouped strata and proration",
        timed(lambda: whole_method(1000))[0],
        "s",
    )
    report(
        "peak memory of 20,000 of those", peak_megabytes(whole_method, 20_000), "MB", at_most=400
    )

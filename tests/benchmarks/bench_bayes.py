"""The twelve fits of Wade and others (2007): the adaptive sampler against draws from the prior.

Both run through `fit`, with the same model code, blocks and threads. The adaptive sampler is timed
to the paper's rule, with its pilot runs. The prior's cost for each effective draw does not depend
on how long it runs, so it is stopped early.
"""

import warnings

import joblib
import numpy as np
from harness import peak_megabytes, report, timed

from stenella.errors import StenellaWarning
from stenella.methods.bayes import MODEL_NAMES, fit
from stenella.papers.wade_2007.data import STOCKS
from stenella.papers.wade_2007.published import paper_case

PRIOR_DRAWS = 6_000_000
SEEDS = (1, 2, 3)


def run(stock, model, **options):
    case = paper_case(stock)
    with warnings.catch_warnings():
        # Stopped early, the prior's sampler rightly says that it has not met the rule.
        warnings.simplefilter("ignore", StenellaWarning)
        return fit(case.stock, case.priors, model, **options).diagnostics


def cost(stock, model, seeds, **options):
    """Seconds for each effective draw, and for each fit."""
    runs = [timed(lambda s=seed: run(stock, model, seed=s, **options)) for seed in seeds]
    seconds = sum(time for time, _ in runs)
    return seconds / sum(checks.effective_size for _, checks in runs), seconds / len(runs)


def large_fit(sampler, resampled, max_draws):
    run("spotted", "two_r", sampler=sampler, resampled=resampled, max_draws=max_draws)


def main():
    run("spotted", "reference")
    ratios, total, on_one_core = [], 0.0, 0.0
    for stock in STOCKS:
        for model in MODEL_NAMES:
            baseline, _ = cost(stock, model, (1,), sampler="prior", max_draws=PRIOR_DRAWS)
            ours, seconds = cost(stock, model, SEEDS)
            ratios.append(baseline / ours)
            total += seconds
            on_one_core += cost(stock, model, SEEDS, workers=1)[1]
            report(f"speed-up for each effective draw: {stock}, {model}", ratios[-1], "times", 15)
    report("geometric mean of the twelve", np.exp(np.mean(np.log(ratios))), "times", at_least=40)
    report(f"the twelve fits, on {joblib.cpu_count()} cores", total, "s")
    report("the twelve fits, on one thread", on_one_core, "s")
    for label, arguments in {
        "a fit": ("adaptive", 10_000, None),
        "ten times the draws": ("adaptive", 100_000, None),
        "30 million draws from the prior": ("prior", 10_000, 30_000_000),
    }.items():
        report(f"peak memory, {label}", peak_megabytes(large_fit, *arguments), "MB", at_most=1000)

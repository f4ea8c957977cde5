"""A stock with a kill series and several surveys, to be fitted by importance sampling."""

import numpy as np
from numpy.random import Generator

from stenella.course.chapters import Stock, _parts, _surplus
from stenella.course.chapters._surplus import Z, trajectory
from stenella.course.questions import Question, choice, function, number
from stenella.methods.arrays import FloatArray, Floats
from stenella.methods.bayes import MODEL_NAMES, Posterior, Series
from stenella.methods.logistic import net_recruitment
from stenella.methods.lognormal import log_sd, lognormal_quantile

YEARS, FIRST_YEAR, HORIZON = 30, 1995, 20
SURVEY_STEPS = np.array([14, 16, 19, 22, 25, 27, 30])
EXPECTED_RATE = 0.04


def simulate(generator: Generator) -> _parts.Simulated:
    capacity, r = _parts.unfished_size(generator), generator.uniform(0.015, 0.04)
    kills, final = _parts.depleting_kills(
        generator, YEARS, capacity, (0.25, 0.5), lambda kills: trajectory(capacity, r, Z, kills)[-1]
    )
    cv = generator.integers(15, 31, len(SURVEY_STEPS)) / 100
    sizes = trajectory(capacity, r, Z, kills)[SURVEY_STEPS]
    estimates = _parts.rounded(lognormal_quantile(sizes, cv, generator.standard_normal(len(cv))))
    # The priors are set from the data, so that they say nothing of the truth.
    no_growth = estimates.mean() + kills.sum()
    data = {
        "kills": {"year": FIRST_YEAR + np.arange(YEARS), "kill": _parts.rounded(kills)},
        "surveys": {"year": FIRST_YEAR - 1 + SURVEY_STEPS, "abundance": estimates, "cv": cv},
        "k_low": _parts.rounded(0.4 * no_growth, 2),
        "k_high": _parts.rounded(2.0 * no_growth, 2),
        "z": Z,
        "trial_k": _parts.rounded(no_growth, 2),
        "future_kill": _parts.rounded(estimates[-3:].mean() * generator.uniform(0.015, 0.03), 2),
        "draft": _draft(generator),
    }
    return data, {"K": capacity, "r": r, "Final abundance over K": final / capacity}


def _draft(generator: Generator) -> dict[str, object]:
    hundredths = np.append(generator.integers(150, 800, len(MODEL_NAMES) - 1), 100)
    return {
        "model": MODEL_NAMES,
        "bayes_factor": _parts.misprinted(generator, hundredths) / 100,
        "probability": (hundredths / hundredths.sum()).round(4),
    }


def _score(estimates: FloatArray, spread: Floats, sizes: FloatArray) -> float:
    return float(-0.5 * np.sum((np.log(estimates / sizes) / spread) ** 2))


def _kill_first(capacity: float, r: float, z: float, kills: FloatArray) -> FloatArray:
    sizes = [capacity]
    for kill in kills:
        left = max(sizes[-1] - kill, 0.0)
        sizes.append(left * (1 + float(net_recruitment(left / capacity, r, z))))
    return np.array(sizes)


def questions(stock: Stock) -> list[Question]:
    return [*_pieces(stock), *_posterior(stock), *_misprint(stock)]


def _pieces(stock: Stock) -> list[Question]:
    kills = stock.kills["kill"].to_numpy(float)
    estimates, cv = stock.surveys["abundance"].to_numpy(float), stock.surveys["cv"].to_numpy()
    spread = log_sd(cv[0])
    as_sigma = "You took the CV itself for σ. Use the square root of ln(1 + CV²)."
    return [
        number(
            "first_sigma",
            "σ of the first survey",
            spread,
            spread=True,
            slips={
                as_sigma: cv[0],
                "You used base-10 logarithms. Use natural ones.": spread / np.sqrt(np.log(10)),
            },
        ),
        number(
            "first_upper",
            "animals",
            lognormal_quantile(estimates[0], cv[0], 1.96),
            "animals",
            slips={
                "That limit is a normal one. Multiply, not add.": estimates[0] * (1 + 1.96 * cv[0])
            },
        ),
        function(
            "trajectory(capacity, r, z, kills)",
            "K, and then the size after each kill",
            trajectory,
            [(stock.trial_k, 0.03, stock.z, kills), (900.0, 0.1, 1.0, np.array([300.0, 0, 120]))],
            "animals",
            slips={"You took the kill before growth. In this model it comes after.": _kill_first},
        ),
        function(
            "log_likelihood(estimates, cvs, sizes)",
            "the log-likelihood, without its constant",
            lambda estimates, cvs, sizes: _score(estimates, log_sd(cvs), sizes),
            [
                (estimates, cv, np.full(len(cv), estimates.mean())),
                (np.array([50.0, 90]), np.array([0.6, 0.1]), np.array([80.0, 70])),
            ],
            slips={
                as_sigma: _score,
                "You divided the residual by σ², and then squared it. Divide it by σ.": (
                    lambda estimates, cvs, sizes: _score(estimates, log_sd(cvs) ** 2, sizes)
                ),
            },
        ),
    ]


def _fit(stock: Stock, model: str) -> Posterior:
    surveys = Series(*(stock.surveys[column] for column in ("year", "abundance", "cv")))
    k_prior = stock.k_low, stock.k_high
    return _surplus.fit(stock.kills["year"], stock.kills["kill"], surveys, k_prior, model)


def _posterior(stock: Stock) -> list[Question]:
    reference, doubled = _fit(stock, "reference"), _fit(stock, "kills_200")
    factor = np.exp(reference.log_evidence - doubled.log_evidence)
    future = reference.project(np.full(HORIZON, stock.future_kill))
    capacity, depletion = np.median(reference["K"]), np.median(reference["depletion"])
    return [
        number(
            "median_k",
            "animals",
            capacity,
            "animals",
            relative=0.025,
            marks=2,
            slips={
                "That is the prior's median. Resample by the likelihood first.": (
                    (stock.k_low + stock.k_high) / 2
                )
            },
        ),
        number("median_depletion", "final size over K", depletion, "fraction", relative=0.04),
        number(
            "chance_slow",
            "the probability that r is below 0.04",
            reference.probability_below("r", EXPECTED_RATE),
            "fraction",
            absolute=0.05,
        ),
        number(
            "bayes_factor",
            "for the reported kills, against doubled ones",
            factor,
            relative=0.15,
            marks=2,
            slips={"That is upside down. Put the reported kills on top.": 1 / factor},
        ),
        number(
            "depletion_if_doubled",
            "the median of final size over K",
            np.median(doubled["depletion"]),
            "fraction",
            relative=0.05,
        ),
        number(
            "chance_of_decline",
            "a probability",
            np.mean(future[:, -1] < future[:, 0]),
            "fraction",
            absolute=0.05,
            marks=2,
        ),
    ]


def _misprint(stock: Stock) -> list[Question]:
    draft = stock.draft
    implied = draft["probability"] / draft["probability"].iloc[-1]
    row = _parts.odd_one_out(draft["bayes_factor"], implied)
    return [
        choice("misprinted_model", "its name, in quotes", draft["model"][row], draft["model"]),
        number("corrected_factor", "its right Bayes factor", implied[row], relative=0.005),
    ]

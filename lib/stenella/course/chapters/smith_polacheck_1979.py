"""A stock with known kills and yearly rates, to be projected back."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from numpy.random import Generator

from stenella.course.chapters import Stock, _parts
from stenella.course.questions import Question, choice, function, number
from stenella.methods.arrays import FloatArray
from stenella.methods.back_projection import History, Model, back_project
from stenella.methods.bias import sensitivity
from stenella.methods.propagation import InputErrors, delta_variance

YEARS, FIRST_YEAR, BIAS = 14, 2011, 0.3

KILL_FIRST = "You put the whole kill at the start of the year. Here it is spread through the year."
KILL_LAST = "You put the whole kill at the end of the year. Here it is spread through the year."


def simulate(generator: Generator) -> _parts.Simulated:
    abundance = _parts.unfished_size(generator)
    shares = _parts.boom_and_decline(generator, YEARS, floor=0.25)
    kills = abundance * generator.uniform(0.8, 1.6) * shares
    rates = np.linspace(0, generator.uniform(0.03, 0.06), YEARS).round(3)
    cv_abundance, cv_kill = generator.integers(20, 41) / 100, generator.integers(15, 41) / 100
    reported = History(
        _parts.rounded(kills * generator.lognormal(0, cv_kill, YEARS)),
        rates,
        _parts.rounded(abundance * generator.lognormal(0, cv_abundance)),
        FIRST_YEAR,
    )
    draft = _parts.misprinted(generator, _parts.rounded(back_project(reported), 4)[:-1])
    years = reported.years[:-1]
    data = {
        "kills": {"year": years, "kill": reported.kills.astype(int), "rate": rates},
        "abundance": int(reported.abundance),
        "cv_abundance": cv_abundance,
        "cv_kill": cv_kill,
        # The last year is left out, as it would give away the first exercise.
        "draft": {"year": years[:-1], "abundance": draft[:-1]},
    }
    return data, {"Earliest size": back_project(History(kills, rates, abundance))[0]}


def _sizes(kills: Any, rates: Any, abundance: float, model: Model = "basic") -> FloatArray:
    return back_project(History(kills, rates, abundance), model)


def _kill_last(kills: FloatArray, rates: FloatArray, abundance: float) -> FloatArray:
    return _sizes(kills / (1 + rates), rates, abundance, "simple")


def questions(stock: Stock) -> list[Question]:
    history = History(stock.kills["kill"], stock.kills["rate"], stock.abundance, FIRST_YEAR)
    return [*_projection(stock, history), *_bias(history), *_variance(stock, history)]


def _projection(stock: Stock, history: History) -> list[Question]:
    given = history.kills, history.rates, history.abundance
    sizes = _sizes(*given)
    row = _parts.odd_one_out(stock.draft["abundance"], sizes[: len(stock.draft)])
    mistakes: dict[str, Callable[..., FloatArray]] = {
        KILL_FIRST: partial(_sizes, model="simple"),
        KILL_LAST: _kill_last,
        "You began with the first year's kill. Going back, the last year comes first.": (
            lambda kills, rates, abundance: _sizes(kills[::-1], rates[::-1], abundance)
        ),
    }
    return [
        number(
            "year_before",
            "animals at the start of the last year of kills",
            sizes[-2],
            "animals",
            absolute=2,
            slips={text: wrong(*given)[-2] for text, wrong in mistakes.items()},
        ),
        function(
            "project_back(kills, rates, abundance)",
            "the size in each year, earliest first",
            _sizes,
            [given, (np.array([300.0, 0, 80]), np.array([0.1, -0.05, 0.2]), 1000.0)],
            "animals",
            slips=mistakes,
        ),
        number("misprinted_year", "the year of the wrong row", history.years[row], "label"),
        number("corrected_size", "animals", sizes[row], "animals"),
    ]


def _bias(history: History) -> list[Question]:
    effects = {
        "kill_effect": sensitivity(history, k=BIAS),
        "abundance_effect": sensitivity(history, n=BIAS),
        "rate_effect": sensitivity(history, r=BIAS),
    }
    return [
        number(
            name,
            "the % change in the earliest size",
            effect,
            "percent",
            absolute=0.02,
            slips={
                "You divided by the changed size. Divide by the original.": effect
                / (1 + effect / 100)
            },
        )
        for name, effect in effects.items()
    ]


def _variance(stock: Stock, history: History) -> list[Question]:
    def se(errors: InputErrors) -> float:
        return float(np.sqrt(delta_variance(history, errors).total[0]))

    apart = InputErrors(stock.cv_abundance, stock.cv_kill, 0.0)
    shared = replace(apart, kill_correlation=1.0)
    earliest = back_project(history)[0]
    after_survey = se(replace(shared, cv_abundance=stock.cv_abundance / 2)) / earliest
    after_observers = se(replace(shared, cv_kill=stock.cv_kill / 2)) / earliest
    added = se(replace(shared, cv_abundance=0.0)) + se(replace(shared, cv_kill=0.0))
    adding = "You added standard errors. For independent errors, add their squares."
    return [
        number(
            "independent_se",
            "the standard error of the earliest size, in animals",
            se(apart),
            "animals",
            marks=2,
            spread=True,
            slips={
                adding: added,
                "That is the CV. Multiply it by the earliest size.": se(apart) / earliest,
                "You summed the kills' effects before squaring. Square each year's.": se(shared),
            },
        ),
        number(
            "shared_se",
            "the same, when the kills share one error",
            se(shared),
            "animals",
            marks=2,
            spread=True,
            slips={
                "That treats the kills as independent. Sum their effects, then square.": se(apart),
                "The survey is still independent of the kills: add those two as squares.": added,
            },
        ),
        number("cv_after_survey", "a fraction", after_survey, "fraction", spread=True),
        number("cv_after_observers", "a fraction", after_observers, "fraction", spread=True),
        choice(
            "better_buy",
            '"survey" or "observers"',
            "survey" if after_survey <= after_observers else "observers",
            ("survey", "observers"),
        ),
    ]

"""A stock with a kill series and one survey, to be back-calculated."""

from collections.abc import Callable

import numpy as np
from numpy.random import Generator

from stenella.course.chapters import Stock, _parts
from stenella.course.questions import Question, choice, function, number
from stenella.methods.arrays import FloatArray
from stenella.methods.backcalc import back_calculate, final_abundance, project, solve_unfished
from stenella.methods.backcalc_draws import draw_inputs
from stenella.methods.backcalc_grid import relative_sizes
from stenella.methods.logistic import Growth, net_recruitment, next_abundance, z_from_mnpl

YEARS, EARLY_YEARS, MISSED, MNPL = 24, 10, 1.5, 0.6
# Not the student's own MNPL, or the draft would give away the unfished size.
DRAFT_MNPL = 0.75
DRAFT_RATES = np.round(np.arange(0.005, 0.06, 0.006), 3)
# Wider than a student's Monte Carlo error, so that the verdict never hangs on a seed.
CLEAR_OF_MNPL = 0.04
VERDICTS = ("depleted", "not depleted", "cannot tell")

KILL_FIRST = "You took the whole kill before breeding. Here half of its victims breed first."
KILL_LAST = (
    "You took the whole kill after breeding. Here half of its victims die before they breed."
)


def simulate(generator: Generator) -> _parts.Simulated:
    while True:
        data, truth = _candidate(generator)
        if np.abs(_limits(Stock(data), draws=4000) - MNPL).min() > CLEAR_OF_MNPL:
            return data, truth


def _candidate(generator: Generator) -> _parts.Simulated:
    unfished = _parts.unfished_size(generator)
    growth = Growth(generator.integers(25, 51) / 1000, MNPL)
    kills, final = _parts.depleting_kills(
        generator, YEARS, unfished, (0.3, 0.55), lambda kills: project(unfished, kills, growth)[-1]
    )
    abundance_cv, kill_cv = generator.integers(12, 23, 2) / 100
    reported = _parts.rounded(kills * generator.lognormal(0, kill_cv))
    abundance = _parts.rounded(final * generator.lognormal(0, abundance_cv), 4)

    schools, mean_size = generator.integers(90, 220), generator.integers(60, 140)
    f0, effort = generator.integers(250, 450) / 1000, 100 * generator.integers(150, 400)
    inshore_density = schools * f0 * mean_size / (2 * effort)
    draft = _draft_sizes(reported, abundance)
    data = {
        "kills": {"year": 2001 + np.arange(YEARS), "kill": reported},
        "kill_cv": kill_cv,
        "abundance": abundance,
        "abundance_cv": abundance_cv,
        "r_max": growth.r_max,
        "mnpl": MNPL,
        "z": round(growth.z, 6),
        "trial_size": _parts.rounded(1.7 * abundance, 2),
        "schools": schools,
        "mean_size": mean_size,
        "f0": f0,
        "effort": effort,
        "area": _parts.rounded(abundance * generator.uniform(0.5, 0.7) / inshore_density),
        "draft": {
            "r_max": DRAFT_RATES,
            "unfished": _parts.misprinted(generator, _parts.rounded(draft, 4)),
        },
    }
    return data, {"Unfished size": unfished, "Relative size": final / unfished}


def _draft_sizes(kills: FloatArray, abundance: float) -> FloatArray:
    by_rate = np.tile(kills[:, None], len(DRAFT_RATES)).astype(float)
    return solve_unfished(by_rate, abundance, DRAFT_RATES, z_from_mnpl(DRAFT_MNPL, DRAFT_RATES))


def _limits(stock: Stock, draws: int = 20_000, shared: bool = True) -> FloatArray:
    inputs = stock.kills["kill"], stock.kill_cv, stock.abundance, stock.abundance_cv
    drawn = draw_inputs(*inputs, shared=shared, draws=draws)
    return np.percentile(relative_sizes(drawn, Growth(stock.r_max, stock.mnpl)), [2.5, 97.5])


def _final_size(unfished: float, kills: FloatArray, r_max: float, z: float) -> FloatArray:
    return final_abundance(np.array(unfished), kills, r_max, z)


def _mistimed(killed_first: float) -> Callable[..., float]:
    """The model as it runs when that share of each kill is taken before breeding."""

    def final_size(unfished: float, kills: FloatArray, r_max: float, z: float) -> float:
        size = unfished
        for kill in kills:
            rate = float(net_recruitment(size / unfished, r_max, z))
            size += rate * (size - killed_first * kill) - kill
        return size

    return final_size


def questions(stock: Stock) -> list[Question]:
    return [*_by_hand(stock), *_model(stock), *_judgement(stock)]


def _by_hand(stock: Stock) -> list[Question]:
    inshore = stock.schools * stock.f0 * stock.mean_size * stock.area / (2 * stock.effort)
    size, kill = stock.abundance, stock.kills["kill"].iloc[-1]
    rate = net_recruitment(size / stock.trial_size, stock.r_max, stock.z)
    return [
        number(
            "inshore_abundance",
            "animals in the inshore stratum",
            inshore,
            "animals",
            slips={
                "The ship looks to both sides, so divide by twice the effort.": 2 * inshore,
                "That counts schools. Multiply by their mean size.": inshore / stock.mean_size,
                "You divided by f(0), which is already one over a width.": inshore / stock.f0**2,
            },
        ),
        number(
            "next_size",
            "animals a year after the survey",
            next_abundance(size, kill, rate),
            "animals",
            absolute=2,
            slips={
                KILL_FIRST: (size - kill) * (1 + rate),
                KILL_LAST: size * (1 + rate) - kill,
                "You used the maximum rate. Crowding lowers it: work out R first.": next_abundance(
                    size, kill, stock.r_max
                ),
            },
        ),
    ]


def _model(stock: Stock) -> list[Question]:
    kills, growth = stock.kills["kill"].to_numpy(float), Growth(stock.r_max, stock.mnpl)
    best, summed = back_calculate(kills, stock.abundance, growth), stock.abundance + kills.sum()
    lower, upper = _limits(stock)
    no_growth = "That adds the kills to the abundance, as if none of the dead had been replaced."
    return [
        function(
            "final_size(unfished, kills, r_max, z)",
            "animals left after the last kill",
            _final_size,
            [(summed, kills, stock.r_max, stock.z), (9000.0, np.array([900.0, 0, 2500]), 0.1, 1.0)],
            "animals",
            slips={KILL_FIRST: _mistimed(1.0), KILL_LAST: _mistimed(0.0)},
        ),
        number(
            "unfished_size",
            "animals before the fishery",
            best.historical_abundance,
            "animals",
            marks=2,
            slips={no_growth: summed},
        ),
        number(
            "relative_size",
            "the abundance over the unfished size",
            best.relative_size,
            "fraction",
            slips={
                no_growth: stock.abundance / summed,
                "That is the share lost. Give the share that is left.": 1 - best.relative_size,
            },
        ),
        number("lower_limit", "of the relative size", lower, "fraction", absolute=0.02),
        number("upper_limit", "of the relative size", upper, "fraction", absolute=0.02),
        choice(
            "verdict",
            "what the limits allow you to say",
            VERDICTS[0 if upper < stock.mnpl else 1 if lower > stock.mnpl else 2],
            VERDICTS,
        ),
    ]


def _judgement(stock: Stock) -> list[Question]:
    kills, growth = stock.kills["kill"].to_numpy(float), Growth(stock.r_max, stock.mnpl)

    def relative(factor: FloatArray | float) -> float:
        return back_calculate(kills * factor, stock.abundance, growth).relative_size

    sizes = _draft_sizes(kills, stock.abundance)
    row = _parts.odd_one_out(stock.draft["unfished"], sizes)
    rate = net_recruitment(relative(1.0), stock.r_max, stock.z)
    return [
        number("misprinted_rate", "the r_max of the wrong row", DRAFT_RATES[row], "label"),
        number("corrected_size", "animals", sizes[row], "animals", relative=0.002),
        number(
            "relative_if_missed",
            "the relative size with the higher early kills",
            relative(np.where(np.arange(YEARS) < EARLY_YEARS, MISSED, 1.0)),
            "fraction",
            marks=2,
            slips={"You raised every kill. Raise only the first ten.": relative(MISSED)},
        ),
        number(
            "replacement_kill",
            "animals a year",
            rate * stock.abundance / (1 + rate / 2),
            "animals",
            marks=2,
            slips={
                "That is R N. Half of the victims never breed, so fewer can be spared.": rate
                * stock.abundance
            },
        ),
    ]

"""A species with its own life history, stable until a fishery adds to its deaths."""

from dataclasses import replace

import numpy as np
from numpy.random import Generator
from scipy.optimize import brentq, minimize_scalar

from stenella.course.chapters import Stock, _parts
from stenella.course.questions import Question, choice, function, number
from stenella.methods.arrays import FloatArray, Floats
from stenella.methods.leslie import AgeModel, LifeHistory, VitalRates, halving_time, next_year
from stenella.methods.leslie.rates import FEMALE_SHARE, survival

SILER = ("alpha_j", "beta_j", "alpha_a", "alpha_s", "beta_s")
FIRST_IMMATURE, FIRST_ADULT, TARGET_LEVEL = 3, 8, 0.6


def simulate(generator: Generator) -> _parts.Simulated:
    life = _stable_life_history(generator)
    model = AgeModel(life)
    rates = model.natural_rates()
    draft = np.array([getattr(life, name) for name in SILER])
    wrong = generator.integers(len(SILER))
    draft[wrong] = float(f"{draft[wrong] * generator.choice([0.6, 0.75, 1.3, 1.5]):.3g}")
    boost = round(generator.uniform(1.5, 1.9), 2)
    capacity = _growth(rates.survival, boost * rates.fecundity)
    females = _parts.unfished_size(generator) / 10 * model.unfished_structure()
    data = {
        "ages": {
            "age": np.arange(life.longevity),
            "survival": rates.survival.round(5),
            "fecundity": rates.fecundity.round(5),
            "females": females.round().astype(int),
        },
        "fr_max": life.fr_max,
        "ci": life.ci,
        "plp": life.plp,
        "mortality": round(capacity * generator.uniform(0.4, 0.85), 4),
        "boost": boost,
        "z": generator.choice([1.0, 1.5, 2.4]),
        "draft": {"parameter": SILER, "value": draft},
    }
    return data, {name: getattr(life, name) for name in SILER}


def _stable_life_history(generator: Generator) -> LifeHistory:
    """A dolphin's, with the constant risk of death at which it just replaces itself."""

    def drawn(low: float, high: float) -> float:
        return float(f"{generator.uniform(low, high):.3g}")

    life = LifeHistory(
        fr_max=round(drawn(0.88, 0.98), 2),
        ci=round(drawn(2.4, 3.0), 1),
        plp=round(drawn(0.05, 0.25), 2),
        afc=drawn(8.5, 10.0),
        phi_j=30.0,
        phi_a=drawn(0.8, 1.2),
        phi_s=36.0,
        ars=drawn(27, 30),
        alpha_j=drawn(10, 15),
        beta_j=drawn(35, 55),
        alpha_a=0.0,
        alpha_s=drawn(0.005, 0.012),
        beta_s=drawn(7.0, 8.0),
        longevity=int(generator.integers(31, 37)),
    )
    risk = brentq(lambda a: AgeModel(replace(life, alpha_a=a)).rates().growth_rate(), 0, 10)
    return replace(life, alpha_a=round(risk, 3))


def _growth(survival: FloatArray, fecundity: FloatArray) -> float:
    return float(VitalRates(survival, fecundity).growth_rate())


def _one_year(females: FloatArray, survival: FloatArray, fecundity: FloatArray) -> FloatArray:
    return next_year(females, VitalRates(survival, fecundity))


def questions(stock: Stock) -> list[Question]:
    natural = VitalRates(stock.ages["survival"].to_numpy(), stock.ages["fecundity"].to_numpy())
    return [*_matrix(stock, natural), *_misprint(stock, natural), *_fishery(stock, natural)]


def _matrix(stock: Stock, natural: VitalRates) -> list[Question]:
    rates = natural.survival, natural.fecundity
    small = np.array([0.5, 0.8, 0.3]), np.array([0.0, 1.2, 0.9])
    calves = stock.fr_max / (stock.ci - stock.plp)
    return [
        number(
            "prime_fecundity",
            "daughters a year",
            FEMALE_SHARE * calves,
            slips={"That counts calves of both sexes. The model has only females.": calves},
        ),
        function(
            "one_year(females, survival, fecundity)",
            "the females of each age, a year later",
            _one_year,
            [(stock.ages["females"].to_numpy(float), *rates), (np.array([70.0, 20, 10]), *small)],
            slips={
                "You let only the survivors breed. Here fecundity needs no survival term.": (
                    lambda n, s, f: _one_year(n, s, s * f)
                ),
                "You used the survival of the age they reach. Use that of the age they leave.": (
                    lambda n, s, f: _one_year(n, np.roll(s, -1), f)
                ),
            },
        ),
        function(
            "growth_rate(survival, fecundity)",
            "the long-run yearly growth, as a fraction",
            _growth,
            [(natural.survival, stock.boost * natural.fecundity), small],
            "fraction",
            slips={
                "That is λ. Take 1 from it.": lambda s, f: 1 + _growth(s, f),
                "That is the logarithm of λ. Give λ - 1.": lambda s, f: np.log1p(_growth(s, f)),
            },
        ),
    ]


def _misprint(stock: Stock, natural: VitalRates) -> list[Question]:
    printed = dict(zip(stock.draft["parameter"], stock.draft["value"], strict=True))

    def refit(name: str) -> tuple[float, str, float]:
        def misfit(value: float) -> float:
            curve = survival({**printed, name: value}, len(natural.survival))
            return float(np.sum((curve - natural.survival) ** 2))

        bounds = printed[name] / 2, 2 * printed[name]
        best = minimize_scalar(misfit, bounds=bounds, options={"xatol": 1e-7})
        return best.fun, name, best.x

    _, name, value = min(map(refit, SILER))
    return [
        choice("misprinted_parameter", "its name, in quotes", name, SILER),
        number("corrected_value", "its right value", value, relative=0.02, marks=2),
    ]


def _fishery(stock: Stock, natural: VitalRates) -> list[Question]:
    age, females = stock.ages["age"].to_numpy(), stock.ages["females"].to_numpy(float)

    def growth(mortality: Floats, level: float = 1.0) -> float:
        boost = 1 + (stock.boost - 1) * (1 - level**stock.z)
        return _growth(natural.with_mortality(mortality).survival, boost * natural.fecundity)

    def aimed_at(name: str, group: np.ndarray) -> Question:
        mortality = stock.mortality * group
        return number(
            name,
            "yearly growth, as a fraction",
            growth(mortality * females.sum() / females[group].sum()),
            "fraction",
            relative=0.01,
            slips={"That takes fewer animals. Raise the group's rate to match.": growth(mortality)},
        )

    fished = growth(stock.mortality)
    return [
        number(
            "fished_growth",
            "yearly growth, as a fraction",
            fished,
            "fraction",
            relative=0.005,
            slips={
                "That is λ. Take 1 from it.": 1 + fished,
                "You took the mortality from survival. Multiply survival by 1 - m.": _growth(
                    natural.survival - stock.mortality, natural.fecundity
                ),
            },
        ),
        number("halving_years", "years", halving_time(fished), absolute=1),
        aimed_at("growth_if_immature", (age >= FIRST_IMMATURE) & (age < FIRST_ADULT)),
        aimed_at("growth_if_adult", age >= FIRST_ADULT),
        number(
            "settled_level",
            "a fraction of carrying capacity",
            brentq(lambda level: growth(stock.mortality, level), 0, 1),
            "fraction",
            absolute=0.003,
            marks=2,
        ),
        number(
            "safe_mortality",
            "a fraction a year",
            brentq(growth, 0, 0.5, args=(TARGET_LEVEL,)),
            "fraction",
            relative=0.005,
        ),
    ]

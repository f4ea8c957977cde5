"""The `leslie` analysis: its parameters, results and example."""

from typing import Any

import pandas as pd

from stenella.errors import InputError
from stenella.inputs.parameter_file import parse_value
from stenella.methods.leslie.model import CAN_RESPOND, HIGHEST_Z
from stenella.papers.analysis import Analysis, Example, Parameter, stock_parameter
from stenella.papers.goujon_gascuel import data
from stenella.papers.goujon_gascuel.stock import load_stocks
from stenella.papers.values import Choice, File, ListOf, Number

_NAME = Choice(CAN_RESPOND)
_SHAPE = Number(above=0, at_most=HIGHEST_Z)


def _responding(name: str, value: Any) -> tuple[str, ...]:
    if isinstance(value, str) and value.strip().lower() == "none":
        return ()
    names = ListOf(_NAME, may_be_empty=True)(name, value)
    if repeated := [each for each in names if names.count(each) > 1]:
        raise InputError(f"{name} lists {repeated[0]} twice. Name each parameter once.")
    return names


def _z(name: str, value: Any) -> float | tuple[float, ...] | dict[str, float]:
    if isinstance(value, str) and value.lstrip().startswith("{"):
        value = parse_value(value)
    if isinstance(value, dict):
        return {
            _NAME(f"A name in {name}", k): _SHAPE(f"{name} for {k}", v) for k, v in value.items()
        }
    if isinstance(value, list | tuple) or str(value).lstrip().startswith("["):
        return ListOf(_SHAPE)(name, value)
    return _SHAPE(name, value)


def _examples() -> dict[str, Example]:
    """An invented porpoise, with fr_max chosen to make it stable."""
    rows = [
        ("fr_max", 0.984, None),
        ("ci", 1.6, None),
        ("plp", 0.2, 0.5),
        ("afc", 5, 4),
        ("phi_j", 35, None),
        ("phi_a", 0.5, None),
        ("phi_s", 30, None),
        ("ars", 19, None),
        ("alpha_j", 14, 8),
        ("beta_j", 30, None),
        ("alpha_a", 2, 1.5),
        ("alpha_s", 0.03, None),
        ("beta_s", 6.5, None),
        ("longevity", 22, None),
    ]
    life = pd.DataFrame(rows, columns=["parameter", "value", "limit"])
    by_age = pd.DataFrame({"age": ["0 to 1", "2 to 4", "5+"], "mortality": [0.04, 0.03, 0.015]})
    values = {"stock": "Simulated porpoise", "z": 2.4}
    return {"example": Example({"life_history": life, "mortality": by_age}, values)}


ANALYSIS = Analysis(
    name="leslie",
    summary="whether an age-structured population can make up for bycatch (Goujon and Gascuel)",
    parameters=(
        Parameter(
            "life_history",
            "table of the reproduction and survival parameters, and their limits",
            File(),
            paper=data.life_history_file("striped"),
        ),
        Parameter(
            "mortality",
            "the share killed each year: a number, or a table by age",
            File(or_number=Number(at_least=0, at_most=1, fraction=True)),
            unit="fraction a year",
            paper=data.POOLED["striped"],
            required=True,
        ),
        Parameter(
            "responding",
            "the parameters that respond to density; if left out, all with a limit; [] for none",
            _responding,
        ),
        Parameter(
            "z",
            "the shape of the response: one for all, or by name, as in {afc: 2.4, plp: 1}",
            _z,
            default=1.0,
        ),
        stock_parameter(data.SPECIES["striped"]),
    ),
    data_parameters=("life_history",),
    load=load_stocks,
    results={
        "growth_rate_unfished": "λ - 1 at carrying capacity, with no added mortality",
        "growth_rate": "λ - 1 with the added mortality and no compensation",
        "halving_time": "the years in which that rate halves the population; null if it does not",
        "generation_time": "ln R0 / ln λ, unfished (years)",
        "capacity.NAME": "λ - 1 with this parameter alone at its limit, for each that has one",
        "combined_capacity": "λ - 1 with all the responding parameters at their limits",
        "fate": "settles; or, with no equilibrium, declines or grows",
        "equilibrium_level": "Ne/K, at which λ = 1; null if there is no equilibrium",
        "years_to_equilibrium": "years until the change stays below 0.1% a year; null if not seen",
        "mnpl": "the model's own maximum net productivity level; null if it has none",
    },
    examples=_examples,
)

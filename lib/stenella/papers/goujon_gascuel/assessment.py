"""The scenarios that the `leslie` analysis runs, and the results that it saves."""

from dataclasses import replace
from typing import Any

from stenella.errors import warn
from stenella.methods.arrays import FloatArray
from stenella.methods.leslie import AgeModel, Response, project
from stenella.methods.leslie.sweeps import Outcome, outcomes, over_limits, over_z
from stenella.papers.goujon_gascuel import data
from stenella.papers.goujon_gascuel.stock import Stock

# A level this little above K is rounding in the life history, not a trend.
SLIGHTLY_ABOVE_K = 1.01


def main_outcomes(stocks: list[Stock]) -> list[Outcome]:
    """What becomes of each stock, with a warning where the answer is no ordinary equilibrium."""
    found = outcomes([stock.model for stock in stocks])
    for place, (stock, outcome) in enumerate(zip(stocks, found, strict=True)):
        if outcome.equilibrium.level is None and stock.is_undisturbed(stock.model):
            at_k = replace(outcome.equilibrium, fate="settles", level=1.0, years=0)
            found[place] = replace(outcome, equilibrium=at_k)
    for each in (outcome.equilibrium for outcome in found):
        if each.level is None:
            warn(f"There is no equilibrium: the population {each.fate} at every level.")
            continue
        if each.years is None:
            warn(
                f"The simulation has not settled on the equilibrium in {len(each.trajectory) - 1} "
                "years. It is either very slow, or swings round it, as it can with a high z."
            )
        if each.level > SLIGHTLY_ABOVE_K:
            warn(
                f"The equilibrium is {each.level:.0%} of K. It rests on carrying the responses on "
                "past carrying capacity, where the life history says nothing."
            )
    return found


def uncompensated(stock: Stock, years: int) -> FloatArray:
    return project([replace(stock.model, responses=())], years)[0]


def single_responses(stock: Stock, as_published: bool) -> list[AgeModel]:
    """Each responding parameter alone, at each z. The paper does this at a lower mortality."""
    if not as_published:
        return over_z(stock.model, data.Z_VALUES)
    lighter = stock.under(data.TABLE_5_MORTALITY)
    as_run = replace(lighter, responses=[Response("plp", data.TABLE_5_PLP_LIMIT)])
    return over_z(lighter, data.Z_VALUES) + over_z(as_run, data.Z_VALUES)


def limit_sweeps(stocks: list[Stock], as_published: bool) -> dict[str, list[AgeModel]]:
    """For each stock, one parameter over its range: the paper's choice, or else the strongest."""
    if not stocks[-1].model.responses:
        return {}
    if as_published:
        swept = list(data.FIGURE_2_PARAMETER.values())
    else:
        swept = [_strongest(stock) for stock in stocks]
    return {
        stock.name: over_limits(stock.model, name, stock.limits[name])
        for stock, name in zip(stocks, swept, strict=True)
        if stock.limits[name] != getattr(stock.life, name)
    }


def _strongest(stock: Stock) -> str:
    responding = [response.parameter for response in stock.model.responses]
    return max(responding, key=lambda name: stock.capacities[name,])


def summarise(stock: Stock, outcome: Outcome) -> dict[str, Any]:
    growth = float(stock.model.rates().growth_rate())
    return {
        "growth_rate_unfished": stock.growth_unfished,
        "growth_rate": growth,
        "halving_time": stock.years_to_halve(stock.model),
        "generation_time": stock.demography.generation_time,
        "capacity": {name: stock.capacities[name,] for name in stock.limits},
        "combined_capacity": float(stock.model.natural_rates(0.0).growth_rate()),
        "fate": outcome.equilibrium.fate,
        "equilibrium_level": outcome.equilibrium.level,
        "years_to_equilibrium": outcome.equilibrium.years,
        "mnpl": outcome.mnpl,
    }

"""Back-calculation with ages, to measure what a model without them misses."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

import numpy as np
from scipy.optimize import brentq

from stenella.errors import InputError
from stenella.methods.arrays import FloatArray
from stenella.methods.demography import analyse_matrix
from stenella.methods.leslie import AgeModel, LifeHistory, Response, mnpl, next_year
from stenella.methods.logistic import Growth

Z_RANGE = (0.5, 20.0)

# From an unfished size and the kills to the abundance in each year.
Projector = Callable[[float, FloatArray], FloatArray]


def matched_model(life: LifeHistory, limits: Mapping[str, float], growth: Growth) -> AgeModel:
    """An age model that is stable at K, and has the maximum growth rate and MNPL of `growth`.

    Fecundity is scaled to make it stable. Every parameter in `limits` then goes the same share of
    the way to its limit, with the same z.
    """
    rates = AgeModel(life).natural_rates()
    stable = replace(life, fr_max=life.fr_max / float(rates.survivorship() @ rates.fecundity))

    def model(share: float, z: float = 1.0) -> AgeModel:
        reached = {n: (1 - share) * getattr(stable, n) + share * at for n, at in limits.items()}
        return AgeModel(stable, [Response(name, limit, z) for name, limit in reached.items()])

    def fastest(share: float) -> float:
        return float(model(share).natural_rates(0.0).growth_rate())

    if not 0 < growth.r_max <= fastest(1.0):
        raise InputError(
            f"With {', '.join(limits)} responding, the maximum growth rate must be above 0 and at "
            f"most {fastest(1.0):.3f}, but it is {growth.r_max:g}."
        )
    share = brentq(lambda share: fastest(share) - growth.r_max, 0.0, 1.0)
    z = brentq(lambda z: (mnpl(model(share, z)) or 0.0) - growth.mnpl, *Z_RANGE, xtol=1e-3)
    return model(share, z)


def reproductive_value(model: AgeModel) -> FloatArray:
    """Each age's worth to future numbers at K, with the unfished stock's mean as 1."""
    value = analyse_matrix(model.natural_rates().matrix()).reproductive_value
    return value / (value @ model.unfished_structure())


@dataclass(frozen=True, eq=False)
class AgedStock:
    """An age model under known kills. `risk` is each age's relative chance of being killed."""

    model: AgeModel
    risk: FloatArray

    @property
    def worth_of_kill(self) -> float:
        """The mean reproductive value of the first animals killed, over that of the stock."""
        at_risk = self.risk * self.model.unfished_structure()
        return float(np.average(reproductive_value(self.model), weights=at_risk))

    def project(self, unfished: float, kills: FloatArray) -> FloatArray:
        """The abundance at the start of each year of kills, and after the last.

        Half of a year's kill comes before the births and half after. If no rate depended on age,
        that would be eq. 3 of Wade (1993). The sexes are alike.
        """
        numbers, risk = unfished * self.model.unfished_structure(), self.risk
        path = [unfished]
        for kill in kills:
            rates = self.model.natural_rates(path[-1] / unfished)
            numbers = _take(next_year(_take(numbers, kill / 2, risk), rates), kill / 2, risk)
            path.append(float(numbers.sum()))
        return np.array(path)

    def back_calculate(self, kills: FloatArray, abundance: float) -> FloatArray:
        """The path from the unfished size that leads through `kills` to `abundance`."""
        return path_through(self.project, kills, abundance, lambda path: path[-1])


def path_through(
    project: Projector, kills: FloatArray, abundance: float, measure: Callable[[FloatArray], float]
) -> FloatArray:
    """The path of any model whose `measure`, which rises with the stock, equals `abundance`."""
    bracket = abundance / 2, 3 * (abundance + kills.sum())
    unfished = brentq(lambda size: measure(project(size, kills)) - abundance, *bracket, rtol=1e-8)
    path = project(unfished, kills)
    if abs(measure(path) / abundance - 1) > 1e-4:
        raise InputError(
            f"No unfished size leads to {abundance:,.0f} animals: a stock so small runs out of the "
            "ages at risk. Spread the risk over more ages."
        )
    return path


def _take(numbers: FloatArray, kill: float, risk: FloatArray) -> FloatArray:
    """What is left after a kill. A stock that cannot supply it at these risks is lost."""
    exposed = float(risk @ numbers)
    if kill * risk.max() >= exposed:
        return np.zeros_like(numbers)
    return numbers * (1.0 - kill * risk / exposed)

"""Families of models solved and simulated together: over limits, over z, over sets of responses."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from stenella.methods.leslie.compensation import mnpl_levels, parameter_sets, with_only
from stenella.methods.leslie.equilibrium import Equilibrium, solve_and_simulate
from stenella.methods.leslie.model import AgeModel, Response

# The paper's three shapes, and the top of the range that it allows.
SWEPT_Z = (1.0, 2.4, 5.0, 12.0)
SWEPT_LIMITS = 40
# The paper counts a population below this level as lost.
EXTINCTION_LEVEL = 0.2


@dataclass(frozen=True, eq=False)
class Outcome:
    """A model, what becomes of it, and its own MNPL."""

    model: AgeModel
    equilibrium: Equilibrium
    mnpl: float | None

    @property
    def responding(self) -> tuple[str, ...]:
        return tuple(response.parameter for response in self.model.responses)

    @property
    def above_mnpl(self) -> bool:
        level = self.equilibrium.level
        return level is not None and self.mnpl is not None and level > self.mnpl


def outcomes(models: Sequence[AgeModel], years: int = 500) -> list[Outcome]:
    peaks = [None if np.isnan(peak) else peak for peak in mnpl_levels(models).tolist()]
    return list(map(Outcome, models, solve_and_simulate(models, years), peaks))


def over_limits(model: AgeModel, parameter: str, limit: float) -> list[AgeModel]:
    """One parameter responds, for each z and each p0 from its value at K to `limit` (Figure 2)."""
    limits = np.linspace(getattr(model.life_history, parameter), limit, SWEPT_LIMITS + 1)[1:]
    return [
        replace(model, responses=[Response(parameter, p0, z)])
        for z in SWEPT_Z
        for p0 in limits.tolist()
    ]


def over_z(model: AgeModel, z_values: Sequence[float]) -> list[AgeModel]:
    """Each of the model's responses alone, at each z (Table 5)."""
    return [
        replace(model, responses=[replace(response, z=z)])
        for response in model.responses
        for z in z_values
    ]


def over_sets(model: AgeModel) -> list[AgeModel]:
    """Every set of the model's responses (Figure 3)."""
    names = [response.parameter for response in model.responses]
    return [with_only(model, chosen) for chosen in parameter_sets(names)]


def counts_calves_twice(names: Sequence[str]) -> bool:
    """Whether a set has both of Siler's juvenile parameters, which are two ways to one end."""
    return {"alpha_j", "beta_j"} <= set(names)

"""A life history, the parameters that respond to density (eq. 8), and the added mortality."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from stenella.errors import InputError, suggest
from stenella.methods.arrays import FloatArray, Floats
from stenella.methods.leslie.life_history import (
    HIGHEST_BETA_S,
    MEANINGS,
    LifeHistory,
    ParameterError,
    check_decline,
)
from stenella.methods.leslie.rates import VitalRates, vital_rates

CAN_RESPOND = tuple(name for name in MEANINGS if name != "longevity")
HIGHEST_Z = 100.0

# For each responding parameter, its limit and its z.
Shapes = Mapping[str, tuple[Floats, Floats]]


@dataclass(frozen=True)
class Response:
    """One parameter's response to density: ``p = p_K + (limit - p_K)(1 - (N/K)^z)`` (eq. 8).

    Attributes
    ----------
    parameter
        A field of `LifeHistory`, other than ``longevity``.
    limit
        Its value as the population nears zero.
    z
        1 for a straight line. A higher z packs the change closer to carrying capacity.
    """

    parameter: str
    limit: float
    z: float = 1.0

    def __post_init__(self) -> None:
        if self.parameter not in CAN_RESPOND:
            raise ParameterError(
                f"'{self.parameter}' is not a parameter that can respond to density. "
                + suggest(str(self.parameter), CAN_RESPOND),
                self.parameter,
            )
        if not 0 < self.z <= HIGHEST_Z:
            raise InputError(
                f"z for {self.parameter} is {self.z:g}, but it must be above 0 and at most "
                f"{HIGHEST_Z:g}. Values from 1 to 12 are usual."
            )


@dataclass(frozen=True, eq=False)
class AgeModel:
    """A population to project or to solve. Its size is measured as a level, N/K.

    Attributes
    ----------
    life_history
        The parameters at carrying capacity.
    responses
        Those that change with density.
    mortality
        The share of each year's natural survivors that is killed: one number, or one for each age.
    """

    life_history: LifeHistory
    responses: Sequence[Response] = ()
    mortality: Floats = 0.0

    def __post_init__(self) -> None:
        object.__setattr__(self, "responses", tuple(self.responses))
        by_age = _mortality_by_age(self.mortality, self.life_history.longevity)
        object.__setattr__(self, "mortality", by_age)
        names = [response.parameter for response in self.responses]
        for response in self.responses:
            if names.count(response.parameter) > 1:
                raise InputError(f"{response.parameter} is given more than one response.")
            check_limit(self.life_history, response.parameter, response.limit)
        at_limits = {**vars(self.life_history), **self.parameters(0.0)}
        if at_limits["plp"] >= at_limits["ci"]:
            raise InputError("The limit of ci must exceed that of plp, or births are negative.")

    def parameters(self, level: float) -> dict[str, float]:
        """The value of each responding parameter at this level."""
        values = respond(self.life_history, self._shapes(), np.asarray(level, dtype=float))
        return {name: value.item() for name, value in values.items()}

    def natural_rates(self, level: ArrayLike = 1.0) -> VitalRates:
        """The rates before any added mortality, with shape ``(*level.shape, longevity)``."""
        return _full_rates(self.life_history, self._shapes(), np.asarray(level, dtype=float))

    def rates(self, level: ArrayLike = 1.0) -> VitalRates:
        """The rates with the added mortality. At level 1 they are those of no compensation."""
        return self.natural_rates(level).with_mortality(self.mortality)

    def unfished_structure(self) -> FloatArray:
        """The share of each age at the start: in proportion to survivorship, and summing to 1."""
        survivorship = self.natural_rates().survivorship()
        return survivorship / survivorship.sum()

    def _shapes(self) -> Shapes:
        return {each.parameter: (each.limit, each.z) for each in self.responses}


class ModelStack:
    """Models of one life history as arrays, a row each, so that they are computed together."""

    def __init__(self, models: Sequence[AgeModel]) -> None:
        self.life = models[0].life_history
        self.mortality = np.array([model.mortality for model in models])
        self._shapes: dict[str, tuple[FloatArray, FloatArray]] = {}
        for row, model in enumerate(models):
            for response in model.responses:
                name = response.parameter
                if name not in self._shapes:
                    # A row in which the parameter does not respond has its own value as limit.
                    own = np.full((len(models), 1), float(getattr(self.life, name)))
                    self._shapes[name] = own, np.ones_like(own)
                self._shapes[name][0][row], self._shapes[name][1][row] = response.limit, response.z

    def rates(self, level: FloatArray, rows: np.ndarray | slice = slice(None)) -> VitalRates:
        """The rates of the chosen rows, each at its own level, with the added mortality."""
        shapes = {name: (limit[rows], z[rows]) for name, (limit, z) in self._shapes.items()}
        natural = vital_rates(self.life, respond(self.life, shapes, level))
        return natural.with_mortality(self.mortality[rows])

    def growth_rate(self, level: FloatArray, rows: np.ndarray) -> FloatArray:
        """λ - 1 of the chosen rows, in the form that SciPy's elementwise solvers call."""
        return self.rates(level, rows.astype(int)).growth_rate()


def by_life_history(models: Sequence[AgeModel]) -> list[tuple[list[int], ModelStack]]:
    """The models in as few stacks as can be, each with the places that its rows came from."""
    places: dict[LifeHistory, list[int]] = {}
    for place, model in enumerate(models):
        places.setdefault(model.life_history, []).append(place)
    return [(rows, ModelStack([models[row] for row in rows])) for rows in places.values()]


def respond(life: LifeHistory, shapes: Shapes, level: FloatArray) -> dict[str, FloatArray]:
    """Eq. 8 for each parameter. Above K it carries on until a parameter meets its bound."""
    # Past this level nothing changes any more, and level^z would overflow.
    crowding = np.minimum(level, 1e3)[..., None]
    values = {}
    for name, (limit, z) in shapes.items():
        at_k = getattr(life, name)
        value = at_k + (limit - at_k) * (1.0 - crowding**z)
        values[name] = np.clip(value, 0.0, HIGHEST_BETA_S if name == "beta_s" else math.inf)
    return values


def _full_rates(life: LifeHistory, shapes: Shapes, level: FloatArray) -> VitalRates:
    if not np.all(level >= 0):
        raise InputError("A population's level, N/K, must be a number from zero up.")
    rates = vital_rates(life, respond(life, shapes, level))
    ones = np.ones((*level.shape, life.longevity))
    return VitalRates(rates.survival * ones, rates.fecundity * ones)


def check_limit(life: LifeHistory, name: str, limit: float) -> None:
    """Refuse a limit that the parameter cannot take."""
    try:
        # An earlier afc leaves the knee alone, so it cannot steepen the decline.
        replace(life, **{"phi_a": 0.0, name: limit})  # type: ignore[arg-type]
        if name == "phi_a":
            check_decline(limit, life)
    except ParameterError as error:
        raise ParameterError(f"At the limit of {name}: {error}", name) from None


def _mortality_by_age(mortality: ArrayLike, longevity: int) -> FloatArray:
    rates = np.array(mortality, dtype=float)
    if rates.shape not in {(), (longevity,)}:
        raise InputError(
            f"mortality has {rates.size} values, but it needs one, or one for each of the "
            f"{longevity} ages from 0 to {longevity - 1}."
        )
    for rate in rates.flat:
        check_mortality(rate)
    return np.broadcast_to(rates, (longevity,))


def check_mortality(rate: float) -> None:
    """Refuse an added mortality that is not a fraction."""
    if not 0 <= rate <= 1:
        hint = f" For {rate:g}% a year, write {rate / 100:g}." if 1 < rate <= 100 else ""
        raise InputError(
            f"mortality is {rate:g}, but it is the share killed each year, from 0 to 1.{hint}"
        )

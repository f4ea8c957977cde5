"""The fourteen numbers that describe a species, and the values that they can take."""

import math
from dataclasses import dataclass, fields
from numbers import Real

from stenella.errors import InputError

# The adult decline in fecundity starts at this multiple of the age at first calving.
KNEE_IN_AFC = 1.5
HIGHEST_LONGEVITY = 300
# Beyond this, exp(beta_s) overflows.
HIGHEST_BETA_S = 500.0

MEANINGS = {
    "fr_max": "maximum fecundity, calves per female",
    "ci": "calving interval, years",
    "plp": "share of females both lactating and pregnant",
    "afc": "age at first calving, years",
    "phi_j": "steepness of maturation",
    "phi_a": "slope of the adult decline in fecundity",
    "phi_s": "steepness of reproductive senescence",
    "ars": "age at reproductive senescence, years",
    "alpha_j": "juvenile risk of death at birth",
    "beta_j": "rate at which the juvenile risk fades",
    "alpha_a": "constant risk of death",
    "alpha_s": "senescent risk of death at birth",
    "beta_s": "rate at which the senescent risk grows",
    "longevity": "longevity, years",
}


class ParameterError(InputError):
    """An impossible life history. `parameter` lets a reader point at the row."""

    def __init__(self, message: str, parameter: str = "") -> None:
        super().__init__(message)
        self.parameter = parameter


@dataclass(frozen=True)
class LifeHistory:
    """A species' reproduction (eq. 7) and Siler survival (eq. 4) at carrying capacity.

    The slopes ``phi_*`` and the Siler parameters are per lifetime, not per year: the equations
    divide age by `longevity`. A constant risk of 0.02 a year over 35 years is ``alpha_a = 0.7``.

    Attributes
    ----------
    fr_max, ci, plp
        A female in her prime bears ``fr_max / (ci - plp)`` calves a year, of both sexes.
    afc, phi_j
        The midpoint, in years, and the steepness of maturation.
    phi_a
        The slope of the decline in fecundity that starts at 1.5 times `afc`.
    ars, phi_s
        The midpoint, in years, and the steepness of reproductive senescence.
    alpha_j, beta_j, alpha_a, alpha_s, beta_s
        The risk of death at relative age x is
        ``alpha_j exp(-beta_j x) + alpha_a + alpha_s exp(beta_s x)``.
    longevity
        The number of age classes.
    """

    fr_max: float
    ci: float
    plp: float
    afc: float
    phi_j: float
    phi_a: float
    phi_s: float
    ars: float
    alpha_j: float
    beta_j: float
    alpha_a: float
    alpha_s: float
    beta_s: float
    longevity: int

    def __post_init__(self) -> None:
        for field in fields(self):
            _check_value(field.name, getattr(self, field.name))
        object.__setattr__(self, "longevity", int(self.longevity))
        if self.plp >= self.ci:
            raise _impossible(
                "ci", self.ci, f"must exceed plp, {self.plp:g}, or births are negative"
            )
        if self.afc >= min(self.ars, self.longevity):
            bounds = f"ars, {self.ars:g}, and longevity, {self.longevity}"
            raise _impossible("afc", self.afc, f"must be below both {bounds}")
        check_decline(self.phi_a, self)

    @property
    def knee(self) -> float:
        """The age at which fecundity starts its adult decline."""
        return KNEE_IN_AFC * self.afc


def end_of_decline(phi_a: float, life: LifeHistory) -> float:
    """The age at which a decline of this slope takes fecundity to zero."""
    return life.knee + life.longevity / phi_a if phi_a else math.inf


def check_decline(phi_a: float, life: LifeHistory) -> None:
    """Refuse a decline that takes fecundity below zero while females should still breed."""
    age, breeding_ends = end_of_decline(phi_a, life), min(life.ars, life.longevity)
    if age < breeding_ends:
        steepest = math.floor(100 * life.longevity / (breeding_ends - life.knee)) / 100
        raise _impossible(
            "phi_a",
            phi_a,
            f"must not make fecundity negative, as it does from age {age:.1f}, before breeding "
            f"ends. With this afc, ars and longevity it can be at most {steepest:g}",
        )


def _check_value(name: str, value: float) -> None:
    if isinstance(value, bool) or not isinstance(value, Real) or not math.isfinite(value):
        raise ParameterError(f"{name} is {value!r}, but it must be a finite number.", name)
    if value < 0:
        raise _impossible(name, value, "cannot be negative: eqs. 4 and 7 already carry the signs")
    if value == 0 and name in {"fr_max", "afc"}:
        raise _impossible(name, value, "must be above zero")
    if name == "plp" and value > 1:
        hint = f". For {value:g}%, write {value / 100:g}" if value <= 100 else ""
        raise _impossible(name, value, f"is a fraction from 0 to 1{hint}")
    if name == "beta_s" and value > HIGHEST_BETA_S:
        raise _impossible(name, value, f"can be at most {HIGHEST_BETA_S:g}")
    if name == "longevity" and (value != int(value) or not 2 <= value <= HIGHEST_LONGEVITY):
        raise _impossible(name, value, f"must be a whole number from 2 to {HIGHEST_LONGEVITY}")


def _impossible(name: str, value: float, reason: str) -> ParameterError:
    return ParameterError(f"{name} ({MEANINGS[name]}) is {value:g}, but it {reason}.", name)

"""Potential biological removal (PBR), as the United States' stock assessments define it."""

import math

from stenella.errors import InputError
from stenella.methods.logistic import check_r_max
from stenella.methods.lognormal import lognormal_quantile

__all__ = ["minimum_abundance", "potential_biological_removal"]

# The normal distribution's 20th percentile, to the three places that the rule states.
MINIMUM_DEVIATE = -0.842
CETACEAN_R_MAX = 0.04
DEPLETED_RECOVERY_FACTOR = 0.5


def minimum_abundance(abundance: float, cv: float) -> float:
    """N_min, a survey's log-normal 20th percentile: ``N / exp(0.842 sqrt(ln(1 + cv^2)))``."""
    _check_not_negative("abundance", abundance)
    _check_not_negative("cv", cv)
    return float(lognormal_quantile(abundance, cv, MINIMUM_DEVIATE))


def potential_biological_removal(
    n_min: float, r_max: float = CETACEAN_R_MAX, recovery_factor: float = DEPLETED_RECOVERY_FACTOR
) -> float:
    """The limit on the animals killed in a year, ``n_min × r_max / 2 × recovery_factor``.

    Parameters
    ----------
    r_max
        The maximum growth rate. The default is the one used for cetaceans.
    recovery_factor
        0.1 for an endangered stock, 0.5 for one that is depleted, threatened or of unknown
        status, and at most 1.
    """
    _check_not_negative("n_min", n_min)
    check_r_max(r_max)
    if not 0 < recovery_factor <= 1:
        raise InputError(
            f"recovery_factor is {recovery_factor:g}, but must be above 0 and at most 1."
        )
    return n_min * r_max / 2 * recovery_factor


def _check_not_negative(name: str, value: float) -> None:
    if not 0 <= value < math.inf:
        raise InputError(f"{name} is {value:g}, but must be a number, 0 or more.")

"""What makes a sample unusable, and what makes its estimate doubtful."""

import numpy as np

from stenella.errors import InputError, warn
from stenella.methods.arrays import FloatArray
from stenella.methods.bycatch.borrowing import Loans
from stenella.methods.bycatch.moments import Moments
from stenella.methods.bycatch.records import NAMES_IN_A_MESSAGE, Fleet, divide, name_strata

# Observers and logbooks never count quite alike. Past these margins the gap means something.
SAME_EFFORT = 0.005
TOO_MUCH_EFFORT = 1.1
# Cochran's working rule for the ratio estimator's large-sample variance.
ENOUGH_TRIPS = 30


def refuse_impossible(fleet: Fleet, moments: Moments) -> None:
    if (excess := moments.trips > fleet.trips).any():
        first = int(np.argmax(excess))
        raise InputError(
            f"More trips were observed than the fleet made in {name_strata(fleet, excess)}: "
            f"{moments.trips[first]:,} against {fleet.trips[first]:,g} in '{fleet.names[first]}'. "
            "The fleet's trips must include the observed ones, and a trip that fished in several "
            "strata counts in each."
        )
    if (idle := ~moments.seen & (moments.kill > 0)).any():
        raise InputError(
            f"Animals were killed with no observed effort in {name_strata(fleet, idle)}, so there "
            "is no rate. Give those trips' effort."
        )
    if not moments.seen.any():
        raise InputError("The observed effort is zero in every stratum, so there is no rate.")
    if moments.effort.sum() > TOO_MUCH_EFFORT * fleet.corrected_effort.sum():
        raise InputError(
            f"The observed effort, {moments.effort.sum():,.0f}, is more than the whole fleet's, "
            f"{fleet.corrected_effort.sum():,.0f}. Give both in the same unit."
        )


def sampled_fraction(fleet: Fleet, moments: Moments) -> FloatArray:
    """n / N; but where every trip was observed and not all the effort, the share of the effort."""
    fraction = divide(moments.trips, fleet.trips)
    share = divide(moments.effort, fleet.effort)
    partly = (fraction == 1) & moments.seen & (moments.effort < (1 - SAME_EFFORT) * fleet.effort)
    if partly.any():
        warn(
            f"Every trip was observed in {name_strata(fleet, partly)}, but not all the effort. "
            "The share of the effort observed stands for n/N in the variance."
        )
    return np.where(partly, share, fraction)


def warn_of_thin_data(fleet: Fleet, moments: Moments, fraction: FloatArray, trips: int) -> None:
    sampled = moments.seen & (fraction < 1)
    if (excess := moments.effort > (1 + SAME_EFFORT) * fleet.corrected_effort).any():
        warn(
            f"More effort was observed than the fleet reports in {name_strata(fleet, excess)}. "
            "The fleet's figure is used, so the estimate there may be below the kill that was seen."
        )
    if (clean := sampled & (moments.kill == 0) & (moments.spread == 0)).any():
        warn(
            f"No kill was observed in {name_strata(fleet, clean)}. A rate of zero shows no "
            "variance, but the unobserved trips there may have killed animals."
        )
    if sampled.any() and trips < ENOUGH_TRIPS:
        warn(
            f"Only {trips} trips were observed. With fewer than about {ENOUGH_TRIPS}, the standard "
            "error tends to be too small and the interval too narrow."
        )


def warn_of_loans(fleet: Fleet, loans: Loans) -> None:
    if loans.adjacent:
        pairs = [
            f"'{fleet.names[borrower]}' from " + " and ".join(f"'{fleet.names[i]}'" for i in kin)
            for borrower, kin in list(loans.adjacent.items())[:NAMES_IN_A_MESSAGE]
        ]
        more = len(loans.adjacent) - len(pairs)
        warn(
            "Strata with no observed effort borrow the rate of the nearest vessel class: "
            f"{'; '.join(pairs)}{f'; and {more:,} more' if more else ''}. "
            "The standard error assumes that they fish alike."
        )
    if loans.pooled.any():
        share = fleet.effort[loans.pooled].sum() / fleet.effort.sum()
        warn(
            f"No effort was observed in {name_strata(fleet, loans.pooled)} ({share:.1%} of the "
            "fleet's effort), and there is no adjacent vessel class to borrow from. The rate of "
            "all the observed trips is used, and the standard error assumes that it applies."
        )

"""Each stratum's rate, and how much it varies from trip to trip (the paper's eq. 1)."""

from dataclasses import dataclass, replace

import numpy as np

from stenella.errors import InputError
from stenella.methods.arrays import BoolArray, FloatArray, IntArray
from stenella.methods.bycatch.records import Observed, divide


@dataclass(frozen=True, eq=False)
class Moments:
    """What the observed trips say of each stratum.

    `spread` is the variance of one trip's rate, var(X - rY) / mean(Y)². Over n, and times the
    finite-population correction, it is eq. 1, in a form that does not divide by the mean kill.
    """

    trips: IntArray
    kill: FloatArray
    effort: FloatArray
    rate: FloatArray
    spread: FloatArray
    lone: BoolArray

    @property
    def seen(self) -> BoolArray:
        return self.effort > 0


def sum_by(group: IntArray, values: FloatArray, groups: int) -> FloatArray:
    return np.asarray(np.bincount(group, values, groups), dtype=float)


def variance_by(group: IntArray, values: FloatArray, groups: int) -> FloatArray:
    """The sample variance within each group; 0 for a group of one or none."""
    size = np.bincount(group, minlength=groups)
    centred = values - divide(sum_by(group, values, groups), size)[group]
    return divide(sum_by(group, centred**2, groups), size - 1)


def stratum_moments(sample: Observed, strata: int) -> Moments:
    """The moments of a sample that has one row for each trip in each stratum."""
    stratum = sample.stratum
    trips = np.bincount(stratum, minlength=strata)
    kill, effort = sum_by(stratum, sample.kill, strata), sum_by(stratum, sample.effort, strata)
    rate = divide(kill, effort)
    residual_variance = variance_by(stratum, sample.kill - rate[stratum] * sample.effort, strata)
    spread = divide(residual_variance, divide(effort, trips) ** 2)
    # A trip that did not fish shows nothing of the spread, so it is no company for a lone one.
    lone = np.bincount(stratum[sample.effort > 0], minlength=strata) == 1
    return Moments(trips, kill, effort, rate, spread, lone)


def trip_to_trip_cv(sample: Observed, moments: Moments) -> float:
    """The CV of one trip's rate, pooled by degrees of freedom over the strata that show it.

    Where no stratum does, all the trips are taken as one stratum.
    """
    if not (moments.spread[~moments.lone] > 0).any():
        moments = stratum_moments(replace(sample, stratum=np.zeros_like(sample.stratum)), 1)
        if moments.lone[0]:
            raise InputError(
                "Only one trip was observed, so nothing shows how the kill varies from trip to "
                "trip and there can be no standard error. Give at least two observed trips."
            )
    freedom = np.where(~moments.lone & (moments.kill > 0), moments.trips - 1, 0)
    return float(np.sqrt(divide(freedom @ divide(moments.spread, moments.rate**2), freedom.sum())))


def with_lone_spread(moments: Moments, cv: float) -> Moments:
    """Give each stratum of one trip the spread of a rate with this CV.

    The CV applies to the larger of the stratum's rate and the whole sample's, so that a lone trip
    that happened to kill nothing does not pass for a certainty.
    """
    rate = np.maximum(moments.rate, moments.kill.sum() / moments.effort.sum())
    return replace(moments, spread=np.where(moments.lone, (cv * rate) ** 2, moments.spread))

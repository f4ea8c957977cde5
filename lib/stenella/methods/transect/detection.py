"""The detection function: the chance of seeing a school, against its distance from the line."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from scipy.stats import cramervonmises

from stenella.errors import InputError, warn
from stenella.methods.arrays import BoolArray, FloatArray
from stenella.methods.transect.keys import (
    HAZARD_RATE,
    Terms,
    check_key,
    log_detection,
    log_integral,
)
from stenella.methods.transect.likelihood import (
    LOG_SCALE,
    LOG_SHAPE,
    SIZE_EFFECT,
    Likelihood,
    gradient_columns,
    scale_and_shape,
)

ENOUGH_SIGHTINGS = 60
# A curve that has lost a fifth of its height in the first twentieth of the strip has no shoulder.
_SHOULDER_WIDTH, _SHOULDER_HEIGHT = 0.05, 0.8
_SHOULDERED_SHAPE = 2.0
_FLAT = 0.99
_STARTING_SCALES, _STARTING_SHAPES = (0.15, 0.45, 0.85), (2.0, 8.0)


class FitError(InputError):
    """The distances cannot support the detection function that was asked for."""


@dataclass(frozen=True, eq=False)
class DetectionFunction:
    """A fitted detection function. `fit_detection` makes one.

    Attributes
    ----------
    key
        ``"hazard-rate"`` or ``"half-normal"``.
    truncation
        The half-width of the strip, in the unit of the distances.
    distance, size
        The sightings within it. `size` is all ones if no sizes were given.
    log_likelihood
        Its value at the maximum.
    """

    key: str
    truncation: float
    distance: FloatArray
    size: FloatArray
    log_likelihood: float
    _likelihood: Likelihood
    _parameters: FloatArray

    @property
    def detected(self) -> int:
        """The number of sightings within the truncation distance."""
        return len(self.distance)

    @property
    def parameter_count(self) -> int:
        """The number of fitted parameters."""
        return int(self._likelihood.free.sum())

    @property
    def aic(self) -> float:
        """Akaike's criterion. It depends on the unit of distance; its differences do not."""
        return 2.0 * (self.parameter_count - self.log_likelihood)

    @property
    def scale(self) -> float:
        """σ, in the unit of the distances, for a school of the geometric mean size."""
        return self.truncation * float(np.exp(self._parameters[LOG_SCALE]))

    @property
    def shape(self) -> float | None:
        """The hazard rate's exponent b."""
        return float(np.exp(self._parameters[LOG_SHAPE])) if self.key == HAZARD_RATE else None

    @property
    def size_effect(self) -> float | None:
        """The slope of log σ on log school size, if size is a covariate."""
        return float(self._parameters[SIZE_EFFECT]) if self._likelihood.free[SIZE_EFFECT] else None

    @cached_property
    def probability(self) -> float:
        """The chance of detection, averaged over all the schools in the strip, seen or not."""
        return self.detected / float(np.sum(1.0 / self._chances(self.size)))

    @property
    def probability_se(self) -> float:
        """The standard error of `probability`, by the delta method."""
        chance = self._chances(self.size)
        schools = np.sum(1.0 / chance)
        fitting = self._variance_of(self.probability / chance / schools, self.size)
        # With a covariate the average also depends on which sizes happened to be seen.
        sampling = np.sum((1 - chance) * (1 - self.probability / chance) ** 2) / schools**2
        return float(np.sqrt(fitting + max(sampling, 0.0)))

    @property
    def effective_half_width(self) -> float:
        """``1 / f(0)``: as many schools are seen beyond this distance as are missed within it."""
        return self.truncation * self.probability

    @property
    def spiked(self) -> bool:
        """Whether the curve lacks a shoulder, or had to be given one. If so, distrust it."""
        height = self.curve(_SHOULDER_WIDTH * self.truncation)
        pointed = self.shape is not None and self.shape < 1 and self.probability <= _FLAT
        return bool(height < _SHOULDER_HEIGHT or pointed or self._held)

    def curve(self, distance: ArrayLike, size: float | None = None) -> FloatArray:
        """g at each distance, for schools of one `size` or averaged over those in the strip."""
        sizes, seen = np.unique(self.size if size is None else [size], return_counts=True)
        log_scale, log_shape = scale_and_shape(self._parameters[None], self._covariate(sizes))
        x = np.abs(np.asarray(distance, dtype=float))[..., None] / self.truncation
        heights = np.exp(log_detection(self.key, x, log_scale[0], log_shape[0]).value)
        return np.asarray(np.average(heights, axis=-1, weights=seen / self._chances(sizes)))

    def fitted_cdf(self) -> FloatArray:
        """The fitted distribution function at each sighting, sorted. A good fit is uniform."""
        x = self._likelihood.x
        log_scale, log_shape = scale_and_shape(self._parameters[None], self._likelihood.covariate)
        # The integral up to x is x times the whole integral of a curve whose scale is σ/x.
        part = log_integral(self.key, log_scale - np.log(np.maximum(x, 1e-12)), log_shape)
        return np.sort(x * np.exp(part.value[0]) / self._chances(self.size))

    def cramer_von_mises(self) -> tuple[float, float]:
        """The Cramér-von Mises statistic and its p-value. A small p-value means a poor fit."""
        test = cramervonmises(self.fitted_cdf(), "uniform")
        return float(test.statistic), float(test.pvalue)

    @property
    def _held(self) -> bool:
        return self._likelihood.least_shape == _SHOULDERED_SHAPE

    def _covariate(self, size: FloatArray) -> FloatArray:
        if self.size_effect is None:
            return np.zeros(len(size))
        return np.asarray(np.log(size) - np.log(self.size).mean())

    def _log_chances(self, size: FloatArray, parameters: FloatArray) -> Terms:
        levels, level = np.unique(self._covariate(size), return_inverse=True)
        terms = log_integral(self.key, *scale_and_shape(parameters, levels))
        return Terms(*(term[:, level] for term in terms))

    def _chances(self, size: FloatArray) -> FloatArray:
        return np.exp(self._log_chances(size, self._parameters[None]).value[0])

    def _variance_of(self, contribution: FloatArray, size: FloatArray) -> FloatArray:
        """The variance, from fitting, of a sum of terms that each go as 1 / (a school's chance).

        As in Distance, the information is the outer product of the scores, not the Hessian.
        """
        terms = self._log_chances(size, self._parameters[None])
        slope = contribution @ gradient_columns(terms, self._covariate(size))[0]
        scores = self._likelihood.scores(self._parameters)
        covariance = np.linalg.pinv(scores.T @ scores, hermitian=True, rtol=1e-12)
        return np.asarray(np.einsum("...i,ij,...j->...", slope, covariance, slope))

    def _refit(self, weights: FloatArray, size: FloatArray) -> tuple[FloatArray, BoolArray]:
        """For each row of weights: the chance of seeing each `size`, and whether the fit held."""
        # From a flat curve or a step there is no slope to climb, so start short of either.
        start = np.clip(self._parameters, [-3.0, -1.0, 0.0], [0.0, 1.0, 2.0])
        parameters, _, found = self._likelihood.maximise(weights, start)
        enough = weights.sum(axis=1) > self.parameter_count
        return np.exp(self._log_chances(size, parameters).value), found & enough


def fit_detection(
    distance: ArrayLike,
    truncation: float,
    key: str = HAZARD_RATE,
    *,
    size: ArrayLike | None = None,
    size_covariate: bool = False,
    name: str = "the survey",
) -> DetectionFunction:
    """Fit a detection function to perpendicular distances by maximum likelihood.

    The hazard rate is ``g(x) = 1 - exp(-(x/σ)^-b)`` and the half-normal ``exp(-x²/2σ²)``, with no
    adjustment terms. Distances have the density ``g(x) / ∫ g``, from 0 to `truncation`.

    Parameters
    ----------
    distance
        One for each sighting. Signs are dropped; NaN and those beyond `truncation` are left out.
    size, size_covariate
        School sizes, and whether log σ is linear in their logarithm.
    name
        What errors and warnings call these sightings.

    Warns
    -----
    StenellaWarning
        If there are few sightings, or the curve is spiked or flat.
    """
    check_key(key)
    check_truncation(truncation)
    distances = np.abs(np.ravel(np.asarray(distance, dtype=float)))
    sizes = np.ones(len(distances)) if size is None else np.ravel(np.asarray(size, dtype=float))
    if len(sizes) != len(distances):
        raise InputError(f"There are {len(distances)} distances but {len(sizes)} school sizes.")
    within = distances <= truncation
    distances, sizes = distances[within], sizes[within]
    if not np.all(np.isfinite(sizes) & (sizes > 0)):
        raise InputError("Every sighting needs a school size above zero.")

    needed = 2 + size_covariate + (key == HAZARD_RATE)
    if len(distances) < needed:
        raise FitError(
            f"A {key} curve needs at least {needed} sightings, and {name} has {len(distances)} "
            f"within the truncation distance of {truncation:g}. Check that the truncation is in "
            "the unit of the distances, or pool strata with detection_by."
        )
    if size_covariate and np.ptp(sizes) == 0:
        raise FitError(
            f"School size cannot be a covariate: in {name} it does not vary. "
            "Set size_covariate to false."
        )
    covariate = (np.log(sizes) - np.log(sizes).mean()) * size_covariate
    likelihood, parameters, value = _maximise(
        Likelihood(key, distances / truncation, covariate), name
    )
    log_likelihood = value - len(distances) * float(np.log(truncation))
    fit = DetectionFunction(
        key, float(truncation), distances, sizes, log_likelihood, likelihood, parameters
    )
    _warn_of_doubts(fit, name)
    return fit


def _maximise(likelihood: Likelihood, name: str) -> tuple[Likelihood, FloatArray, float]:
    """The highest peak from several starts; failing any, the highest with a shoulder."""
    key, x = likelihood.key, likelihood.x
    shapes = _STARTING_SHAPES if key == HAZARD_RATE else _STARTING_SHAPES[:1]
    starts = np.log([(scale, 1.0, shape) for scale in _STARTING_SCALES for shape in shapes])
    for attempt in (likelihood, replace(likelihood, least_shape=_SHOULDERED_SHAPE)):
        parameters, value, found = attempt.maximise(np.ones((len(starts), len(x))), starts)
        if found.any():
            # The first of equals, so that rounding does not choose differently on each machine.
            best = np.argmax(found & (value > value[found].max() - 1e-6))
            return attempt, parameters[best], float(value[best])
    raise FitError(
        f"No {key} curve fits {name}: it collapses to a spike on the line ({_zeros(x)}). Check "
        "for distances rounded to zero and for a truncation far beyond them"
        + (", or set key to half-normal." if key == HAZARD_RATE else ".")
    )


def _zeros(distance: FloatArray) -> str:
    return f"{np.sum(distance == 0):,} of {len(distance):,} distances are exactly zero"


def check_truncation(truncation: float) -> None:
    if not (np.isfinite(truncation) and truncation > 0):
        raise InputError(f"truncation is {truncation:g}, but it must be a distance above zero.")


def _warn_of_doubts(fit: DetectionFunction, name: str) -> None:
    if fit.detected < ENOUGH_SIGHTINGS:
        warn(
            f"The detection function of {name} rests on only {fit.detected} sightings. "
            f"With fewer than about {ENOUGH_SIGHTINGS}, its shape is poorly known."
        )
    if fit._held:
        warn(
            f"The {fit.key} curve of {name} is spiked: left free, it collapses onto the line "
            f"({_zeros(fit.distance)}). Its shape is held to at least {_SHOULDERED_SHAPE:g}, and "
            "the estimate depends on that choice. Look for distances rounded to zero, and compare "
            "another key."
        )
    elif fit.spiked:
        near = _SHOULDER_WIDTH * fit.truncation
        sign = f"detection is down to {fit.curve(near):.0%} at a distance of {near:g}"
        if fit.curve(near) >= _SHOULDER_HEIGHT:
            sign = f"its shape, {fit.shape:.2f}, is below 1"
        warn(
            f"The {fit.key} curve of {name} is spiked: {sign}, "
            "so the estimate may be far too high. Look for distances "
            "rounded to zero, and compare another key or a shorter truncation."
        )
    elif fit.probability > _FLAT:
        warn(
            f"The {fit.key} curve of {name} is flat: sightings do not thin out with distance, so "
            "every school in the strip is taken as seen. Check the truncation."
        )

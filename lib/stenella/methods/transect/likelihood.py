"""The likelihood of perpendicular distances, maximised for many weightings of them at once.

A bootstrap replicate is the same sightings with other weights, so a thousand replicates are one
array, and Newton's method moves them all together.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array

from stenella.methods.arrays import BoolArray, FloatArray, IntArray
from stenella.methods.transect.keys import HAZARD_RATE, Terms, log_detection, log_integral

# The columns of an array of parameters. The scale is a fraction of the truncation distance.
LOG_SCALE, SIZE_EFFECT, LOG_SHAPE = range(3)
LEAST_SCALE, LEAST_SHAPE = 1e-4, 0.2
HIGHEST = np.array([np.log(1e3), 10.0, np.log(50.0)])

_MOST_STEPS = 200
_SMALLEST_GAIN = 1e-7
_SMALLEST_STRIDE = 1e-7
_CELLS_IN_A_BLOCK = 60_000


def sum_by(values: FloatArray, group: IntArray, groups: int) -> FloatArray:
    """Sum the columns of each row by their group."""
    columns = np.arange(len(group))
    member = csr_array((np.ones(len(group)), (group, columns)), shape=(groups, len(group)))
    return np.asarray((member @ values.T).T)


@dataclass(frozen=True, eq=False)
class Likelihood:
    """Distances as fractions of the truncation distance, each with its centred log school size.

    A `covariate` of zeros is a model without one.
    """

    key: str
    x: FloatArray
    covariate: FloatArray
    least_shape: float = LEAST_SHAPE

    @cached_property
    def lowest(self) -> FloatArray:
        return np.array([np.log(LEAST_SCALE), -HIGHEST[SIZE_EFFECT], np.log(self.least_shape)])

    @cached_property
    def free(self) -> BoolArray:
        """Which of the three parameters this model has."""
        return np.array([True, self.covariate.any(), self.key == HAZARD_RATE])

    @cached_property
    def _levels(self) -> tuple[FloatArray, IntArray]:
        return np.unique(self.covariate, return_inverse=True)

    def scores(self, parameters: FloatArray) -> FloatArray:
        """The gradient of each sighting's log density: a row for each sighting."""
        terms = self._log_density(parameters[None])
        return gradient_columns(terms, self.covariate)[0]

    def maximise(
        self, weights: FloatArray, start: FloatArray
    ) -> tuple[FloatArray, FloatArray, BoolArray]:
        """For each row of `weights`: the parameters, the log likelihood and whether it was found.

        A hazard rate's likelihood grows without limit as its scale shrinks round a distance of
        zero. The maximum sought is the local one, and a fit that runs to that limit has failed.
        """
        # Distances are nearly always rounded, so there are fewer values than sightings.
        pairs, which = np.unique(self.x + 1j * self.covariate, return_inverse=True)
        distinct = replace(self, x=pairs.real.copy(), covariate=pairs.imag.copy())
        weights = sum_by(weights, which, len(pairs))
        start = np.broadcast_to(np.maximum(start, self.lowest), (len(weights), 3))
        rows = max(1, _CELLS_IN_A_BLOCK // (len(pairs) + 16 * len(self._levels[0])))
        blocks = [
            distinct._climb(weights[first : first + rows], start[first : first + rows])
            for first in range(0, len(weights), rows)
        ]
        parameters, value, converged = (np.concatenate(part) for part in zip(*blocks, strict=True))
        collapsed = parameters[:, LOG_SCALE] <= self.lowest[LOG_SCALE]
        return parameters, value, converged & ~collapsed

    def _log_density(self, parameters: FloatArray) -> Terms:
        levels, level = self._levels
        log_scale, log_shape = scale_and_shape(parameters, levels)
        area = log_integral(self.key, log_scale, log_shape)
        # With one level, broadcasting saves copying its column for every sighting.
        spread = level if len(levels) > 1 else slice(None)
        height = log_detection(self.key, self.x, log_scale[:, spread], log_shape)
        return Terms(*(top - base[:, spread] for top, base in zip(height, area, strict=True)))

    def _evaluate(
        self, parameters: FloatArray, weights: FloatArray
    ) -> tuple[FloatArray, FloatArray, FloatArray]:
        """The log likelihood, its gradient and its Hessian."""
        powers = self.covariate[:, None] ** np.arange(3)
        sums = Terms(*((term * weights) @ powers for term in self._log_density(parameters)))
        gradient = np.column_stack([sums.scale[:, :2], sums.shape[:, 0]])
        hessian = np.empty((len(parameters), 3, 3))
        hessian[:, 0, :2], hessian[:, 1, :2] = sums.scale_scale[:, :2], sums.scale_scale[:, 1:]
        hessian[:, 2, :2] = hessian[:, :2, 2] = sums.scale_shape[:, :2]
        hessian[:, 2, 2] = sums.shape_shape[:, 0]
        return sums.value[:, 0], gradient, hessian

    def _climb(
        self, weights: FloatArray, start: FloatArray
    ) -> tuple[FloatArray, FloatArray, BoolArray]:
        parameters = start.copy()
        value, gradient, hessian = self._evaluate(parameters, weights)
        step = self._newton_step(parameters, gradient, hessian)
        gain, stride = np.sum(step * gradient, axis=1), np.ones(len(weights))
        for _ in range(_MOST_STEPS):
            moving = np.flatnonzero((gain > _SMALLEST_GAIN) & (stride > _SMALLEST_STRIDE))
            if not len(moving):
                break
            trial = parameters[moving] + stride[moving, None] * step[moving]
            trial = np.clip(trial, self.lowest, HIGHEST)
            reached, gradient, hessian = self._evaluate(trial, weights[moving])
            better = reached >= value[moving]
            stride[moving] = np.where(better, 1.0, stride[moving] / 3)
            moved = moving[better]
            parameters[moved], value[moved] = trial[better], reached[better]
            step[moved] = self._newton_step(trial[better], gradient[better], hessian[better])
            gain[moved] = np.sum(step[moved] * gradient[better], axis=1)
        # So near the top a last step needs no test, and it doubles the correct digits.
        last = (gain <= _SMALLEST_GAIN) & (np.abs(step).max(axis=1) < 1e-2)
        parameters[last] = np.clip(parameters[last] + step[last], self.lowest, HIGHEST)
        value[last] += gain[last] / 2
        # Rounding can halt a fit that is already at its top for every practical purpose.
        return parameters, value, gain < 1e-5

    def _newton_step(
        self, parameters: FloatArray, gradient: FloatArray, hessian: FloatArray
    ) -> FloatArray:
        """A step that goes uphill whatever the curvature, by at most 1, and not through a bound."""
        pinned = np.where(gradient > 0, parameters >= HIGHEST, parameters <= self.lowest)
        free = self.free & ~pinned
        curvature = np.where(free[:, :, None] & free[:, None, :], -hessian, np.eye(3))
        bends, axes = np.linalg.eigh(curvature)
        along = np.einsum("bij,bi->bj", axes, gradient * free) / np.maximum(np.abs(bends), 1e-9)
        step = np.einsum("bij,bj->bi", axes, along) * free
        return np.asarray(step / np.maximum(np.abs(step).max(axis=1, keepdims=True), 1.0))


def scale_and_shape(parameters: FloatArray, covariate: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Log scale, with a column for each value of the covariate, and log shape."""
    log_scale = parameters[:, [LOG_SCALE]] + parameters[:, [SIZE_EFFECT]] * covariate
    return log_scale, parameters[:, [LOG_SHAPE]]


def gradient_columns(terms: Terms, covariate: FloatArray) -> FloatArray:
    """The derivatives by the three parameters, along a new last axis."""
    return np.stack([terms.scale, terms.scale * covariate, terms.shape], axis=-1)

"""The key functions g(x), their integrals, and the derivatives of the logarithms of both.

Distances are fractions of the truncation distance. Both keys depend on distance only through
``z = shape (log x - log scale)``; the half-normal's shape is fixed at 2.
"""

from typing import NamedTuple

import numpy as np
from scipy.special import erf

from stenella.errors import InputError, suggest
from stenella.methods.arrays import FloatArray, Floats

HAZARD_RATE, HALF_NORMAL = KEYS = ("hazard-rate", "half-normal")

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(16)
# Below the first z the hazard rate is 1 to machine precision; past the second its tail is smooth.
_SHOULDER_ENDS, _TAIL_BEGINS = -3.7, 1.5
_TAIL_E_FOLDINGS = 25.0


class Terms(NamedTuple):
    """A quantity with its first and second derivatives by log scale and log shape."""

    value: FloatArray
    scale: FloatArray
    shape: FloatArray
    scale_scale: FloatArray
    scale_shape: FloatArray
    shape_shape: FloatArray


def check_key(key: str) -> None:
    if key not in KEYS:
        raise InputError(f"There is no key '{key}'. {suggest(str(key), KEYS)}")


def log_detection(key: str, x: Floats, log_scale: Floats, log_shape: Floats) -> Terms:
    """``log g(x)``."""
    log_ratio = np.log(np.maximum(x, 1e-300)) - log_scale
    if key == HALF_NORMAL:
        value = -0.5 * np.exp(2.0 * np.maximum(log_ratio, -100.0))
        zero = np.zeros_like(value)
        return Terms(value, -2.0 * value, zero, 4.0 * value, zero, zero)
    shape = np.exp(log_shape)
    z = np.clip(shape * log_ratio, -5.0, 600.0)
    g, slope, bend = _hazard(z)
    slope /= g
    return _by_parameters(z, shape, np.log(g), slope, bend / g - slope**2)


def log_integral(key: str, log_scale: FloatArray, log_shape: Floats) -> Terms:
    """The logarithm of the integral of g from 0 to 1, which is the chance of detection."""
    area = _normal_area(log_scale) if key == HALF_NORMAL else _hazard_area(log_scale, log_shape)
    scale, shape = area.scale / area.value, area.shape / area.value
    return Terms(
        np.log(area.value),
        scale,
        shape,
        area.scale_scale / area.value - scale**2,
        area.scale_shape / area.value - scale * shape,
        area.shape_shape / area.value - shape**2,
    )


def _hazard(z: FloatArray) -> tuple[FloatArray, FloatArray, FloatArray]:
    """``1 - exp(-exp(-z))``, and its first two derivatives."""
    hazard = np.exp(-z)
    g = -np.expm1(-hazard)
    slope = hazard * (g - 1.0)
    return g, slope, slope * (hazard - 1.0)


def _by_parameters(
    z: FloatArray, shape: Floats, value: FloatArray, slope: FloatArray, bend: FloatArray
) -> Terms:
    """The chain rule, from derivatives by z."""
    mixed = z * bend + slope
    return Terms(value, -shape * slope, z * slope, shape**2 * bend, -shape * mixed, z * mixed)


def _normal_area(log_scale: FloatArray) -> Terms:
    scale = np.exp(log_scale)
    area = scale * np.sqrt(np.pi / 2) * erf(1 / (scale * np.sqrt(2)))
    edge = np.exp(-0.5 / scale**2)
    zero = np.zeros_like(area)
    return Terms(area, area - edge, zero, area - edge - edge / scale**2, zero, zero)


def _hazard_area(log_scale: FloatArray, log_shape: Floats) -> Terms:
    """Gauss-Legendre quadrature in z, where the curve looks the same for a spike and a step."""
    log_scale, shape = np.broadcast_arrays(log_scale, np.exp(log_shape))
    edge = -shape * log_scale
    decay = np.maximum(1.0 - 1.0 / shape, 1e-9)
    start, middle = np.minimum(edge, _SHOULDER_ENDS), np.minimum(edge, _TAIL_BEGINS)
    end = np.minimum(edge, _TAIL_BEGINS + _TAIL_E_FOLDINGS / decay)

    totals = np.zeros((len(Terms._fields), *edge.shape))
    totals[0] = np.exp(log_scale + start / shape)
    power = shape[..., None]
    for low, high in ((start, middle), (middle, end)):
        half = 0.5 * (high - low)[..., None]
        z = low[..., None] + half * (_NODES + 1.0)
        dx = half * _WEIGHTS * np.exp(log_scale[..., None] + z / power) / power
        terms = _by_parameters(z, power, *_hazard(np.maximum(z, -5.0)))
        totals += [np.einsum("...n,...n->...", term, dx) for term in terms]
    return Terms(*totals)

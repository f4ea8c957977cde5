"""The log-normal distribution in terms of a coefficient of variation."""

import numpy as np

from stenella.methods.arrays import FloatArray, Floats

__all__ = ["log_sd", "lognormal_quantile"]


def log_sd(cv: Floats) -> FloatArray:
    """The standard deviation on the log scale, ``sqrt(ln(1 + cv^2))``."""
    return np.asarray(np.sqrt(np.log1p(np.square(cv))))


def lognormal_quantile(median: Floats, cv: Floats, deviate: Floats) -> FloatArray:
    """The value that lies `deviate` standard deviations from the median, on the log scale."""
    return np.asarray(median * np.exp(deviate * log_sd(cv)))

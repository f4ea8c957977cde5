"""The model of Wade and others (2007) with a fixed shape, which two chapters simulate and fit."""

import numpy as np
from numpy.typing import ArrayLike

from stenella.methods import bayes
from stenella.methods.arrays import FloatArray
from stenella.methods.bayes.dynamics import Dynamics, trajectories

# It puts the maximum net productivity level at 0.6 of K.
Z = 2.39
R_PRIOR = (0.0, 0.08)


def trajectory(capacity: float, r: float, z: float, kills: FloatArray) -> FloatArray:
    """K, and then the abundance after each year's kill."""
    draw = np.array([[capacity], [r], [z]], dtype=float)
    return trajectories(Dynamics(draw[0], draw[1], draw[2], kills[:, None]))[0]


def fit(
    years: ArrayLike,
    kills: ArrayLike,
    surveys: bayes.Series,
    k_prior: tuple[float, float],
    model: str = "reference",
) -> bayes.Posterior:
    stock = bayes.Stock(bayes.Series(np.asarray(years), np.asarray(kills)), surveys)
    return bayes.fit(stock, bayes.Priors(k=k_prior, r=R_PRIOR, z=Z), model)

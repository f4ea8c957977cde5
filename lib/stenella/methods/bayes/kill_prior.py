"""The prior on the true kills: the estimates themselves, or log-normal about them."""

import numpy as np
from numpy.random import Generator
from scipy.special import ndtri

from stenella.methods.arrays import FloatArray
from stenella.methods.bayes.normals import standard_normals
from stenella.methods.bayes.stock import Stock
from stenella.methods.lognormal import log_sd, lognormal_quantile


class KillPrior:
    """Draws series of kills whose means are `expected`, with the stock's CVs.

    The data mostly feel one combination of the errors: the one that moves the total kill. The
    caller supplies that one, so that a sampler can learn it, and the rest come from the prior.
    """

    def __init__(self, stock: Stock, expected: FloatArray) -> None:
        self.expected = expected[:, None]
        self.varies = stock.kill_error != "fixed"
        if not self.varies:
            return
        self._rows = np.flatnonzero(stock.kills.cv * expected)
        years = stock.kills.years[self._rows]
        mean, cv = expected[self._rows], stock.kills.cv[self._rows]
        self._cv = cv[:, None]
        self._median = (mean / np.sqrt(1.0 + cv**2))[:, None]
        source = years.copy()
        if stock.kill_error == "shared":
            first, last = stock.shared_error_years or (years[0], years[-1])
            source[(years >= first) & (years <= last)] = first
        self._deviate_of_row = np.unique(source, return_inverse=True)[1]
        effect = np.bincount(self._deviate_of_row, mean * log_sd(cv))
        self._leading = effect / np.linalg.norm(effect)
        # The total kill and its timing: polynomials in time, orthogonal under the kills' errors.
        time = (years - years.mean()) / years.size
        spread = (mean * cv)[:, None]
        moments = min(3, effect.size)
        basis = np.linalg.qr(spread * np.vander(time, moments, increasing=True))[0]
        self._summary = (basis / spread).T

    def draw(self, position: FloatArray, rng: Generator) -> FloatArray:
        """Kills by year and draw. `position` is the leading error's quantile, from 0 to 1."""
        deviates = standard_normals(rng, self._leading.size, position.size).astype(float)
        leading = ndtri(np.clip(position, 1e-12, 1.0 - 1e-12))
        deviates += self._leading[:, None] * (leading - self._leading @ deviates)
        kills = np.repeat(self.expected, position.size, axis=1)
        for row, deviate, median, cv in zip(
            self._rows, self._deviate_of_row, self._median, self._cv, strict=True
        ):
            kills[row] = lognormal_quantile(median, cv, deviates[deviate])
        return kills

    def summaries(self, kills: FloatArray) -> FloatArray:
        """A few numbers for each draw that say how large its kills were, and how late."""
        return self._summary @ kills[self._rows]

"""One model of one stock, as both samplers see it: a likelihood on the unit cube.

Every prior is uniform, so a draw from the prior is a point drawn uniformly from a cube. Its first
coordinate is the level of the stock: K, or the abundance from which K is solved.
"""

from dataclasses import dataclass, replace

import numpy as np
from numpy.random import Generator

from stenella.methods.arrays import FloatArray, IntArray
from stenella.methods.bayes.backwards import solve_capacity
from stenella.methods.bayes.dynamics import TINY, Dynamics, z_across
from stenella.methods.bayes.kill_prior import KillPrior
from stenella.methods.bayes.likelihood import Likelihood
from stenella.methods.bayes.models import Priors, find_model
from stenella.methods.bayes.normals import stream
from stenella.methods.bayes.polynomials import terms
from stenella.methods.bayes.stock import Stock

GUIDE_DRAWS = 1024


@dataclass(frozen=True, eq=False)
class Points:
    """Draws, along the last axis: where each is in the cube, and its kills (or one for all)."""

    cube: FloatArray
    kills: FloatArray

    def take(self, draws: IntArray) -> "Points":
        shared = self.kills.shape[1] == 1
        return Points(self.cube[:, draws], self.kills if shared else self.kills[:, draws])


class Target:
    """The prior and the likelihood of one model."""

    def __init__(self, stock: Stock, priors: Priors, model: str) -> None:
        self.stock, self.name, self.model = stock, model, find_model(model)
        self.priors = priors = priors.completed(stock)
        assert priors.k2 and priors.r2 and priors.late_years and priors.change_years
        self.likelihood = Likelihood(stock)

        years = stock.kills.years
        first, last = priors.late_years if self.model.late_only else years[[0, -1]]
        factor = np.where((years >= first) & (years <= last), self.model.kill_factor, 1.0)
        self.kill_prior = KillPrior(stock, factor * stock.kills.estimates)

        level = priors.abundance[1:] if priors.abundance else priors.k
        assert level
        self.ranges = {"level": level, "r": priors.r}
        if priors.z is None:
            self.ranges["mnpl"] = priors.mnpl
        if self.model.changes:
            self.ranges[f"{self.model.changes}2"] = {"K": priors.k2, "r": priors.r2}[
                self.model.changes
            ]
            self.ranges["change_year"] = (priors.change_years[0], priors.change_years[1] + 1)
        if self.kill_prior.varies:
            self.ranges["kill_error"] = (0.0, 1.0)
        self.axes = [name for name, (low, high) in self.ranges.items() if low < high]
        self._capacity_guide: FloatArray | None = None
        if priors.abundance:
            self._capacity_guide = self._fit_capacity_guide()

    def draw_prior(self, rng: Generator, count: int) -> Points:
        return self.with_kills(rng.random((len(self.axes), count)), rng)

    def with_kills(self, cube: FloatArray, rng: Generator) -> Points:
        """Add kills to points in the cube. Their first coordinate need not be known yet."""
        prior = self.kill_prior
        return Points(cube, prior.draw(cube[-1], rng) if prior.varies else prior.expected)

    def predictors(self, points: Points) -> FloatArray:
        """What the level that fits the surveys depends upon."""
        if not self.kill_prior.varies:
            return points.cube[1:]
        return np.vstack([points.cube[1:-1], self.kill_prior.summaries(points.kills)])

    def dynamics(self, points: Points) -> Dynamics:
        cube, priors = points.cube, self.priors
        if priors.z is None:
            z = z_across(priors.mnpl, self._position("mnpl", cube))
        else:
            z = np.full(cube.shape[1], float(priors.z))
        level = np.maximum(self._value("level", cube), TINY)
        dynamics = Dynamics(level, self._value("r", cube), z, points.kills)
        if self.model.changes:
            last = int(self.ranges["change_year"][1]) - 1
            change_year = np.minimum(np.floor(self._value("change_year", cube)), last)
            steps = change_year.astype(np.int64) - (self.stock.kills.years[0] - 1)
            dynamics = replace(dynamics, steps_before_change=steps)
        if self.model.changes == "K":
            dynamics = replace(dynamics, K2=np.maximum(self._value("K2", cube), TINY))
        if self.model.changes == "r":
            dynamics = replace(dynamics, r2=self._value("r2", cube))
        if priors.abundance:
            anchor = int(priors.abundance[0] - self.stock.years[0])
            guide = self._capacity_guide
            guess = None if guide is None else np.exp(guide @ self._guide_terms(points))
            dynamics = replace(dynamics, K=solve_capacity(dynamics, anchor, level, guess))
        return dynamics

    def log_likelihood(self, points: Points) -> FloatArray:
        return self.likelihood(self.dynamics(points))

    def _fit_capacity_guide(self) -> FloatArray | None:
        """A polynomial for ln K, from which the search for each draw's own K starts."""
        points = self.draw_prior(stream(0), GUIDE_DRAWS)
        capacity = self.dynamics(points).K
        # A stock that has recovered needs no guide: its K is close to its abundance.
        solved = np.flatnonzero(np.abs(self._value("level", points.cube) / capacity - 1.0) > 0.05)
        if solved.size < GUIDE_DRAWS / 10:
            return None
        table = self._guide_terms(points.take(solved)).T
        return np.asarray(np.linalg.lstsq(table, np.log(capacity[solved]))[0], dtype=float)

    def _guide_terms(self, points: Points) -> FloatArray:
        values = np.vstack([points.cube[0], self.predictors(points)])
        return terms(values, {1: 6, 2: 6, 3: 4}.get(len(values), 2))

    def _position(self, name: str, cube: FloatArray) -> FloatArray:
        return cube[self.axes.index(name)] if name in self.axes else np.zeros(cube.shape[1])

    def _value(self, name: str, cube: FloatArray) -> FloatArray:
        low, high = self.ranges[name]
        return low + (high - low) * self._position(name, cube)

"""The paper's analysis of one stock: the estimate, its limits, and both over a grid of growth."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from stenella.errors import note
from stenella.methods.arrays import FloatArray
from stenella.methods.backcalc import Trajectory, project, solve_unfished
from stenella.methods.backcalc_draws import Draws
from stenella.methods.backcalc_grid import PERCENTILES, limits_grid, relative_size_grid
from stenella.methods.logistic import Growth
from stenella.papers.wade_1993.stock import Stock

GRID_POINTS = 31
R_MAX_TOP = 0.06
MNPL_RANGE = (0.5, 0.8)


@dataclass(frozen=True)
class Surface:
    """The relative size and its 95% limits, each of shape ``(len(mnpl), len(r_max))``."""

    r_max: FloatArray
    mnpl: FloatArray
    estimate: FloatArray
    lower: FloatArray
    upper: FloatArray

    def share_below_mnpl(self, sizes: FloatArray) -> float:
        return float(np.sum(sizes < self.mnpl[:, None]) / np.isfinite(sizes).sum())

    def table(self) -> pd.DataFrame:
        r_max, mnpl = np.meshgrid(self.r_max, self.mnpl)
        columns = {"r_max": r_max, "mnpl": mnpl, "relative_size": self.estimate}
        columns |= {"lower": self.lower, "upper": self.upper}
        return pd.DataFrame({name: values.ravel() for name, values in columns.items()})


def grid_around(growth: Growth) -> tuple[FloatArray, FloatArray]:
    """The paper's values of r_max and MNPL, stretched if `growth` would not sit inside them."""
    top = min(max(R_MAX_TOP, 1.5 * growth.r_max), (1 + growth.r_max) / 2)
    low, high = min(MNPL_RANGE[0], growth.mnpl), max(MNPL_RANGE[1], growth.mnpl)
    return np.linspace(0, top, GRID_POINTS).round(10), np.linspace(low, high, GRID_POINTS).round(10)


def surface(stock: Stock, draws: Draws, r_max: FloatArray, mnpl: FloatArray) -> Surface:
    estimate = relative_size_grid(stock.kills, stock.abundance, r_max, mnpl)
    if np.isnan(estimate).any():
        note(
            "Where r_max and MNPL are both high, the model has no stable unfished size. "
            "Those points of the grid are left blank."
        )
    limits = limits_grid(draws, r_max, mnpl)
    return Surface(r_max, mnpl, estimate, limits.lower, limits.upper)


def last_rate_below_mnpl(r_max: FloatArray, upper: FloatArray, mnpl: Any) -> FloatArray:
    """The highest r_max whose upper limit is below MNPL, along the last axis; NaN if none is."""
    below = upper < np.asarray(mnpl)[..., None]
    return np.where(below.any(axis=-1), np.where(below, r_max, 0).max(axis=-1), np.nan)


def bounding_paths(stock: Stock, grid: Surface, best: Growth) -> dict[str, FloatArray]:
    """Trajectories for the lowest relative size (A), the chosen growth (B) and the highest (C)."""
    paths = {}
    for letter, pick in (("A", np.nanargmin), ("B", None), ("C", np.nanargmax)):
        growth = best
        if pick:
            row, column = np.unravel_index(pick(grid.estimate.round(9)), grid.estimate.shape)
            growth = Growth(grid.r_max[column], grid.mnpl[row])
        unfished = solve_unfished(stock.kills[:, None], stock.abundance, growth.r_max, growth.z)
        path = project(float(unfished[0]), stock.kills, growth)
        label = f"{letter}: $R_m$ = {growth.r_max:.3g}, MNPL = {growth.mnpl:.3g}"
        # A path that grazes extinction can't be followed to its end in floating point.
        if not pick or np.isclose(path[-1], stock.abundance, rtol=1e-2):
            paths[label] = path
    return paths


def trajectory_table(stock: Stock, best: Trajectory) -> pd.DataFrame:
    years = np.append(stock.years, stock.abundance_year)
    return pd.DataFrame({"year": years, "abundance": best.abundance})


def summarise(
    stock: Stock, growth: Growth, best: Trajectory, sample: FloatArray, grid: Surface
) -> dict[str, Any]:
    """The run's results, under the keys that `ANALYSIS.results` describes."""
    lower, upper = np.percentile(sample, PERCENTILES)
    return {
        "historical_abundance": best.historical_abundance,
        "relative_size": best.relative_size,
        "relative_size_lower": lower,
        "relative_size_upper": upper,
        "relative_size_cv": sample.std(ddof=1) / sample.mean(),
        "depleted": best.relative_size < growth.mnpl,
        "abundance_year": stock.abundance_year,
        "z": growth.z,
        "grid_lowest": np.nanmin(grid.estimate),
        "grid_highest": np.nanmax(grid.estimate),
    }

"""961,000 back-calculations, against one call of brentq for each."""

import numpy as np
from harness import peak_megabytes, report, timed
from scipy.optimize import brentq

from stenella.methods.backcalc_grid import PERCENTILES, limits_grid, size_samples
from stenella.methods.logistic import z_from_mnpl
from stenella.papers.wade_1993.published import MNPL, R_MAX, spinner


def miss(unfished, kills, abundance, r_max, z):
    # Plain floats: NumPy's scalars would make the baseline several times slower.
    size = unfished
    for kill in kills:
        size += r_max * (1 - (size / unfished) ** z) * (size - 0.5 * kill) - kill
        if size <= 0:
            return -abundance
    return size - abundance


def one_at_a_time(draws):
    data_sets = list(zip(draws.kills.T.tolist(), draws.abundance.tolist(), strict=True))
    sizes = np.empty((len(MNPL), len(R_MAX), len(data_sets)))
    for (row, column), z in np.ndenumerate(z_from_mnpl(MNPL[:, None], R_MAX)):
        growth = (float(R_MAX[column]), float(z))
        sizes[row, column] = [
            n / brentq(miss, n, n + sum(kills) + 1, args=(kills, n, *growth), rtol=1e-8)
            for kills, n in data_sets
        ]
    return sizes, np.percentile(sizes, PERCENTILES, axis=-1)


def all_limits(count):
    return limits_grid(spinner().draw(count, seed=1), R_MAX, MNPL)


def main():
    draws = spinner().draw(1000, seed=1)
    ours, _ = timed(lambda: limits_grid(draws, R_MAX, MNPL), repeats=3)
    baseline, (expected, _) = timed(lambda: one_at_a_time(draws))
    difference = np.abs(np.array(list(size_samples(draws, R_MAX, MNPL))) / expected - 1).max()
    report("a loop over brentq", baseline, "s")
    report("limits_grid", ours, "s")
    report("speed-up", baseline / ours, "times", at_least=40)
    report("largest relative difference in 961,000 answers", difference, at_most=1e-7)
    for count in (1000, 10_000):
        report(
            f"peak memory, {count:,} draws", peak_megabytes(all_limits, count), "MB", at_most=1000
        )

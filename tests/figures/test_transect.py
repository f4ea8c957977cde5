import numpy as np
import pytest

from stenella.figures import survey_map, transect
from stenella.methods.transect import Bootstrap, Estimate, fit_detection


def test_the_bars_and_the_curve_enclose_the_same_area():
    fit = fit_detection(np.abs(np.random.default_rng(1).normal(size=200)), 2.5)
    histogram, quantiles = transect.detection_checks(fit, "km", "a $title$").axes
    x, curve = histogram.lines[0].get_data()
    bars = sum(bar.get_width() * bar.get_height() for bar in histogram.patches)
    assert curve[0] == 1
    assert bars == pytest.approx(np.trapezoid(curve, x), rel=1e-4)
    observed, fitted = quantiles.lines[0].get_data()
    statistic = 1 / (12 * fit.detected) + np.sum((observed - fitted) ** 2)
    assert statistic == pytest.approx(fit.cramer_von_mises()[0])


def test_mean_size_is_drawn_for_each_band():
    distance, size = np.array([0.1, 0.2, 1.5, 3.9]), np.array([2.0, 4, 10, 30])
    axes = transect.size_against_distance(distance, size, 4, None, "").axes[0]
    assert axes.patches[0].get_data().values == pytest.approx([3, 10, np.nan, 30], nan_ok=True)


def test_a_wild_replicate_is_counted_without_flattening_the_histogram():
    bootstrap = Bootstrap(100, np.append(np.linspace(60, 140, 199), 1e6), {}, 0)
    analytic = Estimate(100, 20, 30)
    limits, axes = transect.bootstrap_histogram(bootstrap, analytic, "N", "").axes
    assert sum(bar.get_height() for bar in axes.patches) == 200
    assert axes.get_xlim()[1] < 300
    assert list(limits.lines[0].get_xdata()) == [bootstrap.lower, bootstrap.upper]
    assert list(limits.lines[1].get_xdata()) == [analytic.lower, analytic.upper]


def test_intervals_that_miss_the_truth_are_set_apart():
    estimate = np.array([14.0, 9, 11])
    axes = transect.intervals_against_truth(estimate, estimate - 2, estimate + 2, 10).axes[0]
    covering, missing = axes.collections
    assert len(covering.get_segments()) == 2
    assert missing.get_segments()[0].tolist() == [[3, 12], [3, 16]]


@pytest.mark.parametrize(
    ("given", "drawn"),
    [
        ([-120, -110, -115], [-120, -110, -115]),
        ([175, -175, 180], [175, 185, 180]),
        ([355, 5, 0], [-5, 5, 0]),
    ],
)
def test_an_outline_is_never_cut_in_two(given, drawn):
    axes = survey_map.strata_map({"_a": np.column_stack([given, [0.0, 0, 8]])}).axes[0]
    west, east = axes.get_xlim()
    assert axes.patches[-1].get_xy()[:3, 0].tolist() == drawn
    assert west < min(drawn) < max(drawn) < east < west + 15

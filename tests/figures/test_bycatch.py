from datetime import date

import numpy as np
import pandas as pd
import pytest

from stenella.figures import bycatch as plots
from stenella.methods.bycatch import Fleet, Observed, estimate_kill, project_season

pytestmark = pytest.mark.filterwarnings("ignore::stenella.errors.StenellaWarning")


@pytest.fixture
def estimate():
    observed = Observed([0, 0, 1, 1], list("abcd"), [1, 3, 10, 30], [1, 1, 1, 1])
    return estimate_kill(observed, Fleet(["low", "$high$"], [20, 20], [20, 20]))


def lines(figure):
    return {line.get_label(): line for line in figure.axes[0].lines}


def test_the_line_through_the_trips_is_the_ratio_of_totals():
    figure = plots.trips(np.array([1.0, 4]), np.array([6.0, 4]), "set", "")
    assert lines(figure)["All together: 2 per set"].get_xydata().tolist() == [[0, 0], [4, 8]]


def test_bars_run_from_the_largest_kill_under_their_own_names(estimate):
    axes = plots.strata(estimate, "").axes[0]
    assert [bar.get_width() for bar in axes.patches] == [400, 40]
    assert [label.get_text() for label in axes.get_yticklabels()] == [r"\$high\$", "low"]


def test_an_even_sample_lies_on_the_curve_of_precision(estimate):
    drawn = lines(plots.precision(estimate, 0.2, ""))
    ((share, cv),) = drawn["This sample"].get_xydata()
    coverage, curve = drawn["Even coverage"].get_data()
    assert np.interp(cv, curve, coverage) == pytest.approx(share, rel=0.001)


def test_the_closure_is_marked_where_the_projection_meets_the_quota():
    projection = project_season(
        100, 10, date(2024, 6, 30), per_ton=1, per_ton_se=0.1, tons=[31] * 12, tons_sd=[0] * 12
    )
    so_far = pd.Series([0, 100], pd.to_datetime(["2024-01-01", "2024-06-30"]))
    drawn = lines(plots.season(so_far, projection, 110, ""))
    ((day, quota),) = drawn["10 July 2024"].get_xydata()
    assert np.interp(day, *drawn["Projected"].get_xydata().T) == pytest.approx(quota)


def test_each_interval_is_drawn_under_its_own_name():
    summary = pd.DataFrame({"normal": 0.7, "log_normal": 0.9, "bootstrap": 0.8}, [0.05, 0.5])
    drawn = lines(plots.interval_coverage(summary))
    assert drawn["Estimate ± 1.96 SE"].get_ydata().tolist() == [0.7, 0.7]
    assert drawn["Bootstrap over trips"].get_ydata().tolist() == [0.8, 0.8]

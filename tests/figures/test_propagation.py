import numpy as np
import pytest

from stenella.figures import propagation as plots
from stenella.methods.back_projection import History
from stenella.methods.delta_check import DeltaCheck
from stenella.methods.propagation import InputErrors, delta_variance

# Standard errors of 30 for the count and 40 for the kill make 50 for their sum.
HISTORY = History([100], 0, 300, first_year=2000)
VARIANCE = delta_variance(HISTORY, InputErrors(0.1, 0.4, 0))


def edges(area, year):
    points = area.get_paths()[0].vertices
    heights = points[points[:, 0] == year, 1]
    return heights.min(), heights.max()


def test_the_projection_has_a_band_of_one_standard_error():
    top, bottom = plots.projection(HISTORY, VARIANCE).axes
    assert top.lines[0].get_xydata().tolist() == [[2000, 400], [2001, 300]]
    assert edges(top.collections[0], 2000) == pytest.approx((350, 450))
    assert [bar.get_height() for bar in bottom.patches] == [100]


def test_the_shares_stack_in_the_legends_order():
    figure = plots.variance_shares(HISTORY, {"case": VARIANCE})
    layers = [edges(layer, 2000) for layer in figure.axes[0].collections]
    assert np.array(layers) == pytest.approx(np.array([[0, 0.36], [0.36, 1], [1, 1]]))
    assert [text.get_text() for text in figure.legends[0].texts] == ["Abundance", "Kills", "Rates"]


def test_the_check_plots_simulated_over_delta_and_survives_divergence():
    check = DeltaCheck(np.array([0.2, 0.2]), np.array([0.3, np.inf]), np.zeros(2))
    axes = plots.delta_against_simulation(np.array([1, 2]), {"case": check}, "x").axes[0]
    near, far = axes.lines[0].get_ydata()
    assert near == pytest.approx(1.5)
    assert axes.get_ylim()[1] < far < np.inf


def test_printed_values_are_points_and_computed_ones_a_line():
    line, points = plots.printed_against_computed([1, 2], [5, 6], [7, 8], "y").axes[0].lines
    assert (points.get_label(), list(points.get_ydata())) == ("Printed", [5, 6])
    assert list(line.get_ydata()) == [7, 8]

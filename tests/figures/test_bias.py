import numpy as np
import pytest

from stenella.figures import bias as plots
from stenella.methods.back_projection import History
from stenella.methods.bias import sensitivity

# With no growth, 70% of the earliest size is the count and 30% is the kills.
STILL = History([100, 200], 0, 700, first_year=2000)
GROWING = History([100, 200], 0.2, 700, first_year=2000)


def curves(figure):
    return {line.get_label()[:4]: line.get_xydata() for line in figure.axes[0].lines}


def test_each_line_has_its_inputs_slope():
    lines = curves(plots.sensitivity_lines(STILL))
    for name, slope in (("Abun", 70), ("Kill", 30), ("Rate", 0)):
        assert lines[name][:, 1] == pytest.approx(slope * lines[name][:, 0], abs=1e-9)
    assert curves(plots.sensitivity_lines(GROWING))["Rate"][-1, 1] < 0


def test_the_paths_run_in_calendar_order():
    kills = curves(plots.sensitivity_paths(STILL, 0.3))["Kill"]
    assert kills == pytest.approx(np.array([[2000, 9], [2001, 30 * 2 / 9], [2002, 0]]))


@pytest.mark.parametrize(("across", "up"), ["nr", "nk", "kr"])
def test_each_contour_lies_where_the_sensitivity_has_its_value(across, up):
    axes = plots.sensitivity_contours(GROWING, across, up).axes[0]
    contours = axes.collections[0]
    drawn = [pair for pair in zip(contours.levels, contours.allsegs, strict=True) if pair[1]]
    assert len(drawn) > 4
    for level, pieces in drawn:
        x, y = np.concatenate(pieces).T
        assert sensitivity(GROWING, **{across: x, up: y}) == pytest.approx(level, abs=0.05)
    assert f"${across}$" in axes.get_xlabel()


def test_a_flat_surface_says_so():
    axes = plots.sensitivity_contours(History([0], 0, 10), "k", "r").axes[0]
    assert [text.get_text() for text in axes.texts] == ["Neither input has any effect"]

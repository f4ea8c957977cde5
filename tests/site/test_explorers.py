"""Each slider figure against its paper, and what its page tells the reader to expect."""

import functools
import itertools

import numpy as np
import pytest

from stenella.errors import InputError
from stenella.figures.explorer import still
from stenella.notebook.explore import find_explorer

explorer = functools.cache(find_explorer)


def scene(paper, **changes):
    return explorer(paper).scene(**explorer(paper).setting(**changes))


def layer(shown, mark):
    return next(layer for layer in shown.layers if layer.mark == mark)


def curve(paper, **changes):
    return np.asarray(layer(scene(paper, **changes), "line").y)


def test_biases_move_the_stock_as_the_papers_equation_11_says():
    def change(n=0, k=0, r=0):
        biased = curve("smith_polacheck_1979", abundance_bias=n, kill_bias=k, rate_bias=r)
        return biased / curve("smith_polacheck_1979", kill_bias=0) - 1

    assert change(k=0.3)[0] == pytest.approx(0.573 * 0.3, abs=0.001)
    assert change(n=0.3)[0] == pytest.approx(0.427 * 0.3, abs=0.001)
    assert change(r=0.3)[0] == pytest.approx(-0.164 * 0.3, abs=0.005)
    assert change(n=0.3, k=0.3) == pytest.approx(0.3)
    assert change(n=-0.4, k=0.3)[0] == pytest.approx(0, abs=0.005)


def test_with_every_trip_observed_the_projection_starts_on_the_truth():
    shown = scene("lo_powers_wahlen", coverage=1.0)
    truth, (lower, upper) = layer(shown, "dotted"), layer(shown, "band").limits
    end_of_june = truth.y[layer(shown, "line").x[0] - 1]
    assert [lower[0], upper[0]] == pytest.approx([end_of_june] * 2)
    assert lower[-1] < truth.y[-1] < upper[-1]


def test_the_lowest_sample_has_the_narrowest_limits_and_misses():
    shown = [scene("lo_powers_wahlen", sample=sample) for sample in range(1, 5)]
    lower, upper = np.array([layer(each, "band").limits for each in shown])[:, :, -1].T
    lowest = np.argmin([layer(each, "line").y[-1] for each in shown])
    assert np.argmin(upper - lower) == lowest
    assert upper[lowest] < layer(shown[0], "dotted").y[-1]


def test_the_spinner_is_depleted_at_the_papers_abundance_and_not_at_a_much_higher_one():
    assert "is 0.44, below MNPL" in scene("wade_1993").reading
    assert curve("wade_1993", r_max=0)[0] == pytest.approx(1956, abs=0.5)
    rates, levels, _ = (slider.values for slider in explorer("wade_1993").sliders)
    for r_max, mnpl in itertools.product(rates, levels):
        assert scene("wade_1993", r_max=r_max, mnpl=mnpl).reading.endswith(": depleted.")
    assert "not below" in scene("wade_1993", r_max=0.06, abundance=950_000).reading


def test_earlier_calving_saves_the_striped_dolphin_only_with_a_second_response():
    unanswered = curve("goujon_gascuel", responding=0)
    assert 100 * (unanswered[-1] / unanswered[-2] - 1) == pytest.approx(-1.7, abs=0.05)
    for z in explorer("goujon_gascuel").sliders[-1].values:
        assert "never stops" in scene("goujon_gascuel", responding=1, z=z).reading
        assert "equilibrium" in scene("goujon_gascuel", responding=2, z=z).reading
    assert "never stops" in scene("goujon_gascuel", responding=6, mortality=0.08).reading


def test_good_fits_lie_where_the_papers_table_3_puts_them():
    def best_capacity(**changes):
        def miss(capacity):
            return abs(curve("wade_2007", capacity=capacity, **changes)[-1] - 0.7)

        return min(explorer("wade_2007").sliders[0].values, key=miss)

    assert best_capacity(r=0.016) == pytest.approx(3_500_000, abs=100_000)
    assert best_capacity(r=0.025, kill_factor=1.5) == pytest.approx(4_794_000, abs=100_000)
    assert "dies out" in scene("wade_2007", capacity=3_000_000).reading


def test_the_still_figure_draws_the_scene():
    shown = scene("wade_2007")
    (axes,) = still(explorer("wade_2007"), shown).axes
    assert axes.lines[0].get_ydata() == pytest.approx(layer(shown, "line").y)
    ends = np.array(axes.collections[0].get_segments())[:, :, 1].T
    assert ends == pytest.approx(np.array(layer(shown, "points").limits))


def test_a_misspelt_slider_is_named():
    with pytest.raises(InputError, match=r"no slider 'rmax'.*r_max"):
        explorer("wade_1993").setting(rmax=0.02)

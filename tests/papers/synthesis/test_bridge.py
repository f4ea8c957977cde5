"""The bridge's two ends, a step between them by another method, and the claims of its prose."""

import numpy as np
import pytest
from scipy.stats import norm

from stenella.figures import bridge as plots
from stenella.methods.back_projection import back_project, elasticities
from stenella.methods.propagation import InputErrors, delta_variance
from stenella.papers.synthesis import ages, forecasts, old_rules, walk
from stenella.papers.wade_1993.published import spinner


def test_the_walk_ends_at_the_2007_papers_printed_status():
    assert walk.status(frozenset(walk.CHANGES)) == pytest.approx([0.224, 0.300, 0.460], rel=0.03)


def test_the_first_posterior_agrees_with_a_sum_over_a_grid():
    capacity = np.linspace(1e6, 2.2e6, 4000)
    size = capacity.copy()
    for kill in spinner().kills:
        size = np.maximum(size + 0.04 * size * (1 - (size / capacity) ** 2.3898) - kill, 1)
    status = size / capacity
    assert walk.status_by_later_equation() == pytest.approx(
        np.interp(632_700, size, status), abs=1e-4
    )
    mass = np.cumsum(norm.pdf(np.log(632_700), np.log(size), np.sqrt(np.log1p(0.167**2))))
    median = np.interp(0.5, mass / mass[-1], status)
    assert walk.median_status(frozenset()) == pytest.approx(median, abs=0.0025)


def test_the_1979_rules_fare_as_the_page_says():
    later = old_rules.later_assessments({key: old_rules.fit_stock(key) for key in old_rules.STOCKS})
    assert back_project(later["Spinner, 1993"].history)[0] == pytest.approx(
        632_700 / 0.441, rel=1e-3
    )
    for one in later.values():
        elastic = elasticities(one.history)
        assert 1 > elastic.kill > max(elastic.abundance, -elastic.rate)
        shares = delta_variance(one.history, InputErrors(0.3, 0.3, 0.3)).shares
        assert shares["kill"] > 0.5
        assert one.variance(0).cv[0] < one.cv_abundance < one.variance(1).cv[0] < max(one.cv_kill)


def test_the_age_trials_and_their_figure():
    trials = ages.trials_of_1993()
    error = trials.set_index(["Life history", "Ages at risk"])["Error"]
    assert error[:, "All"].abs().max() < 0.011
    assert error["No ageing", "10 and over"] > 0 > error["Striped dolphin", "10 and over"]
    assert error.idxmax() == ("Striped dolphin", "5–14")
    figure = plots.age_bias(dict.fromkeys(ages.LIFE_HISTORIES, np.ones(3)), trials)
    drawn = [line.get_xydata()[0] for line in figure.axes[1].lines[: len(trials)]]
    assert np.array(drawn) == pytest.approx(trials[["Worth of the kill", "Error"]].to_numpy())


def test_the_blind_fit_never_sees_the_surveys_that_it_forecasts(monkeypatch):
    monkeypatch.setattr(forecasts, "RESAMPLED", 500)
    blind = forecasts.fit_blind("spinner")
    assert blind.fit.stock.observed_years.max() == 1990
    assert blind.unseen.estimates.tolist() == [557_000, 361_000, 428_000]
    scores = forecasts.score_table({"Spinner": blind}).set_index("Forecast")["Score"]
    assert 0 > scores["All six, averaged"] > scores["Growth fixed at 4%"]
    axes = plots.forecasts({"Spinner": (blind.fit, blind.unseen)}).axes[0]
    held_out = next(bars for bars in axes.containers if "held out" in bars.get_label())
    assert held_out.lines[0].get_xdata().tolist() == [1998, 1999, 2000]


def test_the_waterfall_runs_from_each_level_to_the_next():
    figure = plots.walk({"start": 0.5, "a": 0.2, "b": 0.3}, {"b": np.array([0.1, 0.1, 0.4])})
    bars = [(bar.get_x(), bar.get_width()) for bar in figure.axes[0].patches]
    assert np.array(bars) == pytest.approx(np.array([(0.5, -0.3), (0.2, 0.1)]))
    each, mean = figure.axes[1].lines[:2]
    assert each.get_xydata().tolist() == [[0.1, 2], [0.4, 2]]
    assert mean.get_xdata() == pytest.approx([0.2])

"""The data behind each figure of the Bayesian assessment."""

import numpy as np
import pytest
from matplotlib.patches import StepPatch

from stenella.figures import bayes_posteriors, bayes_trajectories
from stenella.methods.bayes import Priors, Series, Stock, compare, draw_prior

MODELS = ["two_k", "two_r", "kills_150"]
SURVEYS = Series([2010, 2014, 2019], [3900, 4400, 5200], 0.15)
INDEX = Series([2011, 2018], [40, 50], 0.2)
STOCK = Stock(Series(np.arange(2000, 2020), [900] * 8 + [100] * 12), SURVEYS, {"_calls": INDEX})
PRIORS = Priors(k=(5000, 30_000), k2=(5000, 30_000))


@pytest.fixture(scope="module")
def fitted():
    return compare(STOCK, PRIORS, MODELS, resampled=1000)


@pytest.fixture(scope="module")
def priors():
    return {model: draw_prior(STOCK, PRIORS, model) for model in MODELS}


def histograms(axes):
    """The area and the mean of each histogram."""
    found = []
    for heights, edges, _ in (p.get_data() for p in axes.patches if isinstance(p, StepPatch)):
        mass = heights * np.diff(edges)
        found.append((mass.sum(), np.average((edges[1:] + edges[:-1]) / 2, weights=mass)))
    return found


def line(axes, label):
    return next(one for one in axes.lines if one.get_label() == label)


def test_the_history_is_the_mixtures_median_over_the_kills(fitted):
    (axes,) = bayes_trajectories.averaged_trajectories({"Stock": fitted}).axes
    years, median = line(axes, "Median").get_data()
    assert (years[0], years[-1]) == (1999, 2019)
    assert median[0] == fitted.quantiles("K", 0.5)
    assert median[-1] == fitted.quantiles("final_abundance", 0.5)
    band = axes.collections[0].get_paths()[0].vertices
    assert set(band[band[:, 0] == 1999, 1]) == set(fitted.quantiles("K", [0.05, 0.95]))
    assert [bar.get_height() for bar in axes.containers[0]] == list(STOCK.kills.estimates)


def test_each_fit_has_its_own_model_the_surveys_limits_and_a_rescaled_index(fitted):
    for axes, model in zip(bayes_trajectories.fits(fitted).axes, MODELS, strict=True):
        years, median = line(axes, "Median").get_data()
        assert median[-1] == pytest.approx(np.median(fitted.posteriors[model]["final_abundance"]))
        surveys, index = axes.containers
        bar = surveys.lines[2][0].get_segments()[0][:, 1]
        np.testing.assert_allclose(bar, [3900 / 1.3396, 3900 * 1.3396], rtol=1e-4)
        gaps = np.log(index.lines[0].get_ydata().astype(float) / median[INDEX.years - years[0]])
        assert gaps.sum() == pytest.approx(0, abs=1e-9)


def test_growth_rates_show_both_rates_against_their_priors(fitted):
    axes, two_r = bayes_posteriors.growth_rates(fitted).axes[1], fitted.posteriors["two_r"]
    expected = [(1, two_r["r"].mean()), (1, two_r["r2"].mean())]
    np.testing.assert_allclose(histograms(axes), expected, atol=3e-4)
    assert [one.get_ydata()[0] for one in axes.lines] == [1 / 0.08, 1 / 0.16]


def test_status_shows_both_capacities_and_the_survivors_prior(fitted, priors):
    axes, two_k = bayes_posteriors.depletion(fitted, priors).axes[0], fitted.posteriors["two_k"]
    expected = [(1, two_k[name].mean()) for name in ("final_to_mnpl", "final_to_mnpl_2")]
    np.testing.assert_allclose(histograms(axes), expected, atol=0.01)
    places, heights = line(axes, "Prior").get_data()
    implied = priors["two_k"]["final_to_mnpl"]
    below = np.sum(heights[places < 1]) * (places[1] - places[0])
    assert below == pytest.approx(np.mean(implied[implied > 0] < 1), abs=0.02)


def test_the_average_weights_each_model_by_its_probability(fitted, priors):
    left, right = bayes_posteriors.averaged({"Stock": fitted}, {"Stock": priors}).axes
    assert histograms(left)[0][1] == pytest.approx(fitted.weights @ fitted["r"], abs=1e-4)
    assert histograms(right)[0][1] == pytest.approx(
        fitted.weights @ fitted["final_to_mnpl"], abs=0.002
    )


def test_capacities_and_their_marks(fitted):
    (axes,) = bayes_posteriors.mixture_with_marks(fitted, {"Here": 11_000}).axes
    assert histograms(axes)[0][1] == pytest.approx(fitted.weights @ fitted["K"], rel=0.002)
    assert line(axes, "Here").get_xdata()[0] == 11_000


def test_the_ridge_puts_the_dead_below_the_posterior(fitted, priors):
    (axes,) = bayes_posteriors.ridge(priors["kills_150"], fitted.posteriors["kills_150"]).axes
    dead, posterior = (line(axes, label).get_ydata() for label in ("Prior: dies out", "Posterior"))
    assert dead.max() < np.median(posterior)
    np.testing.assert_array_equal(posterior, fitted.posteriors["kills_150"]["K"])

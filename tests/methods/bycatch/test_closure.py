from datetime import date

import numpy as np
import pytest
from scipy.stats import lognorm

from stenella.errors import InputError, StenellaWarning
from stenella.methods.bycatch import Fleet, Observed, estimate_kill, kill_per_ton, project_season

pytestmark = pytest.mark.filterwarnings("ignore::stenella.errors.StenellaWarning")

TONS, SD = 1000.0 * np.arange(1, 13), 100.0 * np.arange(1, 13)


def season(as_of=date(1976, 6, 30), **changes):
    arguments = {"per_ton": 0.5, "per_ton_se": 0.1, "tons": TONS, "tons_sd": SD} | changes
    return project_season(50_000, 3000, as_of, **arguments)


def test_month_ends_follow_the_papers_formulas():
    projection = season()
    assert projection.kill[projection.month_ends][:3] == pytest.approx([50_000, 53_500, 57_500])
    august = 3000**2 + 15_000**2 * 0.1**2 + 0.5**2 * (700**2 + 800**2)
    assert projection.se[projection.month_ends][2] ** 2 == pytest.approx(august)


@pytest.mark.parametrize("correlation", [0, 0.8])
def test_the_delta_method_agrees_with_simulation(correlation):
    rng = np.random.default_rng(0)
    errors = rng.multivariate_normal([0, 0], [[1, correlation], [correlation, 1]], 100_000)
    tons = rng.normal(TONS[6:], SD[6:], (100_000, 6)).sum(axis=1)
    totals = 3000 * errors[:, 0] + (0.5 + 0.1 * errors[:, 1]) * tons
    assert season(correlation=correlation).se[-1] == pytest.approx(totals.std(), rel=0.01)


@pytest.mark.parametrize(
    ("quota", "answer"),
    [
        (54_500, "8 August 1976"),  # V = 1000 / 4000 * 31 = 7.75
        (53_500, "31 July 1976"),
        (50_001, "1 July 1976"),
        (50_000, "already passed"),
        (78_500, "31 December 1976"),
        (78_501, "not this year"),
    ],
)
def test_the_closure_date(quota, answer):
    assert str(season().closure(quota)) == answer


@pytest.mark.parametrize(("year", "day"), [(1976, 29), (1977, 28)])
def test_february_has_its_true_length(year, day):
    assert season(date(year, 1, 31)).closure(50_999).date == date(year, 2, day)


def test_only_the_rest_of_a_month_is_projected():
    assert season(date(1976, 11, 20)).kill[-1] == pytest.approx(
        50_000 + 0.5 * (11_000 / 3 + 12_000)
    )
    assert str(season(date(1976, 12, 31)).closure(60_000)) == "not this year"


def test_the_interval_is_where_the_limits_cross_the_quota():
    tons = 100.0 * np.array([31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])
    steady = season(per_ton=1, per_ton_se=0, tons=tons, tons_sd=0 * SD)
    ends = [(end.date - date(1976, 6, 30)).days for end in steady.closure_interval(60_000)]
    for day, tail in zip(ends, (0.975, 0.025), strict=True):
        kill = 50_000 + 100 * np.array([day - 1, day])
        before, after = lognorm.ppf(tail, np.sqrt(np.log(1 + (3000 / kill) ** 2)), scale=kill)
        assert before < 60_000 <= after
    assert ends[0] < 100 < ends[1]
    assert [str(end) for end in season(per_ton_se=0.4).closure_interval(55_000)] == [
        "already passed",
        "not this year",
    ]


def test_a_quota_of_nothing_is_refused():
    with pytest.raises(InputError, match="quota must be"):
        season().closure(0)


OBSERVED = Observed([0, 0, 1, 1], list("abcd"), [10, 30, 2, 6], [5, 5, 5, 5])
FLEET = Fleet(["old", "new"], [20, 4], [100, 20])


def test_gears_are_weighted_by_their_vessels():
    to_date = estimate_kill(OBSERVED, FLEET)
    found = kill_per_ton(OBSERVED, [10] * 4, to_date, ["old", "new"], [30, 10])
    assert found.rate == pytest.approx(0.75 * 2 + 0.25 * 0.4)
    assert found.se**2 == pytest.approx(0.75**2 * 0.9 * 2 / 2 + 0.25**2 * 0.5 * 0.08 / 2)


def test_the_two_rates_err_together_when_tons_follow_days():
    to_date = estimate_kill(OBSERVED, FLEET)
    found = kill_per_ton(OBSERVED, [10] * 4, to_date, ["old", "new"], [100, 20])
    assert found.correlation == pytest.approx(1)


def test_a_gear_with_no_observed_fish_takes_the_others_rate():
    to_date = estimate_kill(OBSERVED, FLEET)
    with pytest.warns(StenellaWarning, match="gear 'new'"):
        assert kill_per_ton(OBSERVED, [10, 10, 0, 0], to_date, ["old", "new"], [3, 1]).rate == 2

from types import SimpleNamespace

import numpy as np
import pytest

from stenella.errors import InputError
from stenella.methods.age_bias import AgedStock, matched_model, reproductive_value
from stenella.methods.backcalc import back_calculate
from stenella.methods.leslie import VitalRates
from stenella.methods.logistic import Growth, net_recruitment
from stenella.papers.synthesis.ages import age_model, without_ageing

GROWTH = Growth(0.04, 0.6)
KILLS = np.r_[np.full(10, 700.0), np.full(15, 50.0)]


def test_where_age_makes_no_difference_the_answer_is_the_1993_models():
    ages = 200

    def rates(level):
        births = 0.2 + net_recruitment(level, GROWTH.r_max, GROWTH.z)
        return VitalRates(np.full(ages, 0.8), np.full(ages, births))

    ageless = SimpleNamespace(
        natural_rates=rates, unfished_structure=lambda: 0.2 * 0.8 ** np.arange(ages)
    )
    expected = back_calculate(KILLS, 5000, GROWTH).abundance
    for risk in (np.ones(ages), np.where(np.arange(ages) > 3, 2.0, 1.0)):
        assert AgedStock(ageless, risk).back_calculate(KILLS, 5000) == pytest.approx(expected)


@pytest.mark.parametrize("name", ["Striped dolphin", "No ageing"])
def test_a_matched_model_grows_as_the_simple_one_assumes(name):
    model = age_model(name)

    def growth(level):
        return np.linalg.eigvals(model.natural_rates(level).matrix()).real.max() - 1

    assert (growth(0.0), growth(1.0)) == pytest.approx((0.04, 0.0), abs=1e-8)
    assert max((0.59, 0.6, 0.61), key=lambda level: level * growth(level)) == 0.6
    untouched = AgedStock(model, np.ones(model.life_history.longevity))
    assert untouched.project(1000, np.zeros(30)) == pytest.approx(1000)


def test_reproductive_value_in_a_stable_stock_is_the_calves_still_to_come():
    model = age_model("Striped dolphin")
    rates = model.natural_rates()
    alive = rates.survivorship()
    to_come = np.cumsum((alive * rates.fecundity)[::-1])[::-1] / alive
    expected = to_come / np.average(to_come, weights=alive)
    assert reproductive_value(model) == pytest.approx(expected, abs=1e-6)


def test_what_cannot_be_matched_is_refused():
    with pytest.raises(InputError, match="at most"):
        matched_model(*without_ageing(), Growth(0.3, 0.6))
    model = age_model("Striped dolphin")
    calves_only = AgedStock(model, (np.arange(35) == 0).astype(float))
    with pytest.raises(InputError, match="runs out of the ages"):
        calves_only.back_calculate(KILLS, 100)

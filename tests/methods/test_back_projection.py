import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from stenella import InputError
from stenella.methods.back_projection import (
    History,
    back_project,
    closed_form,
    elasticities,
    model_ratio,
)
from stenella.methods.logistic import next_abundance

years = st.lists(st.tuples(st.floats(0, 1e5), st.floats(-0.2, 0.3)), min_size=1, max_size=25)
histories = st.builds(
    lambda rows, abundance: History(*zip(*rows, strict=True), abundance), years, st.floats(1e3, 1e7)
)
models = st.sampled_from(["basic", "simple"])


def test_one_year_worked_by_hand():
    history = History([100], 0.25, 950)
    assert back_project(history) == pytest.approx([850, 950])
    assert back_project(history, "simple") == pytest.approx([860, 950])


def test_a_steady_kill_is_an_annuity():
    # The present value of 200 payments of 1,000 in advance, and a final lump sum, at 3%.
    discount = 1.03**-200
    value = 1000 * (1 - discount) / 0.03 * 1.03 + 5e4 * discount
    assert back_project(History([1000] * 200, 0.03, 5e4), "simple")[0] == pytest.approx(value)


@given(histories)
def test_the_forward_models_undo_it(history):
    basic, simple = back_project(history), back_project(history, "simple")
    assert next_abundance(basic[:-1], history.kills, history.rates) == pytest.approx(basic[1:])
    assert (simple[:-1] - history.kills) * (1 + history.rates) == pytest.approx(simple[1:])


@given(histories)
def test_the_closed_forms_agree_with_the_recursion(history):
    basic = back_project(history)
    assert closed_form(history) == pytest.approx(basic)
    assert model_ratio(history) == pytest.approx(back_project(history, "simple") / basic)


@given(histories, models)
def test_the_slopes_in_abundance_and_kill_sum_to_one(history, model):
    slopes = elasticities(history, model)
    assert slopes.abundance + slopes.kill == pytest.approx(1)


@given(histories, models, st.data())
def test_elasticities_match_finite_differences(history, model, data):
    year = data.draw(st.integers(0, history.kills.size - 1))
    nudge = 1 + 1e-6 * (np.arange(history.kills.size) == year)

    def slope(kills=1, rates=1, abundance=1):
        moved = History(history.kills * kills, history.rates * rates, history.abundance * abundance)
        return (back_project(moved, model)[0] / back_project(history, model)[0] - 1) / 1e-6

    exact = elasticities(history, model)
    assert exact.abundance == pytest.approx(slope(abundance=1 + 1e-6), abs=1e-6)
    assert exact.kills[year] == pytest.approx(slope(kills=nudge), abs=1e-6)
    assert exact.rates[year] == pytest.approx(slope(rates=nudge), abs=1e-6)


def test_with_no_kills_the_rate_compounds():
    slopes = elasticities(History(np.zeros(200), 0.04, 1e6))
    assert (slopes.abundance, slopes.kill) == (1, 0)
    assert slopes.rate == pytest.approx(-200 * 0.04 / 1.04)


def test_a_history_keeps_its_own_copy():
    kills = np.array([5.0, 6.0])
    history = History(kills, 0, 10, first_year=2000)
    kills[0] = -1
    assert list(history.kills) == [5, 6]
    assert list(history.years) == [2000, 2001, 2002]


@pytest.mark.parametrize(
    ("kills", "rates", "abundance", "message"),
    [
        ([1, 2], [0, -1], 10, "rate in year 1991 is -1, but must be a number above -1"),
        ([1, 2], np.nan, 10, "rate in year 1990 is nan"),
        ([1, -2], 0, 10, "kill in year 1991 is -2"),
        ([1, 2], [0, 0, 0], 10, "rate has 3 values, but the kills cover 2 years"),
        ([], 0, 10, "one or more years"),
        ([1], 0, 0, "abundance is 0"),
        ([1] * 200, -0.99, 10, "These rates imply"),
        ([1] * 200, 40, 10, "compound beyond"),
    ],
)
def test_impossible_histories_are_refused(kills, rates, abundance, message):
    with pytest.raises(InputError, match=message):
        elasticities(History(kills, rates, abundance, first_year=1990))


def test_an_unknown_model_is_refused():
    with pytest.raises(InputError, match="Did you mean 'simple'"):
        back_project(History([1], 0, 10), "simpel")

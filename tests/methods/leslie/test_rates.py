import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from stenella import InputError
from stenella.methods.leslie import AgeModel, Response, VitalRates


def test_survivorship_is_equation_4(striped):
    x = np.arange(35) / 35
    juvenile = np.exp(-13.95 / 31.51 * (1 - np.exp(-31.51 * x)))
    senescent = np.exp(0.012 / 7.66 * (1 - np.exp(7.66 * x)))
    expected = juvenile * np.exp(-0.63 * x) * senescent
    assert AgeModel(striped).rates().survivorship() == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize(("age_at_calving", "decline"), [(10, 1.0), (20, 1 - 1.36 * 4.55 / 35)])
def test_fecundity_is_the_product_of_three_parts(striped, age_at_calving, decline):
    mature = 1 / (1 + math.exp(-30.5 * (age_at_calving - 10.3) / 35))
    fertile = 1 / (1 + math.exp(36.7 * (age_at_calving - 28.5) / 35))
    expected = 0.5 * 0.92 / 2.9 * mature * decline * fertile
    assert AgeModel(striped).rates().fecundity[age_at_calving - 1] == pytest.approx(expected)


def test_risks_that_do_not_change_with_age_add_up(striped):
    flat = replace(striped, beta_j=0, beta_s=0, alpha_j=0.35, alpha_a=0.7, alpha_s=0.35)
    assert AgeModel(flat).rates().survival == pytest.approx(np.full(35, math.exp(-0.04)))


def test_fibonacci_rabbits_grow_by_the_golden_ratio():
    rabbits = VitalRates(np.array([1.0, 0.0]), np.array([1.0, 1.0]))
    assert rabbits.growth_rate() == pytest.approx((1 + 5**0.5) / 2 - 1)


def test_a_population_without_births_dies_out():
    assert VitalRates(np.full(3, 0.9), np.zeros(3)).growth_rate() == -1


@given(st.floats(0.05, 20), st.floats(0, 0.99), st.integers(30, 100))
def test_growth_rate_is_the_dominant_eigenvalue(striped, fr_max, mortality, longevity):
    rates = AgeModel(replace(striped, fr_max=fr_max, longevity=longevity), (), mortality).rates()
    largest = np.linalg.eigvals(rates.matrix()).real.max()
    assert 1 + rates.growth_rate() == pytest.approx(largest, rel=1e-6)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "change", [{"longevity": 100}, {"beta_s": 500}, {"phi_j": 1e5, "phi_s": 1e5}, {"alpha_a": 1e4}]
)
def test_extreme_life_histories_keep_their_rates_in_range(striped, change):
    rates = AgeModel(replace(striped, **change)).rates()
    assert np.all((rates.survival >= 0) & (rates.survival <= 1) & (rates.fecundity >= 0))
    assert -1 <= rates.growth_rate() < 0.1


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"phi_a": 3}, "fecundity negative.*age 27.1.*at most 2.68"),
        ({"phi_a": -1.36}, "phi_a.*cannot be negative"),
        ({"alpha_a": -0.1}, "alpha_a.*cannot be negative"),
        ({"ci": 0.1}, "ci.*must exceed plp"),
        ({"plp": 10}, "For 10%, write 0.1"),
        ({"afc": 30}, "afc.*below both"),
        ({"longevity": 35.5}, "whole number"),
        ({"fr_max": math.nan}, "finite number"),
        ({"fr_max": 0}, "above zero"),
    ],
)
def test_impossible_life_histories_are_refused(striped, change, message):
    with pytest.raises(InputError, match=message):
        replace(striped, **change)


def test_each_parameter_follows_equation_8_with_its_own_z(striped):
    model = AgeModel(striped, [Response("afc", 8, z=2), Response("plp", 0.5)])
    assert model.parameters(0.5) == pytest.approx({"afc": 10.3 - 2.3 * 0.75, "plp": 0.3})


def test_earlier_calving_leaves_the_adult_decline_where_it_was(striped):
    early, late = AgeModel(striped, [Response("afc", 8)]).natural_rates([0, 1]).fecundity
    assert early[8] > 2 * late[8]
    assert early[24] == pytest.approx(late[24], rel=1e-4)


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda life: Response("alpha", 1), "Did you mean 'alpha_"),
        (lambda life: Response("longevity", 50), "not a parameter that can respond"),
        (lambda life: Response("afc", 8, z=0), "z for afc is 0"),
        (lambda life: AgeModel(life, [Response("alpha_a", -1)]), "At the limit of alpha_a"),
        (lambda life: AgeModel(life, [Response("phi_a", 5)]), "fecundity negative"),
        (lambda life: AgeModel(life, [Response("afc", 8)] * 2), "more than one response"),
        (lambda life: AgeModel(life, [Response("ci", 1), Response("plp", 1)]), "limit of ci"),
        (lambda life: AgeModel(life, mortality=1.81), "write 0.0181"),
        (lambda life: AgeModel(life, mortality=np.zeros(3)), "35 ages"),
        (lambda life: AgeModel(life).rates(-0.1), "from zero up"),
    ],
)
def test_impossible_models_are_refused(striped, build, message):
    with pytest.raises(InputError, match=message):
        build(striped)

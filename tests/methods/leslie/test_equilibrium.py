from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import brentq

from stenella import InputError, StenellaWarning
from stenella.methods.leslie import (
    AgeModel,
    Response,
    compensatory_capacities,
    find_equilibria,
    halving_time,
    mnpl,
)
from stenella.methods.leslie.compensation import parameter_sets, with_only
from stenella.methods.leslie.equilibrium import equilibrium_levels, years_to_settle


@pytest.fixture(scope="module")
def stable(striped):
    """The striped dolphin with λ exactly 1."""
    rates = AgeModel(striped).rates()
    return replace(striped, fr_max=striped.fr_max / float(rates.survivorship() @ rates.fecundity))


@pytest.mark.parametrize("z", [1, 2.4, 5])
def test_every_simulation_ends_where_lambda_is_one(striped, six_responses, z):
    everything = AgeModel(striped, [replace(each, z=z) for each in six_responses], 0.005)
    names = [each.parameter for each in six_responses]
    models = [with_only(everything, chosen) for chosen in parameter_sets(names)]
    for model, found in zip(models, find_equilibria(models, years=2500), strict=True):
        assert found.trajectory[-1] == pytest.approx(found.level, abs=1e-4)
        eigenvalues = np.linalg.eigvals(model.rates(found.level).matrix())
        assert eigenvalues.real.max() == pytest.approx(1, abs=1e-8)


def test_a_fecundity_response_has_the_equilibrium_that_algebra_gives(stable):
    # R0 is proportional to fr_max, which must therefore rise by 1/R0.
    model = AgeModel(stable, [Response("fr_max", 2 * stable.fr_max, z=2)], 0.02)
    fished = model.rates()
    r0 = fished.survivorship() @ fished.fecundity
    assert equilibrium_levels([model]) == pytest.approx([np.sqrt(2 - 1 / r0)])


@settings(max_examples=15)
@given(st.floats(0.001, 0.03), st.floats(1, 11))
def test_less_mortality_or_a_higher_z_leaves_more(striped, six_responses, mortality, z):
    def model(mortality, z):
        return AgeModel(striped, [replace(each, z=z) for each in six_responses], mortality)

    base, spared, steeper = equilibrium_levels(
        [model(mortality, z), model(mortality / 2, z), model(mortality, z + 1)]
    )
    assert 0 < base < min(spared, steeper)


def test_mortality_just_past_compensation_has_no_equilibrium_though_it_looks_settled(striped):
    def model(mortality):
        return AgeModel(striped, [Response("afc", 8, z=12)], mortality)

    most = brentq(lambda mortality: model(mortality).rates(0).growth_rate(), 0, 0.1)
    within, past = find_equilibria([model(most - 1e-4), model(most + 1e-4)])
    assert within.fate == "settles"
    assert years_to_settle(past.trajectory) is not None
    assert (past.fate, past.level, past.years) == ("declines", None, None)


@pytest.mark.filterwarnings("error")
def test_a_population_killed_outright_declines(striped, six_responses):
    (found,) = find_equilibria([AgeModel(striped, six_responses, 1.0)])
    assert (found.fate, found.level) == ("declines", None)


def test_without_mortality_a_stable_population_stays_at_k(stable, six_responses):
    for found in find_equilibria([AgeModel(stable), AgeModel(stable, six_responses)]):
        assert (found.level, found.years) == (1, 0)


def test_a_growing_population_settles_above_k_or_not_at_all(striped, six_responses):
    fertile = replace(striped, fr_max=1.3)
    checked, unchecked = find_equilibria([AgeModel(fertile, six_responses), AgeModel(fertile)])
    assert checked.level > 1.01
    assert checked.trajectory[-1] == pytest.approx(checked.level, abs=1e-6)
    assert (unchecked.fate, unchecked.level) == ("grows", None)


def test_a_population_that_swings_is_not_called_settled(striped):
    with pytest.warns(StenellaWarning, match="swing"):
        (found,) = find_equilibria([AgeModel(striped, [Response("fr_max", 10, z=12)], 0.02)])
    assert found.years is None


def test_a_limit_that_makes_things_worse_is_refused(striped):
    with pytest.raises(InputError, match="do not compensate"):
        find_equilibria([AgeModel(striped, [Response("afc", 12)], 0.01)])


def test_years_to_settle_ignores_a_pause():
    changes = [0.99, 1.0, 0.99, 0.99, *[0.9995] * 20]
    assert years_to_settle(np.cumprod([1, *changes])) == 4
    assert years_to_settle(np.cumprod([1, *[0.99] * 20])) is None


def test_halving_time():
    assert halving_time(0.5**0.1 - 1) == pytest.approx(10)
    assert halving_time(0) is None


def test_capacities_are_the_growth_of_the_life_history_at_its_limits(striped, six_responses):
    capacities = compensatory_capacities(AgeModel(striped, six_responses, 0.3))
    best = AgeModel(replace(striped, plp=0.5, alpha_a=0.154)).rates().matrix()
    assert len(capacities) == 63
    assert capacities["plp", "alpha_a"] == pytest.approx(np.linalg.eigvals(best).real.max() - 1)
    assert compensatory_capacities(AgeModel(striped)) == {}


@pytest.mark.parametrize(("z", "logistic"), [(1, 0.5), (2.39, 0.6), (11.22, 0.8)])
def test_a_weak_response_has_the_logistic_mnpl(stable, z, logistic):
    model = AgeModel(stable, [Response("alpha_a", 0.62, z)])
    assert mnpl(model) == pytest.approx(logistic, abs=1e-3)


def test_there_is_no_mnpl_without_a_peak(striped):
    assert mnpl(AgeModel(striped)) is None
    assert mnpl(AgeModel(replace(striped, fr_max=0.3), [Response("afc", 8)])) is None

from dataclasses import replace

import numpy as np
import pytest

from stenella import InputError
from stenella.methods.leslie import AgeModel, Response, next_year, project


def test_models_stepped_together_match_matrix_products(striped, six_responses):
    models = [
        AgeModel(striped, six_responses, 0.0181),
        AgeModel(replace(striped, longevity=50), [Response("afc", 7, z=2.4)], 0.01),
        AgeModel(striped, [Response("afc", 9, z=5)], np.linspace(0.05, 0, 35)),
        AgeModel(striped, (), 0.02),
    ]
    for model, levels in zip(models, project(models, 60), strict=True):
        numbers = model.unfished_structure()
        for year in range(61):
            assert levels[year] == pytest.approx(numbers.sum(), rel=1e-12)
            numbers = model.rates(numbers.sum()).matrix() @ numbers


def test_without_compensation_the_decline_tends_to_lambda(striped):
    model = AgeModel(striped, (), 0.0181)
    levels = project([model], 300)[0]
    assert levels[-1] / levels[-2] - 1 == pytest.approx(model.rates().growth_rate(), abs=1e-8)


def test_a_selective_kill_removes_just_that_many_from_each_of_several_stocks(
    striped, six_responses
):
    model = AgeModel(striped, six_responses)
    numbers = np.outer([1.0, 0.4], model.unfished_structure())
    selectivity = (np.arange(35) < 8).astype(float)
    natural = model.natural_rates(numbers.sum(axis=-1))
    exposed = (selectivity * natural.survival * numbers).sum(axis=-1, keepdims=True)
    fished = next_year(numbers, natural.with_mortality(0.01 * selectivity / exposed))
    lost = next_year(numbers, natural) - fished
    assert lost[:, 1:9].sum(axis=-1) == pytest.approx([0.01, 0.01])
    assert not lost[:, 9:].any()


def test_years_must_be_whole(striped):
    with pytest.raises(InputError, match="years is -1"):
        project([AgeModel(striped)], -1)

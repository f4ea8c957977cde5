import pytest
from scipy.stats import lognorm

from stenella.errors import InputError
from stenella.methods.pbr import minimum_abundance, potential_biological_removal


def test_a_case_worked_by_hand():
    # ln(1.09) = 0.086178, whose root is 0.293560; exp(0.842 × 0.293560) = 1.280407.
    n_min = minimum_abundance(10_000, 0.3)
    assert n_min == pytest.approx(7810.0, abs=0.05)
    assert potential_biological_removal(n_min) == pytest.approx(78.1, abs=0.005)
    assert potential_biological_removal(n_min, 0.12, 0.1) == pytest.approx(46.86, abs=0.005)


def test_the_minimum_is_the_twentieth_percentile():
    survey = lognorm(0.5, scale=4000)
    n_min = minimum_abundance(4000, survey.std() / survey.mean())
    assert survey.cdf(n_min) == pytest.approx(0.2, abs=2e-4)
    assert minimum_abundance(4000, 0) == 4000


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [((-1,), "n_min"), ((100, 4), "write 0.04"), ((100, 0.04, 1.5), "recovery_factor")],
)
def test_impossible_values_are_refused(arguments, cause):
    with pytest.raises(InputError, match=cause):
        potential_biological_removal(*arguments)

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from stenella import InputError
from stenella.methods.logistic import Growth, mnpl_from_z, net_recruitment, z_from_mnpl
from stenella.methods.lognormal import log_sd, lognormal_quantile


def test_usual_z_is_smiths():
    assert z_from_mnpl([0.5, 0.65, 0.8]) == pytest.approx([1.0, 3.482, 11.216], abs=5e-4)


@given(st.floats(0.001, 0.5), st.floats(0.38, 0.95))
def test_exact_z_puts_the_peak_of_the_sustainable_kill_at_mnpl(r_max, mnpl):
    z = Growth(r_max, mnpl).z
    sizes = np.linspace(0.3, 1, 70_001)
    rate = net_recruitment(sizes, r_max, z)
    assert sizes[np.argmax(rate * sizes / (1 + rate / 2))] == pytest.approx(mnpl, abs=2e-5)
    assert mnpl_from_z(z, r_max) == pytest.approx(mnpl)


@given(st.floats(0, 0.999), st.floats(0.37, 0.99))
def test_every_growth_that_is_accepted_has_a_z(r_max, mnpl):
    assert Growth(r_max, mnpl).z > 0


@pytest.mark.parametrize(
    ("r_max", "mnpl", "message"),
    [
        (4, 0.6, "write 0.04"),
        (-0.01, 0.6, "r_max is -0.01"),
        (np.nan, 0.6, "r_max is nan"),
        (0.04, 60, "write 0.6"),
        (0.04, 0.3, "mnpl is 0.3"),
        (0.04, 1, "mnpl is 1"),
    ],
)
def test_growth_out_of_range_is_refused(r_max, mnpl, message):
    with pytest.raises(InputError, match=message):
        Growth(r_max, mnpl)


def test_lognormal_has_the_cv_and_quantiles_that_scipy_gives():
    distribution = stats.lognorm(log_sd(0.4), scale=250)
    assert distribution.std() / distribution.mean() == pytest.approx(0.4)
    assert lognormal_quantile(250, 0.4, stats.norm.ppf(0.2)) == pytest.approx(distribution.ppf(0.2))

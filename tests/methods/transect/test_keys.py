import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad
from scipy.special import gamma, gammaincc

from stenella.methods.transect.keys import KEYS, log_detection, log_integral
from stenella.methods.transect.likelihood import Likelihood


@given(st.floats(-9, 3), st.floats(1.02, 50))
def test_hazard_integral_is_the_incomplete_gamma_function(log_scale, shape):
    scale, power = np.exp(log_scale), 1 - 1 / shape
    edge = scale**shape
    exact = -np.expm1(-edge) + scale * gamma(power) * gammaincc(power, edge)
    found = log_integral("hazard-rate", np.array(log_scale), np.log(shape)).value
    assert np.exp(found) == pytest.approx(exact, rel=1e-6)


@pytest.mark.parametrize("key", KEYS)
@pytest.mark.parametrize(("scale", "shape"), [(0.01, 0.3), (0.2, 0.9), (0.3, 1.0), (2.0, 3.0)])
def test_integral_agrees_with_quad(key, scale, shape):
    def g(x):
        if key == "half-normal":
            return np.exp(-(x**2) / (2 * scale**2))
        return 1 - np.exp(-((x / scale) ** -shape))

    logs = np.log(scale), np.log(shape)
    assert np.exp(log_detection(key, 0.15, *logs).value) == pytest.approx(g(0.15))
    exact = quad(g, 0, 1, points=[min(scale, 0.5)], epsabs=1e-12)[0]
    assert np.exp(log_integral(key, *logs).value) == pytest.approx(exact, rel=1e-6)


@pytest.mark.parametrize("key", KEYS)
def test_detection_on_the_line_is_certain(key):
    assert log_detection(key, np.zeros(1), -1.0, 0.5).value == pytest.approx(0)


@given(st.sampled_from(KEYS), st.floats(-2, 0.5), st.floats(-0.5, 0.5), st.floats(-0.3, 2))
def test_gradient_and_hessian_are_the_derivatives(key, log_scale, effect, log_shape):
    likelihood = Likelihood(key, np.linspace(0, 1, 9), np.cos(np.arange(9)))
    point = np.array([log_scale, effect, log_shape])
    points = point + 1e-5 * np.vstack([np.zeros(3), np.eye(3), -np.eye(3)])
    value, gradient, hessian = likelihood._evaluate(points, np.tile(np.arange(1.0, 10), (7, 1)))
    assert gradient[0] == pytest.approx((value[1:4] - value[4:]) / 2e-5, rel=1e-4, abs=1e-4)
    assert hessian[0] == pytest.approx((gradient[1:4] - gradient[4:]) / 2e-5, rel=1e-4, abs=1e-3)

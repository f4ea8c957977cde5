import warnings

import numpy as np
import pytest

from stenella.errors import StenellaWarning
from stenella.methods.bayes import Priors, Series, Stock, fit


@pytest.fixture(scope="session")
def by_hand():
    """Equation 1 for one draw, in plain floats and with none of the library's code."""

    def project(kills, capacity, rate, z, steps_before_change=None, capacity2=None, rate2=None):
        sizes = [capacity]
        for step, kill in enumerate(kills):
            if step == steps_before_change:
                capacity = capacity if capacity2 is None else capacity2
                rate = rate if rate2 is None else rate2
            size = sizes[-1]
            ahead = size + rate * size * (1 - (size / capacity) ** z) - kill
            sizes.append(ahead if size > 0 and ahead > 0 else 0.0)
        return np.array(sizes)

    return project


@pytest.fixture(scope="session")
def small_stock():
    kills = Series(np.arange(2000, 2020), [900] * 8 + [100] * 12, 0.3)
    return Stock(kills, Series([2008, 2012, 2016, 2019], [3900, 4400, 4100, 5200], 0.15))


@pytest.fixture(scope="session")
def small_priors():
    return Priors(k=(5000, 25_000))


@pytest.fixture(scope="session")
def quiet_fit():
    """`fit` for a run that is cut short on purpose, or whose doubts are beside the point."""

    def run(*arguments, **options):
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", StenellaWarning)
            return fit(*arguments, **options)

    return run

import pytest

from stenella.methods.leslie import LifeHistory, Response


@pytest.fixture(scope="session")
def striped():
    return LifeHistory(
        0.92, 3, 0.10, 10.3, 30.5, 1.36, 36.7, 28.5, 13.95, 31.51, 0.63, 0.012, 7.66, 35
    )


@pytest.fixture(scope="session")
def six_responses():
    limits = {"afc": 8, "plp": 0.5, "phi_a": 0, "alpha_j": 4.52, "beta_j": 148, "alpha_a": 0.154}
    return [Response(name, limit) for name, limit in limits.items()]

"""The delta method put to the test: against simulation, and against correlated errors."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from stenella.methods.arrays import FloatArray
from stenella.methods.back_projection import History
from stenella.methods.propagation import (
    DivergenceError,
    InputErrors,
    delta_variance,
    simulate_sizes,
)

# The formula counts as good while the simulated CV is within this fraction of it.
GOOD_WITHIN = 0.1


def with_correlation(errors: InputErrors, correlation: float) -> InputErrors:
    """The same CVs, with this correlation between years in both the kills and the rates."""
    return replace(errors, kill_correlation=correlation, rate_correlation=correlation)


@dataclass(frozen=True, eq=False)
class DeltaCheck:
    """The CV of the earliest size in a series of cases. A simulation that diverges is infinite."""

    delta: FloatArray
    simulated: FloatArray
    simulation_error: FloatArray

    @property
    def ratio(self) -> FloatArray:
        """Simulated over delta; 1 where there is no error to compare."""
        return np.divide(self.simulated, self.delta, np.ones_like(self.delta), where=self.delta > 0)

    @property
    def first_failure(self) -> int | None:
        """The first case in which the two differ by more than GOOD_WITHIN."""
        failures = np.flatnonzero(np.abs(self.ratio - 1.0) > GOOD_WITHIN)
        return int(failures[0]) if failures.size else None


def check_delta(cases: Iterable[tuple[History, InputErrors]], draws: int, seed: int) -> DeltaCheck:
    """Compute each case both ways. The cases share a seed, so that they differ smoothly."""

    def compare(history: History, errors: InputErrors) -> tuple[float, float, float]:
        delta = float(delta_variance(history, errors).cv[0])
        try:
            simulated = simulate_sizes(history, errors, draws=draws, seed=seed)
        except DivergenceError:
            return delta, np.inf, np.nan
        return delta, simulated.cv, simulated.cv_error

    return DeltaCheck(*np.array([compare(*case) for case in cases]).T)

"""What the simulated stocks have in common: a fishery's rise and fall, and a printer's error."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.random import Generator
from scipy.optimize import brentq

from stenella.methods.arrays import FloatArray, Floats

Simulated = tuple[dict[str, Any], dict[str, float]]


def rounded(values: Floats, digits: int = 3) -> Any:
    """Counts as whole numbers with a few significant digits, as a report would print them."""
    counts = np.maximum(np.asarray(values, dtype=float), 1.0)
    step = 10.0 ** np.maximum(np.floor(np.log10(counts)) + 1 - digits, 0)
    return (np.round(counts / step) * step).astype(np.int64)


def unfished_size(generator: Generator) -> float:
    return float(np.exp(generator.uniform(np.log(2e5), np.log(3e6))))


def boom_and_decline(generator: Generator, years: int, floor: float = 0.06) -> FloatArray:
    """Each year's share of a fishery that grows fast and is then reined in. They sum to 1."""
    time = np.arange(1, years + 1) / (years * generator.uniform(0.15, 0.28))
    shares = (floor + time**2 * np.exp(2 * (1 - time))) * generator.lognormal(0, 0.2, years)
    return shares / shares.sum()


def depleting_kills(
    generator: Generator,
    years: int,
    unfished: float,
    left: tuple[float, float],
    final_size: Callable[[FloatArray], float],
) -> tuple[FloatArray, float]:
    """Kills that leave a share of the stock within the range `left`, and the animals they leave."""
    shape, final = boom_and_decline(generator, years), unfished * generator.uniform(*left)
    total = brentq(lambda total: final_size(total * shape) - final, 0.0, 3 * unfished)
    return total * shape, final


def misprinted(generator: Generator, values: np.ndarray) -> np.ndarray:
    """Whole numbers, of which one has a wrong second digit."""
    printed, row = np.array(values), generator.integers(1, len(values) - 1)
    digits = list(str(printed[row]))
    others = [digit for digit in range(10) if 2 <= abs(digit - int(digits[1])) <= 4]
    digits[1] = str(generator.choice(others))
    printed[row] = int("".join(digits))
    return printed


def odd_one_out(printed: Any, computed: Any) -> int:
    """The position at which the two differ most, in proportion."""
    return int(np.abs(np.asarray(printed) / np.asarray(computed) - 1).argmax())


def trip_kills(generator: Generator, expected: FloatArray) -> np.ndarray:
    """The kill of each trip. Most kill few, and a few kill many."""
    return generator.poisson(expected * generator.gamma(2.0, 0.5, len(expected)))

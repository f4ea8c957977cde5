"""How much of a difference is due to each of several changes, in every order of making them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import permutations

import numpy as np

from stenella.methods.arrays import FloatArray


@dataclass(frozen=True, eq=False)
class Attribution:
    """`steps` has a row for each of `orders`, and a column for each of `changes`."""

    changes: tuple[str, ...]
    orders: list[tuple[str, ...]]
    steps: FloatArray

    def of(self, change: str) -> FloatArray:
        """What this change adds to the result, in each order."""
        return self.steps[:, self.changes.index(change)]

    def mean(self, change: str) -> float:
        """Its Shapley value. These add up to the whole difference."""
        return float(self.of(change).mean())

    def share_largest(self, change: str) -> float:
        """The share of the orders in which this change makes the largest step."""
        return float(np.mean(np.abs(self.steps).argmax(axis=1) == self.changes.index(change)))


def attribute(result: Callable[[frozenset[str]], float], changes: Sequence[str]) -> Attribution:
    """Make the changes in every order. `result` is called once for each set of them."""
    known = cache(result)
    orders = list(permutations(changes))
    steps = np.empty((len(orders), len(changes)))
    for row, order in enumerate(orders):
        path = [known(frozenset(order[:made])) for made in range(len(order) + 1)]
        steps[row, [changes.index(change) for change in order]] = np.diff(path)
    return Attribution(tuple(changes), orders, steps)

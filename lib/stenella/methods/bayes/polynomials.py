"""The terms of a polynomial in several variables."""

from functools import cache
from itertools import combinations_with_replacement

import numpy as np

from stenella.methods.arrays import FloatArray


@cache
def monomials(variables: int, degree: int) -> tuple[tuple[int, ...], ...]:
    """Each term as the variables that it multiplies, by rising degree: (), (0,), (1,), (0, 0)..."""
    return tuple(
        term
        for order in range(degree + 1)
        for term in combinations_with_replacement(range(variables), order)
    )


def terms(values: FloatArray, degree: int) -> FloatArray:
    """Every monomial of the rows of `values`, one to a row."""
    row_of = {term: row for row, term in enumerate(monomials(len(values), degree))}
    table = np.empty((len(row_of), values.shape[1]))
    table[0] = 1.0
    for term, row in row_of.items():
        if term:
            np.multiply(table[row_of[term[:-1]]], values[term[-1]], out=table[row])
    return table

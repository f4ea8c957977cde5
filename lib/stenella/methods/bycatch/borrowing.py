"""Where a stratum with no observed effort gets its rate."""

from dataclasses import dataclass

import numpy as np

from stenella.methods.arrays import BoolArray, FloatArray
from stenella.methods.bycatch.moments import Moments
from stenella.methods.bycatch.records import Fleet


@dataclass(frozen=True, eq=False)
class Loans:
    """Each borrowed rate as a weighted mean of observed strata's rates.

    `adjacent` maps a borrower to the one or two strata that lend to it in equal parts. The strata
    marked `pooled` take the rate of the whole sample, whose weights are `pool`.
    """

    adjacent: dict[int, list[int]]
    pooled: BoolArray
    pool: FloatArray

    @property
    def borrowers(self) -> BoolArray:
        borrowers = self.pooled.copy()
        borrowers[list(self.adjacent)] = True
        return borrowers

    def fill(self, values: FloatArray, power: int = 1) -> FloatArray:
        """Give each borrower its lenders' weighted sum. A `power` of 2 does so for variances."""
        filled = np.where(self.pooled, self.pool**power @ values, values)
        for borrower, lenders in self.adjacent.items():
            filled[borrower] = sum(values[i] for i in lenders) / len(lenders) ** power
        return filled

    def lent(self, effort: FloatArray) -> FloatArray:
        """How much of the borrowers' `effort` rests on each lender's rate."""
        lent = self.pool * effort[self.pooled].sum()
        for borrower, lenders in self.adjacent.items():
            for lender in lenders:
                lent[lender] += effort[borrower] / len(lenders)
        return lent


def arrange_loans(fleet: Fleet, moments: Moments) -> Loans:
    """Borrow from the nearest observed class in the family, or from both if two are as near.

    A stratum with no such class takes the rate of the whole sample.
    """
    seen = moments.seen
    pooled = ~seen & (fleet.effort > 0)
    adjacent: dict[int, list[int]] = {}
    if fleet.vessel_class is not None:
        family = np.zeros(len(seen)) if fleet.family is None else np.asarray(fleet.family)
        for borrower in np.flatnonzero(pooled):
            kin = np.flatnonzero(seen & (family == family[borrower]))
            if kin.size:
                gap = np.abs(fleet.vessel_class[kin] - fleet.vessel_class[borrower])
                adjacent[int(borrower)] = kin[gap == gap.min()].tolist()
                pooled[borrower] = False
    return Loans(adjacent, pooled, moments.effort / moments.effort.sum())

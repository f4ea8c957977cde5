"""A paper's ledger: its printed rows, joined to the computation that answers them."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from stenella.ledger.computed import Computed
from stenella.ledger.entry import Entry
from stenella.ledger.printed import Printed, read_printed
from stenella.resources import DATA


@dataclass(frozen=True)
class Paper:
    """A paper, with `chapter` as its place in the book.

    `compute` answers each row by key. All that it is shown of published.csv is the rows whose
    verdict is ``calibrated``, as a mapping from key to printed value.
    """

    name: str
    title: str
    chapter: int
    compute: Callable[[Mapping[str, float]], Mapping[str, Computed]]

    def printed(self) -> list[Printed]:
        return read_printed(DATA / self.name / "published.csv")

    def calibrations(self) -> dict[str, float]:
        fitted = (row for row in self.printed() if row.verdict == "calibrated")
        return {row.key: float(row.digits) for row in fitted if not row.is_claim}

    def ledger(self) -> list[Entry]:
        printed = self.printed()
        computed = self.compute(self.calibrations())
        if unused := computed.keys() - {row.key for row in printed}:
            raise ValueError(f"{self.name} computes {sorted(unused)}, which published.csv lacks")
        return [Entry(self.name, row, computed.get(row.key)) for row in printed]

"""A paper's ledger inside its replication notebook."""

from collections import Counter

import pandas as pd

from stenella.ledger.entry import Entry
from stenella.ledger.printed import VERDICTS
from stenella.notebook.display import say, show_table
from stenella.notebook.text import folded, grouped, markdown_table, plain
from stenella.papers.registry import find_paper

ROWS_SHOWN_OPEN = 16


class LedgerError(AssertionError):
    """A computed value has left the verdict on record."""


class Audit:
    """Computes a paper's ledger, and raises if any row no longer earns its verdict."""

    def __init__(self, paper: str) -> None:
        self._entries = find_paper(paper).ledger()
        problems = [f"{e.printed.key}: {e.problem}" for e in self._entries if e.problem]
        if problems:
            raise LedgerError("\n".join([f"{paper} has left its recorded verdicts:", *problems]))

    def __getitem__(self, key: str) -> float:
        """The computed value of a row."""
        return {e.printed.key: e.computed.value for e in self._entries if e.computed}[key]

    def summary(self) -> None:
        """Show how many rows have each verdict."""
        counts = Counter(entry.printed.verdict for entry in self._entries)
        rows = [(name, counts[name], meaning) for name, meaning in VERDICTS.items() if counts[name]]
        show_table(
            pd.DataFrame(rows, columns=["Verdict", "Results", "Meaning"]),
            f"The paper's {len(self._entries)} printed results, by verdict.",
        )

    def show(self, section: str) -> None:
        """Show the rows of one section. A long table is folded, but for rows that do not match."""
        entries = [entry for entry in self._entries if entry.printed.section == section]
        if not entries:
            raise KeyError(f"No row of the ledger is in the section '{section}'")
        if len(entries) <= ROWS_SHOWN_OPEN:
            say(_comparison(entries))
            return
        counts = Counter(entry.printed.verdict for entry in entries)
        tally = ", ".join(f"{counts[name]} {name}" for name in VERDICTS if counts[name])
        misses = [e for e in entries if e.computed and e.agreement != "within"]
        if 0 < len(misses) <= ROWS_SHOWN_OPEN:
            say(f"The results that do not match:\n\n{_comparison(misses)}")
        say(folded(f"All {len(entries)} results: {tally}", _comparison(entries)))


def _comparison(entries: list[Entry]) -> str:
    """Printed beside computed, with each distinct note once, under the table."""
    notes = list(dict.fromkeys(entry.printed.note for entry in entries if entry.printed.note))
    marks = {
        text: f" (note\N{NO-BREAK SPACE}{number})" for number, text in enumerate(notes, start=1)
    }
    rows = [
        {
            "Result": f"{e.printed.quantity} ({e.printed.source})",
            "Printed": grouped(e.printed.published),
            "Computed": grouped(e.computed_text) or None,
            "Tolerance": grouped(e.tolerance_text) or None,
            "Verdict": e.printed.verdict + marks.get(e.printed.note, ""),
        }
        for e in entries
    ]
    listed = [f"{number}. {plain(text)}" for number, text in enumerate(notes, start=1)]
    return "\n".join([markdown_table(pd.DataFrame(rows)), "", *listed]).rstrip()

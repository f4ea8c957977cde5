"""The scorecard and the errata, made from the ledger as the book is built."""

from collections import Counter
from collections.abc import Sequence
from itertools import groupby

import pandas as pd
from myst_parser.mdit_to_docutils.base import default_slugify

from stenella.ledger.entry import Entry
from stenella.ledger.paper import Paper
from stenella.ledger.printed import VERDICTS, Printed
from stenella.notebook.text import grouped, markdown_table, plain
from stenella.papers.registry import all_papers


def scorecard() -> str:
    """Every row, computed afresh. scorecard.js adds the filters."""
    papers = all_papers()
    ledgers = [paper.ledger() for paper in papers]
    if failed := [e.printed.key for entries in ledgers for e in entries if e.problem]:
        raise ValueError(f"These rows no longer earn their verdicts: {', '.join(failed)}")
    parts = [_totals(papers), '<div id="scorecard-filters"></div>']
    for paper, entries in zip(papers, ledgers, strict=True):
        table = markdown_table(pd.DataFrame(map(_row, entries)), {"Result": str})
        parts += [f"## {paper.title}", with_class("ledger", table)]
    return "\n\n".join(parts)


def with_class(name: str, markdown: str) -> str:
    """Markdown in a container that book.css and the scripts can find."""
    return f":::{{container}} {name}\n{markdown}\n:::"


def _totals(papers: Sequence[Paper]) -> str:
    counts = Counter(row.verdict for paper in papers for row in paper.printed())
    rows = [(name, counts[name], meaning) for name, meaning in VERDICTS.items()]
    table = pd.DataFrame(rows, columns=["Verdict", "Results", "Meaning"])
    return with_class("verdicts", markdown_table(table))


def _link(paper: str, row: Printed, text: str) -> str:
    return f"[{plain(text)}]({paper}/replication.ipynb#{default_slugify(row.section)})"


def _result(paper: str, row: Printed) -> str:
    return f"{_link(paper, row, row.quantity)} ({plain(row.source)})"


def _row(entry: Entry) -> dict[str, str | None]:
    row = entry.printed
    note = f"<br><small>{plain(row.note)}</small>" if row.note else ""
    return {
        "Result": _result(entry.paper, row) + note,
        "Printed": grouped(row.published) or None,
        "Computed": grouped(entry.computed_text) or None,
        "Tolerance": grouped(entry.tolerance_text) or None,
        "Verdict": row.verdict,
    }


def errata() -> str:
    """Each paper's misprints, with the value on record that the ledger holds them to."""
    parts = []
    for paper in all_papers():
        misprints = [row for row in paper.printed() if row.verdict == "misprint"]
        rows = [
            _erratum(paper.name, row, "As above." if place else note)
            for note, alike in groupby(misprints, lambda row: row.note)
            for place, row in enumerate(alike)
        ]
        table = rows and with_class("errata", markdown_table(pd.DataFrame(rows), {"Result": str}))
        parts += [f"## {paper.title}", table or "The ledger records no misprint."]
    return "\n\n".join(parts)


def _erratum(paper: str, row: Printed, note: str) -> dict[str, str]:
    return {
        "Result": f"{_result(paper, row)}<br><small>{plain(note)}</small>",
        "Printed": "as stated" if row.is_claim else grouped(row.published),
        "We find": "not so" if row.is_claim else grouped(row.pinned),
    }


def differences() -> str:
    """Where to read about the results that differ without being misprints."""
    lines = []
    for paper in all_papers():
        rows = sorted((r for r in paper.printed() if r.verdict == "differs"), key=_section)
        places = [list(group) for _, group in groupby(rows, _section)]
        links = [f"{_link(paper.name, at[0], at[0].section)} ({len(at)})" for at in places]
        lines.append(f"- **{paper.title}**: {'; '.join(links) or 'none'}.")
    return "\n".join(lines)


def _section(row: Printed) -> str:
    return row.section

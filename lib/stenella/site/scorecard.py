"""The scorecard page, made from the ledger as the book is built."""

from collections import Counter

import pandas as pd
from docutils.nodes import make_id

from stenella.ledger.entry import Entry
from stenella.ledger.printed import VERDICTS
from stenella.notebook.text import markdown_table, plain
from stenella.papers.registry import all_papers


def scorecard() -> str:
    ledgers = {paper.title: paper.ledger() for paper in all_papers()}
    failed = [e.printed.key for entries in ledgers.values() for e in entries if e.problem]
    if failed:
        raise ValueError(f"These rows no longer earn their verdicts: {', '.join(failed)}")

    counts = {title: Counter(e.printed.verdict for e in rows) for title, rows in ledgers.items()}
    totals = pd.DataFrame(
        [{"Verdict": name, **{title: n[name] for title, n in counts.items()}} for name in VERDICTS]
    )
    parts = [markdown_table(totals), *(f"- **{name}**: {text}" for name, text in VERDICTS.items())]
    for title, entries in ledgers.items():
        parts += [f"## {title}", markdown_table(pd.DataFrame(map(_row, entries)), {"Result": str})]
    return "\n\n".join(parts)


def _row(entry: Entry) -> dict[str, str]:
    row = entry.printed
    link = f"{entry.paper}/replication.html#{make_id(row.section)}"
    return {
        "Result": f'<a href="{link}">{plain(row.quantity)}</a>',
        "Source": row.source,
        "Printed": row.published,
        "Computed": entry.computed_text,
        "Tolerance": entry.tolerance_text,
        "Verdict": row.verdict,
        "Note": row.note,
    }

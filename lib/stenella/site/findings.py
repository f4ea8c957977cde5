"""The front page's table of what held, from the verdicts on record."""

from collections import Counter
from collections.abc import Sequence
from html import escape
from urllib.parse import urlencode

import pandas as pd

from stenella.ledger.paper import Paper
from stenella.notebook.text import markdown_table
from stenella.papers.registry import all_papers
from stenella.site.scorecard import with_class

COLUMNS = {
    "Held": ("reproduced", "arithmetic"),
    "Did not hold": ("close", "misprint", "differs"),
}
UNTESTABLE = ("calibrated", "no_data")

# A headline for each column: the ledger row that bears it out, and words to hold its printed size.
HEADLINES = {
    "smith_polacheck_1979": (
        ("bias_shrinks", "For its stock, no input's bias is magnified."),
        ("t3_cv_1959", "Its variances for 1959–61.†"),
    ),
    "lo_powers_wahlen": (
        ("text_by_set_kill", "The total of {:,.0f} adds up; no raw data to test."),
        None,
    ),
    "wade_1993": (
        ("best", "The spinner was at {:.0%} of its unfished size."),
        ("low_point", "The year of its low point, and small slips."),
    ),
    "goujon_gascuel": (
        ("striped_growth_pooled", "Uncompensated, striped dolphins fall {}% a year."),
        ("printed_equation_stable", "The equation for fecundity, as printed."),
    ),
    "wade_2007": (
        ("spinner.depleted", "Both stocks were still depleted in 2002."),
        ("spinner.two_r.bayes_factor", "One spinner model, and some averages."),
    ),
}


def what_held() -> str:
    return with_class("what-held", markdown_table(pd.DataFrame(map(_row, all_papers())), _as_is))


def _as_is(markdown: str) -> str:
    return markdown


def _row(paper: Paper) -> dict[str, str]:
    cells = {"Paper": f"[{paper.title}]({paper.name}/replication.ipynb){_tally(paper, UNTESTABLE)}"}
    headlines = HEADLINES.get(paper.name, (None, None))
    for (column, verdicts), headline in zip(COLUMNS.items(), headlines, strict=True):
        words = _checked(paper, verdicts, *headline) if headline else "–"
        cells[column] = words + _tally(paper, verdicts)
    return cells


def _checked(paper: Paper, verdicts: Sequence[str], key: str, words: str) -> str:
    row = {row.key: row for row in paper.printed()}[key]
    if row.verdict not in verdicts:
        raise ValueError(f"The front page says '{words}', but {key} is now '{row.verdict}'")
    return words if row.is_claim else words.format(abs(float(row.digits)))


def _tally(paper: Paper, verdicts: Sequence[str]) -> str:
    """The count of each verdict, as a link to those rows of the scorecard."""
    counts = Counter(row.verdict for row in paper.printed())
    links = [
        f'<a href="scorecard.html?{escape(urlencode({"paper": paper.title, "verdict": verdict}))}">'
        f"{counts[verdict]}\N{NO-BREAK SPACE}{verdict}</a>"
        for verdict in verdicts
        if counts[verdict]
    ]
    return f"<br><small>{', '.join(links)}</small>" if links else ""

"""The pages that are made from the ledger, and the opening figures."""

from dataclasses import replace

import numpy as np
import pytest

from stenella.figures import overview
from stenella.ledger.computed import Computed
from stenella.ledger.paper import Paper
from stenella.methods.bayes import fit
from stenella.notebook.text import plain
from stenella.papers.registry import all_papers, find_paper, paper_names
from stenella.papers.wade_2007.bayes import ANALYSIS
from stenella.site import findings, scorecard


def test_the_errata_are_the_misprints_and_nothing_else():
    rows = [line for line in scorecard.errata().splitlines() if line.startswith("| [")]
    misprints = [r for paper in all_papers() for r in paper.printed() if r.verdict == "misprint"]
    assert len(rows) == len(misprints)
    for place, (misprint, row) in enumerate(zip(misprints, rows, strict=True)):
        repeated = misprint.note == misprints[place - 1].note
        assert ("As above." if repeated else plain(misprint.note)) in row
    assert any("| 138,000 | 138,800 |" in row for row in rows)


def test_the_scorecard_refuses_a_row_that_has_lost_its_verdict(monkeypatch):
    paper = find_paper("lo_powers_wahlen")
    answers = {**paper.compute(paper.calibrations()), "text_by_set_kill": Computed(90_000)}
    wrong = replace(paper, compute=lambda calibrations: answers)
    monkeypatch.setattr(scorecard, "all_papers", lambda: [wrong])
    with pytest.raises(ValueError, match="text_by_set_kill"):
        scorecard.scorecard()


def test_the_front_page_has_a_headline_for_each_paper():
    assert sorted(findings.HEADLINES) == paper_names()
    assert "The spinner was at 44%" in findings.what_held()


def test_a_headline_cannot_outlive_its_verdict(monkeypatch):
    printed = Paper.printed

    def downgraded(paper):
        return [replace(r, verdict="close") if r.key == "best" else r for r in printed(paper)]

    monkeypatch.setattr(Paper, "printed", downgraded)
    with pytest.raises(ValueError, match="best is now 'close'"):
        findings.what_held()


def test_the_front_figure_draws_the_papers_declines():
    cases = ANALYSIS.load(ANALYSIS.settle({}))
    fits = {case.key: fit(case.stock, case.priors, resampled=1000) for case in cases}
    spotted, _, spinner, _ = overview.decline(fits).axes[0].lines
    # Table 3 of Wade and others (2007): the reference model's K and its abundance in 2002.
    assert spotted.get_ydata()[[0, -1]] == pytest.approx([3.5, 0.69], rel=0.03)
    assert spinner.get_ydata()[[0, -1]] == pytest.approx([1.673, 0.503], rel=0.03)


def test_the_kills_are_stacked():
    kills = {"one": np.array([5.0, 1.0]), "other": np.array([2.0, 3.0])}
    bars = overview.kills_and_events(np.array([1990, 1991]), kills, {1990: "A law"}).axes[0].patches
    assert [(bar.get_y(), bar.get_height()) for bar in bars] == [(0, 5), (0, 1), (5, 2), (1, 3)]

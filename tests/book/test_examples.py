"""Each analysis's main example runs, and gives what its documentation promises."""

import itertools
import json
import re

import pytest

from stenella.papers.registry import analysis_names, find_analysis
from stenella.rerun import run_analysis

EXAMPLES = [(name, key) for name in analysis_names() for key in find_analysis(name).examples()]
# Words that are true only of the papers' own stocks.
LEFT_OVER = re.compile(r"spinner|spotted|striped|common dolphin|\b1959\b|632,?700", re.IGNORECASE)


def leaves(value, prefix=""):
    if not isinstance(value, dict):
        return [prefix[:-1]]
    return [leaf for key, item in value.items() for leaf in leaves(item, f"{prefix}{key}.")]


def pattern(documented):
    """`a.NAME.{b, c}` as a regular expression that also takes what lies under it."""
    parts = re.split(r"(\{.*?\}|\b[A-Z]{3,}\b)", documented)
    choices = [
        [re.escape(word.strip()) for word in part[1:-1].split(",")]
        if part.startswith("{")
        else [".+" if re.fullmatch("[A-Z]{3,}", part) else re.escape(part)]
        for part in parts
    ]
    return "|".join("".join(words) + r"(\..+)?" for words in itertools.product(*choices))


@pytest.mark.parametrize(("name", "key"), EXAMPLES)
def test_example_gives_a_whole_report_of_its_own(name, key, tmp_path, report_text):
    analysis = find_analysis(name)
    example = analysis.examples()[key]
    out = tmp_path / "out"
    record = run_analysis(name, {**example.tables, **example.values}, out)

    assert record == json.loads((out / "results.json").read_text(), parse_constant=pytest.fail)
    assert {"parameters", "inputs", "versions", "warnings", "results"} <= record.keys()
    known = re.compile("|".join(map(pattern, analysis.results)))
    assert [leaf for leaf in leaves(record["results"]) if not known.fullmatch(leaf)] == []
    assert list(out.glob("tables/*.csv"))
    assert list(out.glob("figures/*.png"))
    assert ".stenella-partial" not in (out / f"{name}.ipynb").read_text(encoding="utf-8")

    text = report_text(out)
    assert "simulated" in text.lower()
    assert LEFT_OVER.findall(text) == []
    assert not re.search(r"\bnan\b|\*\*|\.ipynb", text)

"""One rerun: check the parameters, execute the notebook, and write the outputs."""

import json
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import nbformat
import pandas as pd

from stenella.notebook.record import json_value
from stenella.notebook.run import OUTPUT_VARIABLE
from stenella.papers.analysis import Settings
from stenella.papers.registry import find_analysis, notebook_source
from stenella.rerun.kernel import execute, read_source
from stenella.rerun.output_folder import staged_output
from stenella.rerun.report import render_report

# Cells that belong to the book, such as links to its other pages, and not to a report.
BOOK_ONLY_TAG = "book-only"


def run_analysis(
    analysis: str,
    parameters: Mapping[str, Any],
    out: str | Path,
    *,
    on_progress: Callable[[str], None] | None = None,
) -> dict[str, Any]:
    """Do what `stenella run` does, and return the content of results.json.

    A table may be a path or a DataFrame. Bad input raises `InputError`, and leaves `out` as it was.
    """
    settings = find_analysis(analysis).settle(parameters)
    notebook = read_source(notebook_source(analysis))
    notebook.metadata.pop("jupytext")
    notebook.cells = [c for c in notebook.cells if BOOK_ONLY_TAG not in c.metadata.get("tags", [])]

    with staged_output(Path(out)) as staging:
        injected = _injectable(settings, staging)
        executed = execute(notebook, injected, {OUTPUT_VARIABLE: str(staging)}, on_progress)
        # The saved notebook and record should point at where the files end up.
        record_file = staging / "results.json"
        record_text = _moved(record_file.read_text(encoding="utf-8"), staging, Path(out))
        record_file.write_text(record_text, encoding="utf-8")
        record = json.loads(record_text)
        for cell in executed.cells:
            cell.source = _moved(cell.source, staging, Path(out))
        nbformat.write(executed, staging / f"{analysis}.ipynb")
        (staging / "report.html").write_text(render_report(executed, record), encoding="utf-8")
    return record


def _injectable(settings: Settings, staging: Path) -> dict[str, Any]:
    """The user's values as papermill can write them: a DataFrame goes by way of a file."""
    values = {}
    for name in sorted(settings.given):
        value = settings[name]
        if isinstance(value, pd.DataFrame):
            table, value = value, staging / "inputs" / f"{name}.csv"
            value.parent.mkdir(exist_ok=True)
            table.to_csv(value, index=any(table.index.names))
        values[name] = str(value) if isinstance(value, Path) else json_value(value)
    return values


def _moved(text: str, staging: Path, out: Path) -> str:
    before, after = (json.dumps(str(p), ensure_ascii=False)[1:-1] for p in (staging, out.resolve()))
    return text.replace(before, after)

"""One rerun: check the parameters, execute the notebook, and write the outputs."""

import json
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import nbformat
import pandas as pd
from papermill.translators import PythonTranslator

from stenella.notebook.record import json_value, strict_json
from stenella.notebook.run import OUTPUT_VARIABLE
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
    with staged_output(Path(out), f"run {analysis}") as staging:
        values, shown = {}, {}
        for name in sorted(settings.given):
            values[name] = value = settings[name]
            if isinstance(value, pd.DataFrame):
                # papermill can pass only what it can write as code.
                file = Path("inputs", f"{name}.csv")
                values[name], shown[name] = staging / file, str(Path(out).absolute() / file)
                values[name].parent.mkdir(exist_ok=True)
                value.to_csv(values[name], index=any(value.index.names))
        return write_run(analysis, values, staging, shown, on_progress)


def write_run(
    analysis: str,
    values: Mapping[str, Any],
    folder: Path,
    shown: Mapping[str, str],
    on_progress: Callable[[str], None] | None = None,
) -> dict[str, Any]:
    """Execute the notebook with checked `values`, and write its outputs into an empty folder.

    Where a file among them is a passing copy, `shown` gives the path that the outputs should name.
    """
    notebook = read_source(notebook_source(analysis))
    notebook.metadata.pop("jupytext")
    notebook.cells = [c for c in notebook.cells if BOOK_ONLY_TAG not in c.metadata.get("tags", [])]
    injected = {n: str(v) if isinstance(v, Path) else json_value(v) for n, v in values.items()}
    executed = execute(notebook, injected, {OUTPUT_VARIABLE: str(folder)}, on_progress)

    record = json.loads((folder / "results.json").read_bytes())
    record["parameters"].update(shown)
    for cell in executed.cells:
        if "injected-parameters" in cell.metadata.get("tags", []):
            cell.source = PythonTranslator.codify({**injected, **shown})
    (folder / "results.json").write_text(strict_json(record), encoding="utf-8")
    nbformat.write(executed, folder / f"{analysis}.ipynb")
    (folder / "report.html").write_text(render_report(executed, record), encoding="utf-8")
    return record

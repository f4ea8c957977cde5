"""One run of an analysis notebook, from its parameters to its saved results."""

import ast
import os
import re
import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from stenella.errors import AssumptionWarning, StenellaWarning, note
from stenella.inputs.writer import csv_text
from stenella.notebook.display import as_png, say, show_png, show_table
from stenella.notebook.record import results_json
from stenella.notebook.text import Format, plain
from stenella.papers.analysis import Analysis, Settings
from stenella.papers.describe import describe_value
from stenella.papers.registry import find_analysis

# Set for the kernel by `stenella run`. Without it, a notebook writes no file.
OUTPUT_VARIABLE = "STENELLA_OUTPUT_FOLDER"
LONGEST_TABLE_SHOWN = 80

_show_other_warning = warnings.showwarning


def start(analysis: str, namespace: Mapping[str, Any]) -> "Run":
    """Check a notebook's parameters, which are in its ``globals()``, and load its inputs."""
    found = find_analysis(analysis)
    names = [parameter.name for parameter in found.parameters] + _injected_names(namespace)
    return Run(found, found.settle({name: namespace.get(name) for name in names}))


def _injected_names(namespace: Mapping[str, Any]) -> list[str]:
    """The names that papermill set, which it does not check against the parameters cell."""
    cells = [cell for cell in namespace.get("In", []) if cell.startswith("# Parameters\n")]
    return [
        node.id
        for cell in cells[-1:]
        for node in ast.walk(ast.parse(cell))
        if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store)
    ]


class Run:
    """Shows a run's tables, figures and warnings, and saves them when there is an output folder.

    Attributes
    ----------
    settings
        The checked parameters, by name.
    inputs
        What the analysis made of them: its tables, read and cross-checked.
    """

    def __init__(self, analysis: Analysis, settings: Settings) -> None:
        self.settings = settings
        self._analysis = analysis
        self._warnings: dict[str, type[Warning]] = {}
        warnings.simplefilter("always", StenellaWarning)
        warnings.showwarning = self._show_warning
        if not settings.own_data and not settings.as_published:
            note(
                f"No {' or '.join(analysis.data_parameters)} was given, so this run uses the "
                f"chapter's own data, with your {', '.join(sorted(settings.given))}."
            )
        self.inputs: Any = analysis.load(settings)

    @property
    def stock(self) -> str:
        """The stock's name as typed. Pass it through `plain` for Markdown."""
        return self.settings.values.get("stock") or "your stock"

    def table(
        self,
        name: str,
        table: pd.DataFrame,
        caption: str,
        formats: Format | Mapping[str, Format] = "",
        paper_label: str | None = None,
        fold: bool = False,
    ) -> None:
        """Show a table and save it. `paper_label` is shown on the paper's own run alone."""
        self.save_table(name, table)
        if len(table) > LONGEST_TABLE_SHOWN:
            caption += (
                f" The first {LONGEST_TABLE_SHOWN} of {len(table):,} rows; `{name}.csv` has all."
            )
        shown = table.head(LONGEST_TABLE_SHOWN)
        show_table(shown, caption, formats, self._label(paper_label), fold)

    def save_table(self, name: str, table: pd.DataFrame) -> None:
        """Save a table's columns at full precision, without showing it."""
        self.save_file(f"tables/{name}.csv", csv_text(table).encode())

    def figure(
        self, name: str, figure: Figure, caption: str, alt: str, paper_label: str | None = None
    ) -> None:
        """Show a figure and save it."""
        png = as_png(figure, alt)
        show_png(png, caption, alt, self._label(paper_label))
        self.save_file(f"figures/{name}.png", png)

    def save_file(self, name: str, content: bytes) -> None:
        """Save a file in the output folder. Its name is ours, and never a user's text."""
        if not re.fullmatch(r"(\w+/)?[\w-]+\.\w+", name, re.ASCII):
            raise ValueError(f"'{name}' is not a plain file name")
        if folder := os.environ.get(OUTPUT_VARIABLE):
            path = Path(folder, name)
            path.parent.mkdir(exist_ok=True)
            path.write_bytes(content)

    def finish(self, results: Mapping[str, Any]) -> None:
        """Show the settings, and save results.json."""
        rows = [
            (
                p.name,
                describe_value(self.settings[p.name]),
                self._origin(p.name, p.paper),
                p.meaning,
            )
            for p in self._analysis.parameters
            if self.settings[p.name] is not None
        ]
        show_table(pd.DataFrame(rows, columns=["Parameter", "Value", "From", "Meaning"]))
        record = results_json(self._analysis.name, self.settings, self._warnings, results)
        self.save_file("results.json", record.encode())

    def _origin(self, name: str, paper_value: Any) -> str:
        if name in self.settings.given:
            return "you"
        return "default" if self.settings.own_data or paper_value is None else "chapter"

    def _label(self, paper_label: str | None) -> str | None:
        return paper_label if self.settings.as_published else None

    def _show_warning(self, message: Any, category: type[Warning], *args: Any, **kw: Any) -> None:
        if not issubclass(category, StenellaWarning):
            _show_other_warning(message, category, *args, **kw)
        elif str(message) not in self._warnings:
            self._warnings[str(message)] = category
            heading = "Note" if issubclass(category, AssumptionWarning) else "Warning"
            say(f"> **{heading}.** {plain(message)}")

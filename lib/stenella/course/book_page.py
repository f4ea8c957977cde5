"""A Sphinx extension that sets tagged exercises in sphinx-exercise's directives.

The notebooks themselves stay in plain Markdown, because JupyterLab shows a directive as raw text.
"""

from typing import Any

import nbformat
from nbformat import NotebookNode
from nbformat.v4 import new_markdown_cell
from sphinx.application import Sphinx

from stenella.course.source import Exercise, split_exercises


def with_directives(notebook: NotebookNode, page: str) -> NotebookNode:
    cells, count = [], 0
    for part in split_exercises(notebook.cells):
        if isinstance(part, Exercise):
            count += 1
            cells += _directives(part, f"{page.replace('/', '-').replace('_', '-')}-{count}")
        else:
            cells.append(part)
    notebook.cells = cells
    return notebook


def _directives(exercise: Exercise, label: str) -> list[NotebookNode]:
    opening = (
        f"{exercise.heading}\n\n"
        f"````{{exercise}}\n:label: {label}\n:nonumber:\n\n{exercise.text}\n````\n\n"
        f"````{{hint}}\n:class: dropdown\n\n{exercise.hint}\n````\n\n"
        f"```{{solution-start}} {label}\n:label: {label}-solution\n:class: dropdown\n```"
    )
    for cell in exercise.worked:
        cell.source = cell.source.removeprefix("**Solution.** ")
    closing = "```{solution-end}\n```"
    return [new_markdown_cell(opening), *exercise.worked, new_markdown_cell(closing)]


def _set_exercises(app: Sphinx, page: str, source: list[str]) -> None:
    if page.endswith("/exercises"):
        source[0] = nbformat.writes(with_directives(nbformat.reads(source[0], 4), page))


def setup(app: Sphinx) -> dict[str, Any]:
    app.setup_extension("sphinx_exercise")
    app.connect("source-read", _set_exercises)
    return {"parallel_read_safe": True}

"""A student's notebook, and its solved twin, put together from the parts of the book's.

No solution is cleared from the student's notebook, because none is ever put in.
"""

import hashlib
import re
import textwrap
from collections.abc import Mapping, Sequence
from typing import Any

from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from stenella.course.formats import FORMAT
from stenella.course.questions import Question
from stenella.course.source import Exercise, has_tag
from stenella.notebook.text import folded, plain
from stenella.rerun.kernel import KERNELSPEC

Parts = Sequence[NotebookNode | Exercise]

HOW_TO_ANSWER = (
    "Run the cells from the top, with Shift+Enter. Put your work in place of each `...`, and add "
    "cells as you like. Before you hand this file in, choose *Kernel*, *Restart Kernel and Run All "
    "Cells*, and save it: it is marked by running it afresh, with a minute for each cell."
)
WRITE_HERE = "*Double-click here, and write your advice in place of this line.*"


def stock_cell(chapter: str, issued: str, data: Mapping[str, Any]) -> str:
    """Code that holds the data themselves. A seed would give the truth away, and may not last."""
    literal = textwrap.fill(repr(dict(data)), 100, break_long_words=False, break_on_hyphens=False)
    return (
        "# Your stock's data. Run this cell, and leave it as it is.\n"
        "from stenella.course import begin\n\n"
        f'work = begin("{chapter}", issued="{issued}", version={FORMAT}, data=\n{literal})'
    )


def fingerprint(source: str) -> str:
    return hashlib.sha256("".join(source.split()).encode(errors="replace")).hexdigest()[:12]


def is_greeting(source: str) -> bool:
    """Whether a cell is our opening words, to whichever student."""
    return bool(re.fullmatch(rf"\*\*For .*\*\* {re.escape(HOW_TO_ANSWER)}", source.strip()))


def assemble(
    parts: Parts, student: str, stock: str, questions: Mapping[str, Question], *, solved: bool
) -> NotebookNode:
    cells = []
    for part in parts:
        if isinstance(part, Exercise):
            cells += _exercise(part, [questions[name] for name in part.asks], solved)
        elif has_tag(part, "book-only"):
            continue
        elif has_tag(part, "stock"):
            greeting = f"**For {plain(student)}.** " if student else ""
            cells += [new_markdown_cell(greeting + HOW_TO_ANSWER), _tucked_away(stock)]
        elif has_tag(part, "hide-input"):
            cells.append(_tucked_away(f"# Run this cell to see your data.\n{part.source}"))
        else:
            cells.append(_fresh(part))
    for number, cell in enumerate(cells):
        cell.id = f"cell-{number}"
    return new_notebook(cells=cells, metadata={"kernelspec": KERNELSPEC})


def _exercise(exercise: Exercise, asked: Sequence[Question], solved: bool) -> list[NotebookNode]:
    marks = sum(question.marks for question in asked)
    heading = f"{exercise.heading} ({marks} mark{'s' * (marks != 1)})"
    task = new_markdown_cell(f"{heading}\n\n{exercise.text}\n\n{folded('Hint', exercise.hint)}")
    if solved:
        return [task, *(_fresh(cell) for cell in exercise.worked if not has_tag(cell, "book-only"))]
    cells = [task, new_code_cell("\n".join(map(_blank, asked))), new_code_cell(exercise.check)]
    return [*cells, new_markdown_cell(WRITE_HERE)] if has_tag(exercise.task, "written") else cells


def _blank(question: Question) -> str:
    if question.parameters:
        signature = f"{question.name}({', '.join(question.parameters)})"
        return f"def {signature}:\n    # Return {question.meaning}.\n    ...\n"
    accuracy = "" if question.unit == "label" else f", {question.accuracy}"
    return f"{question.name} = ...  # {question.meaning}{accuracy}"


def _fresh(cell: NotebookNode) -> NotebookNode:
    return (new_code_cell if cell.cell_type == "code" else new_markdown_cell)(cell.source)


def _tucked_away(source: str) -> NotebookNode:
    metadata = {"editable": False, "deletable": False, "jupyter": {"source_hidden": True}}
    return new_code_cell(source, metadata=metadata)

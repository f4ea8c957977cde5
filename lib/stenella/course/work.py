"""What an exercises notebook calls: the student's stock, and the check of an answer."""

import os
from collections.abc import Mapping
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from stenella.course import judging
from stenella.course.chapters import Stock, draw_stock, find_chapter, questions_for
from stenella.course.formats import FORMAT, check_format
from stenella.course.questions import Question
from stenella.errors import InputError, suggest
from stenella.notebook.display import say, show_table
from stenella.notebook.text import plain

BOOK_SEED = 1


class Work:
    """One chapter's exercises on one simulated stock.

    Attributes
    ----------
    stock
        The data, as numbers and DataFrames: ``work.stock.kills``.
    """

    def __init__(self, chapter: str, data: Mapping[str, Any], truth: Mapping[str, float]) -> None:
        self.stock = Stock(data)
        self._chapter, self._data, self._truth = chapter, data, truth

    @cached_property
    def _questions(self) -> dict[str, Question]:
        return {each.name: each for each in questions_for(self._chapter, self._data)}

    def check(self, **answers: Any) -> None:
        """Say whether each answer is right, and what may have gone wrong: ``check(size=size)``."""
        judging.LAST_CHECKED.update(answers)
        if os.environ.get(judging.MARKING_VARIABLE):
            return
        for name in answers.keys() - self._questions.keys():
            raise InputError(f"There is no question '{name}'. {suggest(name, self._questions)}")
        say("\n".join(self._verdict(name, answer) for name, answer in answers.items()))

    def _verdict(self, name: str, answer: Any) -> str:
        question = self._questions[name]
        verdict = judging.judge(question, answer)
        if not verdict.right:
            return f"- **Not yet:** `{name}`. {plain(verdict.advice)}"
        if question.parameters:
            return f"- **Right:** `{name}` passes every trial."
        if question.choices:
            return f'- **Right:** `{name}` is "{question.cases[0].expected}".'
        if question.is_rough:
            # Further digits would be Monte Carlo noise.
            rough = float(f"{np.ravel(answer)[0]:.2g}")
            return f"- **Right:** `{name}` is about {judging.shown(rough)}."
        return f"- **Right:** `{name}` is {judging.shown(answer)}."

    def reveal(self) -> dict[str, float]:
        """Show and return the values from which the book's own stock was simulated."""
        if not self._truth:
            raise InputError("The truth about an assigned stock is in the teacher's key alone.")
        table = pd.DataFrame({"Quantity": list(self._truth), "Truth": list(self._truth.values())})
        show_table(table, "The values behind the simulated stock.", {"Truth": judging.shown})
        return dict(self._truth)


def begin(
    chapter: str, *, data: Mapping[str, Any] | None = None, issued: str = "", version: int = FORMAT
) -> Work:
    """Start a chapter's exercises, on the book's simulated stock or on an assignment's.

    Parameters
    ----------
    data, issued, version
        An assignment's stock, the label by which its key knows it, and its format.
        ``stenella course assign`` writes all three.
    """
    find_chapter(chapter)
    check_format(version, "This assignment")
    if data is None:
        return Work(chapter, *draw_stock(chapter, [BOOK_SEED]))
    return Work(chapter, data, {})

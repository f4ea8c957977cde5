"""Whether an answer is right, and if not, which of the usual mistakes would explain it."""

import io
import json
import warnings
from collections.abc import Iterator, Mapping
from contextlib import redirect_stderr, redirect_stdout
from dataclasses import dataclass
from typing import Any

import numpy as np

from stenella.course.questions import Case, Question
from stenella.methods.arrays import FloatArray

UNANSWERED = "It has no answer yet."
NEAR_MISS = 10
# An answer in the wrong unit has often been rounded in that unit too.
ROUGHLY = 0.05
# Set for the kernel that marks a notebook.
MARKING_VARIABLE = "STENELLA_MARKING"
# What each check was last given, in case a later cell uses the same name for something else.
LAST_CHECKED: dict[str, Any] = {}


@dataclass(frozen=True)
class Verdict:
    right: bool
    advice: str = ""


class NoMarksError(AssertionError):
    """Fails a marking cell. Its message is the student's feedback."""


def judge(question: Question, answer: Any) -> Verdict:
    if answer is None or answer is ...:
        return Verdict(False, UNANSWERED)
    if question.choices:
        return _judge_choice(question, answer)
    if question.parameters:
        return _judge_function(question, answer)
    return _judge_numbers(question, question.cases[0], answer)


def award(record: str, variables: Mapping[str, Any]) -> None:
    """The test in a marking cell: silent if the answer is right, and an error if it is not."""
    question = Question.from_record(json.loads(record))
    # nbgrader gives nothing to a cell that writes to stderr, as a harmless warning would.
    with redirect_stdout(io.StringIO()), redirect_stderr(io.StringIO()):
        verdict = judge(question, variables.get(question.name))
        if verdict.right or judge(question, LAST_CHECKED.get(question.name)).right:
            return
    raise NoMarksError("No answer was given." if verdict.advice == UNANSWERED else verdict.advice)


def shown(value: Any) -> str:
    """An answer in a few digits, which are the same on every machine."""
    if isinstance(value, str):
        return value
    if np.size(value) > 1:
        return ", ".join(map(shown, np.ravel(value)))
    single = float(np.ravel(value)[0])
    if abs(single) >= 10_000:
        return f"{single:,.0f}"
    return f"{single:.0f}" if abs(single) >= 1000 else f"{single:z.4g}"


def _judge_choice(question: Question, answer: Any) -> Verdict:
    word = " ".join(answer.split()).casefold() if isinstance(answer, str) else None
    if word not in question.choices:
        return Verdict(False, f"Give one of these, in quotes: {', '.join(question.choices)}.")
    if word == question.cases[0].expected:
        return Verdict(True)
    return Verdict(False, "Your stock's numbers point to another choice.")


def _judge_function(question: Question, answer: Any) -> Verdict:
    if not callable(answer):
        return Verdict(False, "It must be the function itself, not a result of calling it.")
    for trial, case in enumerate(question.cases):
        arguments = [np.array(a, dtype=float) if isinstance(a, list) else a for a in case.arguments]
        try:
            with warnings.catch_warnings(action="ignore"):
                result = answer(*arguments)
        except Exception as error:
            return Verdict(False, f"Calling it raised {type(error).__name__}: {error}")
        if result is None or result is ...:
            return Verdict(False, "It returns nothing yet. End it with a return statement.")
        verdict = _judge_numbers(question, case, result)
        if not verdict.right and trial:
            return Verdict(
                False,
                "It works on your stock, but not on other arguments. Does it use a variable from "
                f"outside in place of one of its own? {verdict.advice}",
            )
        if not verdict.right:
            return verdict
    return Verdict(True)


def _judge_numbers(question: Question, case: Case, answer: Any) -> Verdict:
    expected = np.asarray(case.expected, dtype=float)
    if isinstance(answer, str):
        return Verdict(False, "That is text. Give a number, with no quotes, commas or units.")
    if isinstance(answer, tuple) and not expected.ndim and len(answer) > 1:
        return Verdict(False, "Python reads a comma as a list. Write 12345.6, not 12,345.6.")
    try:
        given = np.squeeze(np.asarray(answer, dtype=float))
    except (TypeError, ValueError, OverflowError):
        return Verdict(False, f"That is a {type(answer).__name__} that cannot be read as numbers.")
    if given.shape != expected.shape:
        wanted = f"{expected.size} numbers in a row" if expected.ndim else "one number"
        return Verdict(False, f"It should be {wanted}, but it holds {given.size}.")
    if not np.isfinite(given).all():
        return Verdict(False, "It is not finite. Look for a division by zero or a negative size.")

    def matches(value: Any, target: Any, slack: float = 1.0) -> bool:
        tolerance = question.absolute + question.relative * np.abs(target) + 1e-12
        return bool(np.all(np.abs(value - np.asarray(target)) <= slack * tolerance))

    if matches(given, expected):
        return Verdict(True)
    for advice, wrong in case.slips.items():
        if matches(given, wrong):
            return Verdict(False, advice)
    with np.errstate(all="ignore"):
        for advice, mended in _usual_mistakes(question, given):
            if matches(mended, expected):
                return Verdict(False, advice)
    for advice, mended in _wrong_units(question, given):
        if matches(mended, expected) or np.allclose(mended, expected, rtol=ROUGHLY, atol=0):
            return Verdict(False, advice)
    if question.unit == "label":
        return Verdict(False, "That is not the label of the wrong row. Look again.")
    if matches(given, expected, NEAR_MISS):
        return Verdict(
            False,
            f"It is near, but must be {question.accuracy}. Round only at the end, and if you "
            "simulate, take more draws.",
        )
    return Verdict(
        False, "It matches none of the usual mistakes. Go through the hint step by step."
    )


def _wrong_units(question: Question, given: FloatArray) -> Iterator[tuple[str, FloatArray]]:
    if question.unit == "animals":
        yield "That is in thousands. Give it in animals.", given * 1e3
        yield "That is in millions. Give it in animals.", given * 1e6
        yield "That is 1,000 times too large. The data are in animals already.", given / 1e3
    if question.unit == "fraction":
        yield "That is a percentage. Give a fraction: 0.04 for 4%.", given / 100
    if question.unit == "percent":
        yield "That is a fraction. Give a percentage: 4 for 0.04.", given * 100


def _usual_mistakes(question: Question, given: FloatArray) -> Iterator[tuple[str, FloatArray]]:
    """Each mistake that any question invites, with the answer as it would be without it."""
    if question.spread:
        yield "That is the square, as in a variance. Take its square root.", np.sqrt(given)
    yield "The size is right, but the sign is wrong.", -given
    if given.ndim:
        yield "The numbers are right, but in reverse order.", given[::-1]

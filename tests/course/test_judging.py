import json
import warnings
from dataclasses import asdict

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from stenella.course import begin, judging
from stenella.course.judging import NoMarksError, award, judge
from stenella.course.questions import Question, choice, function, number
from stenella.errors import InputError

KILL = number("kill", "animals", 12_345.0, "animals", slips={"You doubled it.": 24_690})
SE = number("se", "animals", 400.0, "animals", spread=True)
SHARE = number("share", "a fraction", 0.25, "fraction")
SERIES = number("series", "animals", [1.0, 2.0, 4.0], "animals")
STATUS = choice("status", "a word", "not depleted", ["depleted", "not depleted"])
TOTAL = function("total(values)", "their sum", np.sum, [([1.0, 2.0],), ([5.0, 6.0],)])


@pytest.mark.parametrize(
    ("question", "answer"),
    [
        (KILL, 12_350),
        (KILL, np.array([12_345.0])),
        (KILL, pd.Series([12_345], index=[7])),
        (SERIES, pd.Series([1, 2, 4], index=[2001, 2002, 2003])),
        (SERIES, (1, 2, 4)),
        (STATUS, " Not  depleted "),
        (TOTAL, sum),
    ],
)
def test_a_right_answer_in_any_usual_form(question, answer):
    assert judge(question, answer).right


@pytest.mark.parametrize(
    ("question", "answer", "advice"),
    [
        (KILL, ..., "no answer"),
        (KILL, 12.345, "in thousands"),
        (KILL, 12, "in thousands"),
        (number("se", "animals", 1000.4, "animals", spread=True), 1000.4**2, "variance"),
        (KILL, 0.012345, "in millions"),
        (KILL, 12_345_000, "1,000 times too large"),
        (KILL, 24_690, "You doubled it."),
        (KILL, -12_345, "sign"),
        (KILL, 12_400, "within 0.1%"),
        (KILL, 99, "none of the usual"),
        (KILL, (12, 345), "comma"),
        (KILL, "12,345", "text"),
        (KILL, float("nan"), "not finite"),
        (KILL, {"a": 1}, "dict"),
        (SE, 160_000, "variance"),
        (SHARE, 25, "percentage"),
        (SERIES, [4, 2, 1], "reverse"),
        (SERIES, [1, 2], "3 numbers"),
        (STATUS, "depleted", "another choice"),
        (STATUS, True, "one of these"),
        (TOTAL, 3.0, "the function itself"),
        (TOTAL, lambda values: None, "returns nothing"),
        (TOTAL, lambda values: 3.0, "not on other arguments"),
        (TOTAL, lambda: 3.0, "TypeError"),
    ],
)
def test_a_wrong_answer_is_told_why(question, answer, advice):
    verdict = judge(question, answer)
    assert not verdict.right
    assert advice in verdict.advice


@given(st.floats() | st.integers() | st.text() | st.lists(st.floats() | st.none() | st.text()))
def test_no_answer_breaks_the_check_or_learns_the_right_one(answer):
    for question in (KILL, SERIES, STATUS, TOTAL):
        assert "345" not in judge(question, answer).advice


def test_a_question_survives_storage():
    for question in (KILL, STATUS, TOTAL):
        stored = json.dumps(asdict(question))
        assert json.dumps(asdict(Question.from_record(json.loads(stored)))) == stored


def test_a_noisy_function_is_marked_in_silence(capsys):
    def total(values):
        print(values)
        warnings.warn("careful", stacklevel=1)
        return values.sum()

    award(json.dumps(asdict(TOTAL)), {"total": total})
    assert capsys.readouterr() == ("", "")


def test_a_checked_answer_keeps_its_marks_if_its_name_is_used_again(monkeypatch):
    with pytest.raises(NoMarksError, match="in thousands"):
        award(json.dumps(asdict(KILL)), {"kill": 12.345})
    monkeypatch.setitem(judging.LAST_CHECKED, "kill", 12_345)
    award(json.dumps(asdict(KILL)), {"kill": 12.345})


def test_the_check_in_a_notebook(monkeypatch):
    said = []
    monkeypatch.setattr("stenella.course.work.say", said.append)
    monkeypatch.setattr(judging, "LAST_CHECKED", {})
    work = begin("smith_polacheck_1979")
    size, (_, kill, rate) = work.stock.abundance, work.stock.kills.iloc[-1]
    work.stock.kills["kill"] = 0  # a student's own changes must not move the answers

    right = (size + kill / 2) / (1 + rate) + kill / 2
    for answer in (right, right / 1000, size / (1 + rate) + kill, (size + kill) / (1 + rate)):
        work.check(year_before=answer)
    expected = ["**Right:**", "thousands", "start of the year", "end of the year"]
    assert [words in text for words, text in zip(expected, said, strict=True)] == [True] * 4
    with pytest.raises(InputError, match="Did you mean 'year_before'"):
        work.check(year_befor=1)


def test_an_assignment_from_a_later_release_says_so():
    with pytest.raises(InputError, match="format 99"):
        begin("wade_1993", data={}, version=99)

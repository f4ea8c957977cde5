"""Questions as plain data, so that a stored key can be marked by any later release."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np

# What a number stands for, which decides the mistakes that are looked for in every answer.
Unit = Literal["animals", "fraction", "percent", "number", "label"]
Slips = Mapping[str, Any]


@dataclass(frozen=True)
class Case:
    """A right answer, and the wrong ones that known mistakes give, under what to say of each."""

    expected: Any
    slips: Slips = field(default_factory=dict)
    arguments: Sequence[Any] = ()


@dataclass(frozen=True)
class Question:
    """What a student must put in the variable `name`.

    With `parameters` it is a function, tried on each of `cases`. With `choices` it is one of those
    words. Otherwise it is a number or an array. `spread` marks a standard error or a CV.
    """

    name: str
    meaning: str
    cases: Sequence[Case]
    marks: int = 1
    unit: Unit = "number"
    relative: float = 0.0
    absolute: float = 0.0
    spread: bool = False
    parameters: Sequence[str] = ()
    choices: Sequence[str] = ()

    @classmethod
    def from_record(cls, record: Mapping[str, Any]) -> "Question":
        return cls(**{**record, "cases": [Case(**case) for case in record["cases"]]})

    @property
    def is_rough(self) -> bool:
        """Whether it is judged to no more than two digits."""
        return max(self.relative, self.absolute * (self.unit == "fraction")) > 0.02

    @property
    def accuracy(self) -> str:
        """How close an answer must be, in words that give nothing away."""
        if self.relative:
            return f"within {100 * self.relative:g}%"
        return f"within {self.absolute:g}" if self.absolute else "exactly"


def number(
    name: str,
    meaning: str,
    expected: Any,
    unit: Unit = "number",
    *,
    slips: Slips | None = None,
    marks: int = 1,
    relative: float = 0.001,
    absolute: float = 0.0,
    spread: bool = False,
) -> Question:
    """A number or an array. An `absolute` tolerance replaces the `relative` one."""
    relative = 0.0 if absolute or unit == "label" else relative
    cases = [_case(expected, slips or {})]
    return Question(name, meaning, cases, marks, unit, relative, absolute, spread)


def choice(name: str, meaning: str, expected: str, choices: Sequence[str]) -> Question:
    return Question(name, meaning, [Case(expected)], unit="label", choices=list(choices))


def function(
    signature: str,
    meaning: str,
    right: Callable[..., Any],
    trials: Sequence[Sequence[Any]],
    unit: Unit = "number",
    *,
    slips: Mapping[str, Callable[..., Any]] | None = None,
    spread: bool = False,
) -> Question:
    """A function that must agree with `right` on the arguments of each of `trials`."""
    name, _, parameters = signature.rstrip(")").partition("(")
    cases = [
        _case(right(*trial), {text: wrong(*trial) for text, wrong in (slips or {}).items()}, trial)
        for trial in trials
    ]
    return Question(name, meaning, cases, 3, unit, 1e-6, 0.0, spread, parameters.split(", "))


def _case(expected: Any, slips: Slips, arguments: Sequence[Any] = ()) -> Case:
    finite = {text: _plain(value) for text, value in slips.items() if np.isfinite(value).all()}
    return Case(_plain(expected), finite, [_plain(argument) for argument in arguments])


def _plain(value: Any) -> Any:
    return np.asarray(value).tolist()

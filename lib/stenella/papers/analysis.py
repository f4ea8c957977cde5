"""An analysis as a user meets it: its parameters, and whose data it runs on."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import pandas as pd

from stenella.errors import InputError, suggest
from stenella.papers.values import Choice, Converter, Text, Whole


@dataclass(frozen=True)
class Parameter:
    """One name in a notebook's parameters cell.

    `default` suits any stock, and is what the cell shows. `paper` is true of the paper's stock
    alone, so it is used only while the user gives no data. Once they do, a `required` parameter
    must come from them.
    """

    name: str
    meaning: str
    accepts: Converter
    unit: str = ""
    default: Any = None
    paper: Any = None
    required: bool = False


@dataclass(frozen=True)
class Settings:
    """The checked value of every parameter, by name, and which of them the user changed."""

    values: Mapping[str, Any]
    given: frozenset[str]
    own_data: bool

    def __getitem__(self, name: str) -> Any:
        return self.values[name]

    @property
    def as_published(self) -> bool:
        """Whether this is the paper's own run, whose tables and figures carry its numbers."""
        return self.given <= {"seed"}


@dataclass(frozen=True)
class Example:
    """A run on a simulated stock, for `stenella template`. `tables` is keyed by parameter."""

    tables: Mapping[str, pd.DataFrame]
    values: Mapping[str, Any]


@dataclass(frozen=True)
class Analysis:
    """A notebook that can be rerun on new data.

    Giving any of `data_parameters` makes the run the user's own. `load` reads and cross-checks
    the inputs. `results` gives the meaning of each key of the results. `examples` makes the
    templates by name, the main one first.
    """

    name: str
    summary: str
    parameters: tuple[Parameter, ...]
    data_parameters: tuple[str, ...]
    load: Callable[[Settings], Any]
    results: Mapping[str, str]
    examples: Callable[[], Mapping[str, Example]]

    def parameter(self, name: str) -> Parameter:
        for parameter in self.parameters:
            if parameter.name == name:
                return parameter
        known = [parameter.name for parameter in self.parameters]
        raise InputError(f"{self.name} has no parameter '{name}'. {suggest(str(name), known)}")

    def settle(self, typed: Mapping[str, Any]) -> Settings:
        """Check what the user typed and fill in the rest. None stands for "not given"."""
        given = {}
        for name, value in typed.items():
            parameter = self.parameter(name)
            if value is not None:
                checked = parameter.accepts(name, value)
                if isinstance(checked, pd.DataFrame) or checked != parameter.default:
                    given[name] = checked

        own_data = any(name in given for name in self.data_parameters)
        missing = [p for p in self.parameters if own_data and p.required and p.name not in given]
        if missing:
            wanted = "; ".join(f"{p.name} ({p.meaning})" for p in missing)
            raise InputError(
                f"With your own data, {self.name} also needs: {wanted}. "
                "The paper's values belong to its stock, and are not used for yours."
            )
        if not own_data and "stock" in given:
            self._check_is_papers_stock(given["stock"])
        values = {
            p.name: given.get(p.name, p.default if own_data or p.paper is None else p.paper)
            for p in self.parameters
        }
        return Settings(values, frozenset(given), own_data)

    def _check_is_papers_stock(self, stock: str) -> None:
        paper = self.parameter("stock").paper
        if paper and stock.casefold() != paper.casefold():
            raise InputError(
                f"stock is '{stock}', but without your {' or '.join(self.data_parameters)} the "
                f"data would be the chapter's ({paper}). Give your own, or leave stock out."
            )


SEED = Parameter("seed", "seed of the random numbers", Whole(0, 2**32 - 1), default=1)
MISSING_YEARS = Parameter(
    "missing_years",
    "what a year absent from the kills means: error, or zero for no kill",
    Choice(("error", "zero")),
    default="error",
)


def stock_parameter(paper: str) -> Parameter:
    """The name under which the report speaks of the stock."""
    return Parameter("stock", "the stock's name, for titles", Text(), paper=paper)

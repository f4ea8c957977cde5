"""Indices of relative abundance: named series, each proportional to the stock's size."""

import pandas as pd

from stenella.inputs.kinds._estimates import YEAR, check_estimates, error_columns
from stenella.inputs.schema import Column, TableKind

_INDEX = Column(
    "index", "text", "the name of the series", ("series", "index name", "name", "survey")
)
_ESTIMATE = Column(
    "estimate",
    "count",
    "the value of the index, in any unit",
    ("value", "index value", "relative abundance", "abundance", "N"),
    blanks_allowed=True,
    brackets=("cv", "se"),
)


def _check(table: pd.DataFrame) -> pd.DataFrame:
    return check_estimates(table, "estimate").sort_values(["index", "year", "estimate", "cv"])


KIND = TableKind(
    "indices",
    "Indices of relative abundance",
    (_INDEX, YEAR, _ESTIMATE, *error_columns(_ESTIMATE)),
    _check,
)

"""A series of yearly kills."""

import pandas as pd

from stenella.inputs.schema import Column, TableKind


def _check(table: pd.DataFrame) -> pd.DataFrame:
    return table.sort_values("year")


KIND = TableKind(
    "kills",
    "The animals killed in each year",
    (
        Column("year", "year", "calendar year"),
        Column("kill", "count", "animals killed", ("catch", "mortality", "bycatch")),
        Column("cv", "fraction", "the kill's coefficient of variation", required=False),
        Column("rate", "fraction", "that year's net recruitment rate", required=False),
    ),
    _check,
)

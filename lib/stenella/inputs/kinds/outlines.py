"""The outlines of a survey's strata, for a map."""

import pandas as pd

from stenella.inputs.schema import Column, TableKind, cell_error


def _check(table: pd.DataFrame) -> pd.DataFrame:
    for column, low, high in (("lon", -180, 360), ("lat", -90, 90)):
        for row in table.index[~table[column].between(low, high)]:
            raise cell_error(
                table,
                row,
                column,
                f"{table.loc[row, column]:g} is not in decimal degrees from {low} to {high}. "
                "Are longitude and latitude swapped, or projected?",
            )
    for name, corners in table.groupby("stratum", sort=False):
        if len(corners) < 3:
            raise cell_error(
                table, corners.index[0], "stratum", f"'{name}' needs at least three corners."
            )
    return table


KIND = TableKind(
    "outlines",
    "The corners of each stratum, in order round its edge",
    (
        Column("stratum", "text", "the stratum", ("Region.Label", "region", "name")),
        Column("lon", "number", "degrees east; west is negative", ("longitude", "long", "x")),
        Column("lat", "number", "degrees north; south is negative", ("latitude", "y")),
    ),
    _check,
)

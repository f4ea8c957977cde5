import numpy as np
import pandas as pd
import pytest

from stenella.methods.transect import Survey, Units


def _survey_from(table, units=("km", "km", "km2")):
    return Survey.from_rows(
        stratum=table.get("Region.Label"),
        area=table.get("Area"),
        transect=table["Sample.Label"],
        effort=table["Effort"],
        distance=table["distance"],
        size=table.get("size"),
        species=table.get("species"),
        overlap=table.get("overlap"),
        units=Units(*units),
    )


@pytest.fixture(scope="session")
def survey_from():
    return _survey_from


@pytest.fixture(scope="session")
def minke(outside):
    return _survey_from(pd.read_csv(outside / "minke-survey.csv"), ("nmi", "nmi", "nmi2"))


@pytest.fixture
def flat():
    """Two strata of eight transects, labelled alike, with half-normal distances within 3."""
    generator = np.random.default_rng(8)
    rows = [
        (
            stratum,
            area,
            leg,
            10.0 + leg,
            min(abs(generator.normal()), 2.9),
            generator.integers(1, 9),
        )
        for stratum, area, schools in (("east", 4000.0, 12), ("west", 9000.0, 9))
        for leg in range(8)
        for _ in range(1 + generator.poisson(schools))
    ]
    columns = ["Region.Label", "Area", "Sample.Label", "Effort", "distance", "size"]
    return pd.DataFrame(rows, columns=columns)

import pandas as pd
import pytest

from stenella.errors import InputError
from stenella.inputs import read_table


def test_the_corners_keep_their_order(outside):
    path = outside / "mops-strata.csv"
    assert read_table("outlines", path)["lon"].tolist() == pd.read_csv(path)["lon"].tolist()


@pytest.mark.parametrize(
    ("lat", "message"), [([1, 2, -120], "swapped"), ([1, 2], "at least three corners")]
)
def test_an_impossible_outline_is_refused(lat, message):
    with pytest.raises(InputError, match=message):
        read_table("outlines", pd.DataFrame({"stratum": "a", "longitude": 5, "latitude": lat}))

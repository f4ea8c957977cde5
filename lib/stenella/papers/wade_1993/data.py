"""What the paper takes as given."""

import pandas as pd

from stenella.resources import DATA

FOLDER = DATA / "wade_1993"
KILLS_FILE = FOLDER / "kills.csv"
QUOTED: dict[str, float] = pd.read_csv(FOLDER / "quoted.csv", index_col="name")["value"].to_dict()
# These years' kills all rest on one estimate of the kill per set.
SHARED_ERROR_YEARS = (1959, 1972)
DRAWS = 1000


def abundance_by_stratum() -> pd.DataFrame:
    """Table 1's nine cells, in animals."""
    return pd.read_csv(FOLDER / "abundance_by_stratum.csv", index_col="sightings")


def recent_kills() -> pd.Series:
    """The kills of 1988-91, which come after the back-calculation's end."""
    return pd.read_csv(FOLDER / "recent_kills.csv", index_col="year")["kill"]

"""The paper's printed cells, from which its totals follow and the simulated season is drawn."""

import pandas as pd

from stenella.resources import DATA

FOLDER = DATA / "lo_powers_wahlen"
QUOTED: dict[str, float] = pd.read_csv(FOLDER / "quoted.csv", index_col="name")["value"].to_dict()


def table_1() -> dict[str, dict[str, list[str]]]:
    """The ways in which each method divides the fleet."""
    later = [
        f"{dates}, {rule}"
        for dates in ("27 March to 4 July", "from 5 July")
        for rule in ("open", "regulated")
    ]
    return {
        "Kill per day": {
            "Gear": ["conventional", "experimental"],
            "Vessel class": ["I", "II", "III"],
            "Kind of trip": ["1 January to 26 March", *later],
        },
        "Kill per set": {
            "Success": ["successful", "unsuccessful"],
            "Vessel class": [str(number) for number in range(1, 9)],
            "Area": ["inside", "outside"],
        },
    }


def table_2() -> pd.DataFrame:
    return pd.read_csv(FOLDER / "table_2.csv")


def table_3() -> pd.DataFrame:
    return pd.read_csv(FOLDER / "table_3.csv", parse_dates=["start", "end"])


def table_4() -> pd.DataFrame:
    return pd.read_csv(FOLDER / "table_4.csv", index_col="area")


def periods() -> pd.DataFrame:
    """The first and last day of each of the year's three periods."""
    return table_3()[["start", "end"]].drop_duplicates()


def regulatory_area() -> pd.DataFrame:
    return pd.read_csv(FOLDER / "regulatory_area.csv")

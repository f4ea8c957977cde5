"""What the paper takes as given."""

from pathlib import Path

import pandas as pd

from stenella.resources import DATA

FOLDER = DATA / "goujon_gascuel"
SPECIES = {"common": "Common dolphin", "striped": "Striped dolphin"}
POOLED: dict[str, float] = pd.read_csv(FOLDER / "pooled_mortality.csv", index_col="species")[
    "mortality"
].to_dict()
Z_VALUES = (1.0, 2.4, 5.0)
TABLE_5_MORTALITY = 0.005
# The limit of plp from which Table 5 follows, in place of Table 2's 50%.
TABLE_5_PLP_LIMIT = 1.0
FIGURE_2_PARAMETER = {"common": "afc", "striped": "beta_j"}
# The whole European fleet's effort, against the French fleet's.
EUROPEAN_EFFORT = 1.3
# Table 2 only repeats these parameters' values at K, so their limits are inferred from Table 4.
INFERRED = ("alpha_j", "beta_j", "alpha_a")


def life_history_file(species: str) -> Path:
    return FOLDER / f"{species}_life_history.csv"


def mortality_file(species: str) -> Path:
    return FOLDER / f"{species}_mortality.csv"

"""What the paper takes as given: its Tables 1 and 2."""

from dataclasses import dataclass
from pathlib import Path

from stenella.resources import DATA

FOLDER = DATA / "wade_2007"
# These years' kills all rest on one estimate of the kill per set (Wade 1993).
SHARED_ERROR_YEARS = (1959, 1972)
RESAMPLED = 10_000


@dataclass(frozen=True)
class PaperStock:
    """A stock's name, its files, and the priors that the two stocks do not share."""

    name: str
    kills: Path
    surveys: Path
    k_prior: tuple[float, float]
    k2_prior: tuple[float, float]


STOCKS = {
    "spotted": PaperStock(
        "Northeastern offshore spotted dolphin",
        FOLDER / "spotted_kills.csv",
        FOLDER / "spotted_surveys.csv",
        k_prior=(2_000_000.0, 7_500_000.0),
        k2_prior=(0.0, 7_500_000.0),
    ),
    "spinner": PaperStock(
        "Eastern spinner dolphin",
        FOLDER / "spinner_kills.csv",
        FOLDER / "spinner_surveys.csv",
        k_prior=(1_000_000.0, 3_500_000.0),
        k2_prior=(0.0, 5_500_000.0),
    ),
}

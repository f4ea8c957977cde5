"""A simulated survey with the design of Wade (1993), whose own sightings were never printed.

The four strata, their counts of schools and the truncation are the paper's. Every other number
here is ours, chosen to be of the right order.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from stenella.methods.arrays import FloatArray
from stenella.methods.lognormal import log_sd
from stenella.methods.transect import Identities, Survey, Units
from stenella.methods.transect.keys import HAZARD_RATE, log_detection

TRUNCATION = 5.5
UNITS = Units("km", "km", "km2")
DETECTION_GROUPS = (("inshore",), ("middle", "west"))
EASTERN, WHITEBELLY, OTHER = "eastern spinner", "whitebelly spinner", "other dolphin"
UNKNOWN_SPINNER, UNKNOWN_DOLPHIN = "unidentified spinner", "unidentified dolphin"
IDENTITIES = Identities(EASTERN, (WHITEBELLY,), UNKNOWN_SPINNER, UNKNOWN_DOLPHIN)

SEED = 1993
HORIZON = 8.0
LEG_LENGTHS = (100, 400)
MEAN_SCHOOL, SCHOOL_CV = 110.0, 0.9
# The CV of density from leg to leg.
PATCHINESS = 0.8
# The paper has 16 of 134 spinner schools in the overlap unidentified to stock.
STOCK_UNKNOWN, SPECIES_UNKNOWN = 16 / 134, 0.08

Columns = dict[str, np.ndarray]


@dataclass(frozen=True)
class Stratum:
    """The truth in one stratum. Whitebelly spinners keep to the `overlap`, a fraction of it."""

    name: str
    area: float
    legs: int
    overlap: float
    eastern: float
    whitebelly: float
    other: float
    scale: float
    shape: float
    schools_seen: int


# The paper gives 236 schools, with four in the west and none in the south. The split is ours.
STRATA = (
    Stratum("inshore", 5.7e6, 180, 0.1, 400e3, 30e3, 400e3, 2.2, 2.5, 162),
    Stratum("middle", 3.8e6, 100, 0.5, 180e3, 110e3, 200e3, 2.8, 2.5, 70),
    Stratum("west", 5.3e6, 36, 1.0, 45e3, 200e3, 250e3, 2.8, 2.5, 4),
    Stratum("south", 4.4e6, 44, 0.0, 0.0, 0.0, 250e3, 2.8, 2.5, 0),
)
TRUE_ABUNDANCE = sum(stratum.eastern for stratum in STRATA)


def chapter_survey() -> pd.DataFrame:
    """The flat file of the first simulated survey that has the paper's counts of schools."""
    generator = np.random.default_rng(SEED)
    drawn = []
    for stratum in STRATA:
        rows = _simulate_stratum(stratum, generator)
        while _schools_seen(rows) != stratum.schools_seen:
            rows = _simulate_stratum(stratum, generator)
        drawn.append(pd.DataFrame(rows).sort_values("Sample.Label", kind="stable"))
    return pd.concat(drawn, ignore_index=True)


def simulate_survey(generator: np.random.Generator, size_effect: float = 0.0) -> Survey:
    """A fresh survey of the same ocean. A `size_effect` makes large schools visible from afar."""
    drawn = [_simulate_stratum(stratum, generator, size_effect) for stratum in STRATA]
    rows = {name: np.concatenate([part[name] for part in drawn]) for name in drawn[0]}
    return Survey.from_rows(
        stratum=rows["Region.Label"],
        area=rows["Area"],
        transect=rows["Sample.Label"],
        effort=rows["Effort"],
        distance=rows["distance"],
        size=rows["size"],
        species=rows["species"],
        overlap=rows["overlap"] == "yes",
        units=UNITS,
    )


def _schools_seen(rows: Columns) -> int:
    return int(np.sum((rows["species"] == EASTERN) & (rows["distance"] <= TRUNCATION)))


def _simulate_stratum(
    stratum: Stratum, generator: np.random.Generator, size_effect: float = 0.0
) -> Columns:
    length = generator.integers(*LEG_LENGTHS, stratum.legs).astype(float)
    in_overlap = np.arange(stratum.legs) < round(stratum.overlap * stratum.legs)
    everywhere = np.ones(stratum.legs)
    animals = np.stack(
        [
            stratum.eastern * everywhere,
            stratum.whitebelly * in_overlap / (stratum.overlap or 1.0),
            stratum.other * everywhere,
        ]
    )
    expected = animals / MEAN_SCHOOL * 2 * HORIZON * length / stratum.area
    patches = generator.gamma(PATCHINESS**-2, PATCHINESS**2, expected.shape)
    cells = np.repeat(np.arange(expected.size), generator.poisson(expected * patches).ravel())
    kind, leg = np.divmod(cells, stratum.legs)

    size = _school_sizes(len(leg), generator)
    distance = generator.uniform(0, HORIZON, len(leg))
    log_scale = np.log(stratum.scale) + size_effect * np.log(size / MEAN_SCHOOL)
    chance = np.exp(log_detection(HAZARD_RATE, distance, log_scale, np.log(stratum.shape)).value)
    seen = generator.random(len(leg)) < chance

    species = np.array([EASTERN, WHITEBELLY, OTHER])[kind]
    confused = (species != OTHER) & in_overlap[leg] & (generator.random(len(leg)) < STOCK_UNKNOWN)
    species = np.where(confused, UNKNOWN_SPINNER, species)
    species = np.where(generator.random(len(leg)) < SPECIES_UNKNOWN, UNKNOWN_DOLPHIN, species)

    empty = np.setdiff1d(np.arange(stratum.legs), leg[seen])
    row_leg, blank = np.concatenate([leg[seen], empty]), np.full(len(empty), np.nan)
    return {
        "Region.Label": np.full(len(row_leg), stratum.name),
        "Area": np.full(len(row_leg), stratum.area),
        "Sample.Label": row_leg + 1,
        "Effort": length[row_leg],
        "distance": np.concatenate([distance[seen].round(2), blank]),
        "size": np.concatenate([size[seen], blank]),
        "species": np.concatenate([species[seen], np.full(len(empty), "")]),
        "overlap": np.where(in_overlap[row_leg], "yes", "no"),
    }


def _school_sizes(schools: int, generator: np.random.Generator) -> FloatArray:
    spread = log_sd(SCHOOL_CV)
    sizes = MEAN_SCHOOL * generator.lognormal(-0.5 * spread**2, spread, schools)
    return np.maximum(sizes.round(), 1.0)

"""The `abundance` analysis: its parameters, results and example."""

from typing import Any

import numpy as np
import pandas as pd

from stenella.errors import InputError
from stenella.inputs.parameter_file import parse_value
from stenella.methods.transect.keys import HAZARD_RATE, KEYS
from stenella.methods.transect.model import BY_STRATUM, POOLED
from stenella.methods.transect.survey import METRES, SQUARE_METRES
from stenella.methods.transect.variance import VARIANCES
from stenella.papers.analysis import SEED, Analysis, Example, Parameter, stock_parameter
from stenella.papers.values import POSITIVE, Choice, File, Flag, ListOf, Number, Text, Whole
from stenella.papers.wade_1993 import survey_simulation as ocean
from stenella.papers.wade_1993.survey_inputs import load_survey

_LENGTH_UNIT, _AREA_UNIT = Choice(tuple(METRES)), Choice(tuple(SQUARE_METRES))


def _truncation(name: str, value: Any) -> float | str:
    if isinstance(value, str) and value.strip().endswith("%"):
        percent = Number(at_least=0, at_most=50)(f"{name}, in per cent,", value.strip()[:-1])
        return f"{percent:g}%"
    return POSITIVE(name, value)


def _grouping(name: str, value: Any) -> str | tuple[tuple[str, ...], ...]:
    if isinstance(value, str) and value.lstrip().startswith("["):
        value = parse_value(value)
    if not isinstance(value, list | tuple):
        return Choice((POOLED, BY_STRATUM))(name, value)
    if not value or not all(isinstance(group, list | tuple) for group in value):
        raise InputError(
            f"{name} is {value!r}, but must be {POOLED}, {BY_STRATUM}, or a list of lists of "
            "strata. For north and east to share a curve, write [[north, east]]."
        )
    return tuple(ListOf(Text())(name, group) for group in value)


def _replicates(name: str, value: Any) -> int:
    replicates = Whole(0, 100_000)(name, value)
    if replicates == 1:
        raise InputError(f"{name} is 1, but is a number of replicates: 1000 is usual, 0 is none.")
    return replicates


def _examples() -> dict[str, Example]:
    generator = np.random.default_rng(2)
    nothing: list[Any] = [(None, None)]
    rows: list[tuple[object, ...]] = []
    for stratum, area, schools_per_km in (("Coast", 2400, 0.3), ("Shelf", 6100, 0.1)):
        for transect in range(1, 16):
            length = int(generator.integers(10, 40))
            distances = np.abs(generator.normal(0, 180, generator.poisson(schools_per_km * length)))
            seen = [(round(distance), 1 + generator.poisson(1.2)) for distance in distances]
            rows += [(stratum, area, transect, length, *each) for each in seen or nothing]
    columns = ["Region.Label", "Area", "Sample.Label", "Effort", "distance", "size"]
    table = pd.DataFrame(rows, columns=columns).astype({"distance": "Int64", "size": "Int64"})
    values = {
        "stock": "Simulated porpoise",
        "truncation": 450,
        "key": "half-normal",
        "distance_unit": "m",
        "length_unit": "km",
        "area_unit": "km2",
    }
    return {"example": Example({"sightings": table}, values)}


def _estimate_keys(prefix: str, whose: str) -> dict[str, str]:
    return {
        f"{prefix}abundance": f"{whose} animals, prorated ones included; null without areas",
        f"{prefix}abundance_cv": "its analytic coefficient of variation",
        f"{prefix}abundance_lower": "its analytic lower 95% limit",
        f"{prefix}abundance_upper": "its analytic upper 95% limit",
        f"{prefix}density": f"{whose} animals per unit of area; null without effort",
        f"{prefix}density_cv": "its analytic coefficient of variation",
    }


ANALYSIS = Analysis(
    name="abundance",
    summary="a stock's abundance, from a line-transect survey (Wade 1993)",
    parameters=(
        Parameter("sightings", "the survey, as the flat file of Distance", File()),
        Parameter(
            "truncation",
            "the farthest distance used, or a share to drop, such as 5%; if none, all are used",
            _truncation,
            unit="distance_unit",
            paper=ocean.TRUNCATION,
        ),
        Parameter("key", "hazard-rate or half-normal", Choice(KEYS), default=HAZARD_RATE),
        Parameter(
            "distance_unit",
            "m, km or nmi: the unit of the distances; needed with effort",
            _LENGTH_UNIT,
            paper=ocean.UNITS.distance,
        ),
        Parameter(
            "length_unit",
            "m, km or nmi: the unit of the transects' lengths; needed with effort",
            _LENGTH_UNIT,
            paper=ocean.UNITS.length,
        ),
        Parameter(
            "area_unit",
            "ha, km2 or nmi2: the unit of the strata's areas; needed with areas",
            _AREA_UNIT,
            paper=ocean.UNITS.area,
        ),
        Parameter(
            "detection_by",
            "pooled, stratum, or lists of strata that share a curve; if none, pooled",
            _grouping,
            paper=ocean.DETECTION_GROUPS,
        ),
        Parameter(
            "size_covariate", "whether detection depends on log school size", Flag(), default=False
        ),
        Parameter(
            "variance",
            "components or innes; if none, components wherever it holds",
            Choice(VARIANCES),
        ),
        Parameter(
            "target",
            "the stock's label in the species column; if none, every sighting counts",
            Text(),
            paper=ocean.IDENTITIES.target,
        ),
        Parameter(
            "other_stocks",
            "the labels of the other stocks of its species",
            ListOf(Text(), may_be_empty=True),
            paper=ocean.IDENTITIES.other_stocks,
        ),
        Parameter(
            "unidentified_stock",
            "the label of schools of its species but of unknown stock, to prorate",
            Text(),
            paper=ocean.IDENTITIES.unidentified_stock,
        ),
        Parameter(
            "unidentified_species",
            "the label of schools of unknown species, to prorate",
            Text(),
            paper=ocean.IDENTITIES.unidentified_species,
        ),
        Parameter("outlines", "table of the strata's corners, for a map", File()),
        Parameter("bootstrap", "bootstrap replicates; 0 for none", _replicates, default=1000),
        SEED,
        stock_parameter("Simulated eastern spinner dolphin"),
    ),
    data_parameters=("sightings",),
    load=load_survey,
    results={
        "simulated": "whether the sightings are the chapter's own simulated ones",
        "truncation": "the truncation distance used",
        "detected": "the stock's sightings within it",
        "aic": "the AIC of the stock's detection functions, summed",
        "detection_probability": "the chance that a school in the strip is seen",
        "detection.NAME.detected": "the sightings behind one detection function",
        "detection.NAME.probability": "its chance of detection",
        "detection.NAME.probability_se": "the standard error of that",
        "detection.NAME.cvm": "its Cramér-von Mises statistic",
        "detection.NAME.cvm_p_value": "the p-value of that",
        **_estimate_keys("", "the stock's"),
        "bootstrap_cv": "the bootstrap's coefficient of variation; null without a bootstrap",
        "bootstrap_lower": "its lower 95% limit of abundance, or of density without areas",
        "bootstrap_upper": "its upper 95% limit",
        "bootstrap_failed": "the replicates left out because a fit failed",
        "strata.NAME.detected": "the stock's sightings in one stratum",
        "strata.NAME.mean_size": "their mean school size",
        "strata.NAME.encounter_rate_cv": "the CV of their number per unit of effort",
        **_estimate_keys("strata.NAME.", "the stratum's"),
    },
    examples=_examples,
)

"""A survey with its detection functions fitted: which curve serves which sighting."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from stenella.errors import InputError, note, suggest
from stenella.methods.arrays import BoolArray, FloatArray, IntArray
from stenella.methods.transect.detection import (
    ENOUGH_SIGHTINGS,
    DetectionFunction,
    check_truncation,
    fit_detection,
)
from stenella.methods.transect.likelihood import sum_by
from stenella.methods.transect.proration import (
    CLASSES,
    STOCK,
    UNUSED,
    Identities,
    class_names,
    classify,
    prorate,
)
from stenella.methods.transect.survey import Survey

Grouping = str | Sequence[Sequence[str]]
POOLED, BY_STRATUM = "pooled", "stratum"


@dataclass(frozen=True, eq=False)
class Curve:
    """A detection function, the sightings that it was fitted to, and those that it is used for."""

    name: str
    function: DetectionFunction
    fitted_to: BoolArray
    serves: BoolArray
    of_stock: bool


@dataclass(frozen=True, eq=False)
class SurveyModel:
    """`survey` holds only the sightings that count: within the strip, and bearing on the stock."""

    survey: Survey
    truncation: float
    classes: IntArray
    curves: tuple[Curve, ...]

    @cached_property
    def chance(self) -> FloatArray:
        """Each sighting's chance of having been detected."""
        chance = np.empty(len(self.classes))
        for curve in self.curves:
            chance[curve.serves] = curve.function._chances(self.survey.size[curve.serves])
        return chance

    @cached_property
    def cell(self) -> IntArray:
        """Each sighting's place in the flattened array of `tally`."""
        inside = 0 if self.survey.overlap is None else self.survey.overlap
        return np.asarray((self.survey.stratum * CLASSES + self.classes) * 2 + inside, dtype=int)

    @cached_property
    def area(self) -> FloatArray:
        """The strata's areas. Without any, strata weigh as their strips do, as in Distance."""
        given = self.survey.area
        return self.covered(self.survey.effort) if given is None else given

    def covered(self, effort: FloatArray) -> FloatArray:
        """The area of the strip along a length of line."""
        return 2.0 * self.truncation * effort * self.survey.units.conversion

    def animals(self, chance: FloatArray, effort: FloatArray) -> FloatArray:
        """The animals that each sighting stands for. Their sum is Wade's eq. 2: f(0) = 1/(w p)."""
        expansion = self.area / self.covered(effort)
        return self.survey.size / chance * expansion[..., self.survey.stratum]

    def tally(self, animals: FloatArray) -> FloatArray:
        """Sum each row of animals into the axes (row, stratum, class, overlap)."""
        shape = (len(self.survey.strata), CLASSES, 2)
        return sum_by(animals, self.cell, int(np.prod(shape))).reshape(-1, *shape)

    def prorated(self, tally: FloatArray) -> FloatArray:
        return prorate(tally, self.survey.overlap is not None)


def fit_model(
    survey: Survey,
    truncation: float,
    key: str,
    detection_by: Grouping,
    size_covariate: bool,
    identities: Identities | None,
) -> SurveyModel:
    """Fit a curve to the stock in each group of strata, and one to each other class of school."""
    check_truncation(truncation)
    classes = classify(survey, identities)
    counts = (survey.distance <= truncation) & (classes != UNUSED)
    survey, classes = survey.select(counts), classes[counts]

    def fit(rows: BoolArray, name: str) -> DetectionFunction:
        return fit_detection(
            survey.distance[rows],
            truncation,
            key,
            size=survey.size[rows],
            size_covariate=size_covariate,
            name=name,
        )

    groups = group_strata(survey.strata, detection_by)
    curves = []
    for members in groups:
        rows = np.isin(survey.stratum, members) & (classes == STOCK)
        # A group with no sightings needs no curve, unless no group has any: that fit will object.
        if rows.any() or not np.any(classes == STOCK):
            name = " + ".join(survey.strata[m] for m in members) if groups[1:] else "All strata"
            function = fit(rows, f"'{name}'" if groups[1:] else "the survey")
            curves.append(Curve(name, function, rows, rows.copy(), of_stock=True))

    lenders = list(curves)
    for number, name in enumerate(class_names(identities) if identities else ()):
        rows = classes == number
        if number == STOCK or not rows.any():
            continue
        if rows.sum() >= ENOUGH_SIGHTINGS:
            curves.append(Curve(name, fit(rows, f"'{name}'"), rows, rows, of_stock=False))
            continue
        note(
            f"'{name}' has too few sightings ({rows.sum()}) for a detection function of its own, "
            "and takes the stock's."
        )
        _lend_curves(lenders, rows, survey.stratum, groups)
    return SurveyModel(survey, float(truncation), classes, tuple(curves))


def _lend_curves(
    lenders: list[Curve], rows: BoolArray, stratum: IntArray, groups: list[list[int]]
) -> None:
    """Serve `rows` with the stock's curve for their stratum, or else with its best-known curve."""
    best_known = max(lenders, key=lambda curve: curve.function.detected)
    for members in groups:
        here = np.isin(stratum, members)
        lender = next((curve for curve in lenders if curve.fitted_to[here].any()), best_known)
        lender.serves[rows & here] = True


def group_strata(strata: Sequence[str], detection_by: Grouping) -> list[list[int]]:
    """The indices of the strata that share each curve. A stratum in no group stands alone."""
    if detection_by == POOLED:
        return [list(range(len(strata)))]
    groups = [] if detection_by == BY_STRATUM else detection_by
    if isinstance(groups, str) or not all(isinstance(group, list | tuple) for group in groups):
        raise InputError(
            f"detection_by is {detection_by!r}. Give '{POOLED}', '{BY_STRATUM}', or lists of the "
            "strata that share a curve, such as [[north, east], [south]]."
        )
    named = [str(name) for group in groups for name in group]
    for name in named:
        if name not in strata:
            raise InputError(
                f"detection_by names '{name}', which is not a stratum. {suggest(name, strata)}"
            )
        if named.count(name) > 1:
            raise InputError(f"detection_by names stratum '{name}' twice.")
    shared = [sorted(strata.index(str(name)) for name in group) for group in groups if group]
    return sorted(shared + [[index] for index, name in enumerate(strata) if name not in named])

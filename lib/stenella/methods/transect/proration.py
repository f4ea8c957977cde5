"""Giving a stock its share of the schools that could not be identified (Wade 1993, Methods)."""

from dataclasses import dataclass

import numpy as np

from stenella.errors import InputError, note, suggest
from stenella.methods.arrays import FloatArray, IntArray
from stenella.methods.transect.survey import Survey

STOCK, OTHER_STOCKS, UNIDENTIFIED_STOCK, OTHER_SPECIES, UNIDENTIFIED_SPECIES = range(5)
CLASSES = 5
UNUSED = -1


@dataclass(frozen=True)
class Identities:
    """What the labels of a survey's `species` mean. Any other label is another species.

    Attributes
    ----------
    target
        The stock whose abundance is wanted.
    other_stocks
        The other stocks of its species.
    unidentified_stock
        Schools known to be of that species, but not of which stock: prorated first.
    unidentified_species
        Schools whose species is not known: prorated second.
    """

    target: str
    other_stocks: tuple[str, ...] = ()
    unidentified_stock: str | None = None
    unidentified_species: str | None = None


def classify(survey: Survey, identities: Identities | None) -> IntArray:
    """The class of each sighting, or UNUSED if it has no bearing on the stock."""
    if identities is None:
        return np.full(len(survey.distance), STOCK)
    if survey.species is None:
        raise InputError(
            f"target is '{identities.target}', but the sightings have no column 'species'."
        )
    named = [
        ("target", identities.target, STOCK),
        *(("other_stocks", label, OTHER_STOCKS) for label in identities.other_stocks),
        ("unidentified_stock", identities.unidentified_stock, UNIDENTIFIED_STOCK),
        ("unidentified_species", identities.unidentified_species, UNIDENTIFIED_SPECIES),
    ]
    present = np.unique(survey.species).tolist()
    classes = np.full(len(survey.distance), OTHER_SPECIES)
    for parameter, label, number in named:
        if label is None:
            continue
        if label not in present:
            raise InputError(
                f"{parameter} names '{label}', but no sighting is of that species. "
                + suggest(label, present)
            )
        if np.any(classes[survey.species == label] != OTHER_SPECIES):
            raise InputError(f"{parameter} names '{label}', which already has another meaning.")
        classes[survey.species == label] = number
    if identities.unidentified_stock is not None and not identities.other_stocks:
        note(
            f"other_stocks names none, so every '{identities.unidentified_stock}' school is "
            f"given to '{identities.target}'."
        )
    if identities.unidentified_species is None:
        classes[classes == OTHER_SPECIES] = UNUSED
        if identities.unidentified_stock is None:
            classes[classes == OTHER_STOCKS] = UNUSED
    return classes


def class_names(identities: Identities) -> tuple[str, ...]:
    return (
        identities.target,
        " and ".join(identities.other_stocks),
        identities.unidentified_stock or "",
        "other species",
        identities.unidentified_species or "",
    )


def prorate(animals: FloatArray, overlap_marked: bool) -> FloatArray:
    """The stock's animals: identified, from the first step and from the second.

    `animals` has the axes (..., stratum, class, outside or inside the overlap); the result has
    (..., step, stratum). The first share is the stock's part of its species in the area of overlap,
    or in each stratum if no overlap is marked. The second is its part, after the first step, of
    all the animals in the stratum whose species is known.
    """
    total = animals.sum(axis=-1)
    shared = animals[..., 1].sum(axis=-2, keepdims=True) if overlap_marked else total
    first = total[..., UNIDENTIFIED_STOCK] * _share(
        shared[..., STOCK],
        shared[..., STOCK] + shared[..., OTHER_STOCKS],
        total[..., STOCK],
        total[..., STOCK] + total[..., OTHER_STOCKS],
    )
    ours, known = total[..., STOCK] + first, total[..., :UNIDENTIFIED_SPECIES].sum(axis=-1)
    second = total[..., UNIDENTIFIED_SPECIES] * _share(ours, known, ours, known)
    return np.stack([total[..., STOCK], first, second], axis=-2)


def _share(
    part: FloatArray, whole: FloatArray, wider_part: FloatArray, wider_whole: FloatArray
) -> FloatArray:
    """``part / whole``; where nothing was identified, the share over all the strata."""
    everywhere = wider_whole.sum(axis=-1, keepdims=True)
    fallback = wider_part.sum(axis=-1, keepdims=True) / np.where(everywhere > 0, everywhere, 1.0)
    return np.where(whole > 0, part / np.where(whole > 0, whole, 1.0), fallback)


def check_shares(animals: FloatArray, strata: tuple[str, ...], overlap_marked: bool) -> None:
    """Say where a share had to be taken from the whole survey."""
    total = animals.sum(axis=-1)
    shared = animals[..., 1].sum(axis=0) if overlap_marked else total
    no_stock = shared[..., STOCK] + shared[..., OTHER_STOCKS] == 0
    no_species = total[:, :UNIDENTIFIED_SPECIES].sum(axis=1) == 0
    stranded = (no_stock & (total[:, UNIDENTIFIED_STOCK] > 0)) | (
        no_species & (total[:, UNIDENTIFIED_SPECIES] > 0)
    )
    for index in np.flatnonzero(stranded):
        note(
            f"Stratum '{strata[index]}' has unidentified schools but no identified ones to share "
            "them by, so the stock's share over the whole survey is used."
        )

"""A survey's region, with the outlines of its strata."""

from collections.abc import Mapping
from itertools import cycle

import numpy as np
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure

from stenella.figures.basemap import draw_basemap
from stenella.figures.style import COLOURS, INK, literal, new_figure, styled
from stenella.methods.arrays import FloatArray

EASTERN_TROPICAL_PACIFIC = (-160.0, -70.0, -20.0, 35.0)
_LANDMARKS = {
    "Mexico": (-102.5, 23.5),
    "Hawaii": (-153.5, 23.5),
    "Galápagos": (-91.0, -3.5),
    "Peru": (-74.8, -8.5),
    "Eastern tropical Pacific": (-122.0, 7.0),
}


@styled
def region_map() -> Figure:
    """The eastern tropical Pacific, with a few names to steer by."""
    figure, axes = new_figure(height=4.3)
    draw_basemap(axes, *EASTERN_TROPICAL_PACIFIC)
    for name, (east, north) in _LANDMARKS.items():
        axes.text(east, north, name, ha="center", va="center", color=INK, style="italic")
    return figure


@styled
def strata_map(outlines: Mapping[str, FloatArray]) -> Figure:
    """Outlines of (longitude, latitude), on a map that just holds them all."""
    rings = _side_by_side(outlines)
    corners = np.concatenate(list(rings.values()))
    margin = max(0.08 * np.ptp(corners, axis=0).max(), 1e-3)
    (west, south), (east, north) = corners.min(axis=0) - margin, corners.max(axis=0) + margin
    if east - west > 360:
        west, east = corners[:, 0].min(), corners[:, 0].min() + 360
    figure, axes = new_figure(height=4.8)
    draw_basemap(axes, west, east, max(south, -90.0), min(north, 90.0))
    lines = cycle(style for style in ("-", "--", ":") for _ in COLOURS)
    for (name, ring), colour, line in zip(rings.items(), cycle(COLOURS), lines, strict=False):
        fill = to_rgba(colour, 0.18)
        axes.fill(*ring.T, fc=fill, ec=colour, ls=line, lw=1.4, label=literal(name))
    figure.legend(loc="outside lower center", ncols=min(len(rings), 5))
    return figure


def _side_by_side(outlines: Mapping[str, FloatArray]) -> dict[str, FloatArray]:
    """Longitudes from -180 or from 0, whichever keeps the outlines from being cut in two."""
    east = np.concatenate([ring[:, 0] for ring in outlines.values()])
    if np.ptp(east) >= 360:
        return dict(outlines)
    seam = min((-180, 0), key=lambda start: round(np.ptp((east - start) % 360), 6))
    return {
        name: np.column_stack([(ring[:, 0] - seam) % 360 + seam, ring[:, 1]])
        for name, ring in outlines.items()
    }

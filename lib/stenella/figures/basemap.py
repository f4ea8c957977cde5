"""Land and degree-labelled axes, for any part of the world."""

from functools import cache

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.ticker import FuncFormatter, MaxNLocator

from stenella.errors import InputError
from stenella.figures.style import GREY
from stenella.methods.arrays import FloatArray
from stenella.resources import DATA

LAND, SEA = "#E6E1D3", "#F6FAFD"
DEGREE_STEPS = [1, 2, 3, 5, 10]


def draw_basemap(axes: Axes, west: float, east: float, south: float, north: float) -> None:
    """Draw the land between four edges, in degrees east and north, beneath whatever follows.

    A map across the 180th meridian runs on past it: 170 to -170 is drawn as 170 to 190, so give
    your own longitudes in that range. Distances are true at the middle latitude.
    """
    if east < west:
        east += 360
    if not (-90 <= south < north <= 90 and -360 <= west < east <= west + 360 and west <= 360):
        raise InputError(
            f"A map cannot run from {west:g} to {east:g} degrees east and from {south:g} to "
            f"{north:g} degrees north. Give its edges in decimal degrees, south before north."
        )
    if rings := land_within(west, east, south, north):
        land = Path.make_compound_path(*(Path(ring, closed=True) for ring in rings))
        # add_patch would measure every segment to find limits that are set below anyway.
        axes.add_artist(PathPatch(land, facecolor=LAND, edgecolor=GREY, linewidth=0.5, zorder=0.5))
    axes.set(xlim=(west, east), ylim=(south, north), facecolor=SEA)
    axes.set_aspect(1 / np.cos(np.radians((south + north) / 2)))
    axes.spines[:].set_visible(True)
    for axis, label, gaps in ((axes.xaxis, longitude_label, 5), (axes.yaxis, latitude_label, 8)):
        axis.set_major_locator(MaxNLocator(nbins=gaps, steps=DEGREE_STEPS))
        axis.set_major_formatter(FuncFormatter(lambda degrees, _, label=label: label(degrees)))


def land_within(west: float, east: float, south: float, north: float) -> list[FloatArray]:
    """The closed rings of (longitude, latitude) that reach into a box, moved to its longitudes."""
    rings, lowest, highest = _land()
    found = []
    for turn in (-360, 0, 360, 720):
        reaches = (lowest <= (east - turn, north)) & (highest >= (west - turn, south))
        found += [rings[i] + (turn, 0) for i in np.flatnonzero(reaches.all(axis=1))]
    return found


def longitude_label(degrees: float) -> str:
    wrapped = round((degrees + 180) % 360 - 180, 6)
    side = "" if abs(wrapped) in (0, 180) else "E" if wrapped > 0 else "W"
    return f"{abs(wrapped):g}°{side}"


def latitude_label(degrees: float) -> str:
    degrees = round(degrees, 6)
    return f"{abs(degrees):g}°{'' if degrees == 0 else 'N' if degrees > 0 else 'S'}"


@cache
def _land() -> tuple[list[FloatArray], FloatArray, FloatArray]:
    """Every ring, with the south-west and north-east corners of each."""
    table = pd.read_csv(DATA / "coastline" / "land.csv.gz")
    points = table[["longitude", "latitude"]].to_numpy(float)
    starts = np.unique(table["ring"], return_index=True)[1]
    corners = np.minimum.reduceat(points, starts), np.maximum.reduceat(points, starts)
    return np.split(points, starts[1:]), *corners

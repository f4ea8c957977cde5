"""Write land.csv.gz from world-atlas's land-50m.json, whose path is the one argument."""

import json
import sys
from pathlib import Path

import numpy as np
import pandas as pd


def outlines(topology: dict) -> list[np.ndarray]:
    """The rings of a TopoJSON land file, in degrees. Holes wind the other way from shores."""
    scale, shift = topology["transform"]["scale"], topology["transform"]["translate"]
    arcs = [np.cumsum(arc, axis=0) * scale + shift for arc in topology["arcs"]]
    return [
        np.concatenate([arcs[i] if i >= 0 else arcs[~i][::-1] for i in ring])
        for land in topology["objects"]["land"]["geometries"]
        for polygon in land["arcs"]
        for ring in polygon
    ]


def flatten(ring: np.ndarray) -> np.ndarray:
    """A ring on the sphere as a ring on a flat map, to 0.01 degree."""
    ring[:, 0] = np.unwrap(ring[:, 0], period=360)
    if abs(ring[-1, 0] - ring[0, 0]) > 180:  # Antarctica goes right round: close it at the pole.
        ring = np.vstack([ring, [ring[-1, 0], -90], [ring[0, 0], -90], ring[0]])
    ring = ring.round(2)
    return ring[np.r_[True, np.diff(ring, axis=0).any(axis=1)]]


if __name__ == "__main__":
    source = json.loads(Path(sys.argv[1]).read_text(encoding="utf-8"))
    rings = [flatten(ring) for ring in outlines(source) if ring[:, 1].max() > -89]
    land = pd.concat(
        pd.DataFrame({"ring": number, "longitude": ring[:, 0], "latitude": ring[:, 1]})
        for number, ring in enumerate(ring for ring in rings if len(ring) > 3)
    )
    target = Path(__file__).with_name("land.csv.gz")
    land.to_csv(target, index=False, compression={"method": "gzip", "mtime": 0})

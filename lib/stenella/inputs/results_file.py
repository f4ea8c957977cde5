"""Numbers taken from the results.json of an earlier run."""

import json
import math
from pathlib import Path

from stenella.errors import InputError, warn


def read_abundance(path: Path) -> tuple[float, float | None]:
    """The abundance and its CV, if it has one. The earlier run's warnings are repeated."""
    cure = "Give a number of animals, or the results.json of `stenella run abundance`."
    try:
        record = json.loads(path.read_bytes())
        results = dict(record["results"])
    except (OSError, ValueError, KeyError, TypeError, RecursionError):
        raise InputError(f"{path.name} is not a results.json of stenella. {cure}") from None
    abundance, cv = results.get("abundance"), results.get("abundance_cv")
    if not (isinstance(abundance, int | float) and 0 < abundance < math.inf):
        raise InputError(f"{path.name} holds no estimate of abundance. {cure}")
    for message in record.get("warnings", []):
        warn(f"From the survey's analysis: {message}")
    return float(abundance), float(cv) if isinstance(cv, int | float) else None

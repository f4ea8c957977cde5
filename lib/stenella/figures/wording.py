"""Numbers and years as a sentence, a caption or a table gives them."""

import math


def animals(count: float, digits: int = 4) -> str:
    """A number of animals to a few significant digits, such as ``1,435,000``."""
    if not math.isfinite(count):
        return "–"
    rounded = float(f"{count:.{digits}g}")
    return f"{rounded:z,.0f}" if abs(count) >= 10 else f"{count:z.2g}"


def span(years: tuple[int, int]) -> str:
    """``1959 to 1972``, or one year alone."""
    return str(years[0]) if years[0] == years[1] else f"{years[0]} to {years[1]}"

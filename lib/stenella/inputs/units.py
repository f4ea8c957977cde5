"""A warning for kills and an abundance that seem to be in different units."""

import pandas as pd

from stenella.errors import warn

# A slip is a factor of 1,000. In the papers the worst year's kill is from a tenth of the abundance
# to about its equal.
_LEAST_PEAK_SHARE = 1e-3
_MOST_PEAK_SHARE = 10
_MOST_LAST_SHARE = 2


def warn_if_units_mixed(kills: pd.DataFrame, abundance: float) -> None:
    """Warn if the kills are about a thousand times too small or too large for the abundance."""
    if kills.empty or not abundance > 0 or not (peak := float(kills["kill"].max())) > 0:
        return
    source = kills.attrs.get("source", "the kills table")
    sizes = f"the largest yearly kill is {peak:,.10g} and the abundance is {abundance:,.10g}"
    if peak / abundance < _LEAST_PEAK_SHARE:
        warn(
            f"The units may be mixed: {sizes}. If the kills in {source} are in thousands, add "
            "'(thousands)' to their header."
        )
    elif (
        peak / abundance > _MOST_PEAK_SHARE or kills["kill"].iloc[-1] / abundance > _MOST_LAST_SHARE
    ):
        warn(
            f"The units may be mixed: {sizes}. If the abundance is in thousands, give it in "
            f"animals, as the kills in {source} are."
        )

"""The walk between two assessments, the bias from ignoring age, and forecasts of unseen surveys."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from stenella.figures import style
from stenella.figures.bayes_trajectories import BAND, legend_above
from stenella.methods.arrays import FloatArray
from stenella.methods.bayes import Comparison, Series
from stenella.methods.holdout import pooled
from stenella.methods.lognormal import lognormal_quantile

MARKERS = "osD^"
OLDEST_AGE_SHOWN = 40


@style.styled
def walk(levels: Mapping[str, float], steps: Mapping[str, FloatArray]) -> Figure:
    """The result after each change in turn, beside the step that it makes in every order.

    `levels` starts with the first assessment. `steps` is keyed by some of the same labels.
    """
    figure, (path, spread) = style.new_figure(1, 2, 4.0, sharey=True, width_ratios=(1.15, 1))
    values = np.array(list(levels.values()))
    rows, change = np.arange(values.size), np.diff(values)
    colours = [style.BLUE if step > 0 else style.RED for step in change]
    path.barh(rows[1:], change, 0.55, left=values[:-1], color=colours)
    path.vlines(values[:-1], rows[:-1], rows[1:], color=style.GREY, lw=0.7)
    path.plot(values, rows, "o", color=style.INK, ms=4)
    for row, value, before in zip(rows, values, [values[0], *values], strict=False):
        side = 1 if value >= before else -1
        path.annotate(
            f"{value:.3f}",
            (value, row),
            (6 * side, 0),
            textcoords="offset points",
            ha="left" if side > 0 else "right",
            va="center",
            fontsize=9.5,
        )
    path.set_yticks(rows, list(levels))
    path.set_xlim(values.min() - 0.06, values.max() + 0.06)
    path.invert_yaxis()
    path.set(title="One order", xlabel="Share of the unfished size")

    for label, each in steps.items():
        place, distinct = list(levels).index(label), np.unique(each)
        spread.plot(
            distinct, [place] * distinct.size, "|", color=style.GREY, ms=11, label="An order"
        )
        spread.plot(each.mean(), place, "D", color=style.ORANGE, mec=style.INK, label="Mean")
    spread.axvline(0, color=style.INK, lw=0.6)
    spread.legend(*(part[:2] for part in spread.get_legend_handles_labels()), loc="upper left")
    spread.set(title="Every order", xlabel="Step made by the change")
    spread.tick_params(left=False)
    spread.spines["left"].set_visible(False)
    return figure


@style.styled
def age_bias(values: Mapping[str, FloatArray], trials: pd.DataFrame) -> Figure:
    """Reproductive value by age, and each trial's error against the worth of its kill."""
    figure, (by_age, errors) = style.new_figure(1, 2, 3.8)
    markers = dict(zip(trials["Ages at risk"].unique(), MARKERS, strict=False))
    for (name, value), colour in zip(values.items(), style.COLOURS, strict=False):
        by_age.plot(value[: OLDEST_AGE_SHOWN + 1], color=colour, label=name)
        for _, trial in trials[trials["Life history"] == name].iterrows():
            mark = markers[trial["Ages at risk"]]
            errors.plot(
                trial["Worth of the kill"], trial["Error"], mark, color=colour, mec="white", ms=7
            )
    by_age.axhline(1, color=style.INK, lw=0.6)
    by_age.set(xlabel="Age (years)", ylabel="Reproductive value (stock's mean = 1)", ylim=(0, None))
    errors.axhline(0, color=style.INK, lw=0.6)
    errors.set(
        xlabel="Mean reproductive value of the kill", ylabel="Simple model's N/K, less the truth"
    )
    legend_above(figure)
    for target, mark in markers.items():
        errors.plot([], [], mark, color=style.GREY, label=target)
    errors.legend(title="Ages at risk", fontsize=9, title_fontsize=9, loc="lower right")
    return figure


@style.styled
def forecasts(blind: Mapping[str, tuple[Comparison, Series]]) -> Figure:
    """For each stock, a fit to the early surveys, with the later ones that it did not see."""
    figure, grid = style.new_figure(1, len(blind), 3.9, squeeze=False)
    for axes, (name, (fit, unseen)) in zip(grid.flat, blind.items(), strict=True):
        seen = fit.stock.surveys
        assert seen is not None
        shown = fit.stock.years >= seen.years[0] - 2
        years, band = fit.stock.years[shown], fit.quantiles(fit.trajectories()[:, shown], BAND)
        axes.plot(years, band[1], color=style.BLUE, label="Median abundance")
        axes.fill_between(
            years, *band[::2], color=style.BLUE, alpha=0.2, lw=0, label="90% interval"
        )
        level = [pooled(seen)[0]] * 2
        axes.plot([seen.years[-1], years[-1]], level, "--", color=style.GREY, label="No change")
        _surveys(axes, seen, style.INK, "o", "Survey fitted")
        _surveys(axes, unseen, style.RED, "s", "Survey held out")
        axes.set_title(style.literal(name))
        style.year_axis(axes)
        axes.xaxis.set_major_locator(MaxNLocator(5, integer=True, steps=[5, 10]))
        style.animal_axis(axes, "Abundance")
    for axes in grid.flat[1:]:
        axes.set_ylabel("")
    legend_above(figure)
    return figure


def _surveys(axes: Axes, surveys: Series, colour: str, mark: str, label: str) -> None:
    centre = surveys.estimates
    spread = [np.abs(lognormal_quantile(centre, surveys.cv, z) - centre) for z in (-1.645, 1.645)]
    axes.errorbar(surveys.years, centre, spread, fmt=mark, color=colour, ms=4, lw=0.8, label=label)

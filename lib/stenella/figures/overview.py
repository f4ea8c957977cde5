"""The figures that open the book."""

from collections.abc import Mapping

import numpy as np
from matplotlib.figure import Figure

from stenella.figures import style
from stenella.methods.arrays import FloatArray, IntArray
from stenella.methods.bayes import Posterior

_COLOURS = (style.BLUE, style.RED)


@style.styled
def decline(fits: Mapping[str, Posterior]) -> Figure:
    """Each stock's median history with its 95% band, through its surveys."""
    figure, axes = style.new_figure(height=2.35)
    for (name, fit), colour in zip(fits.items(), _COLOURS, strict=True):
        years, surveys = fit.stock.years, fit.stock.surveys
        low, median, high = np.quantile(fit.trajectories(), [0.025, 0.5, 0.975], axis=0) / 1e6
        axes.fill_between(years, low, high, color=colour, alpha=0.2, linewidth=0)
        axes.plot(years, median, color=colour)
        if surveys:
            axes.plot(surveys.years, surveys.estimates / 1e6, "o", color=colour, markersize=3)
        left = f"{np.median(fit['depletion']):.0%} left"
        if colour == _COLOURS[0]:
            axes.text(years[6], high[5], name, color=colour, weight="bold")
            axes.text(years[-1] + 0.4, median[-1], left, color=colour, weight="bold", va="bottom")
        else:
            axes.text(years[1] - 0.5, 0.15, name, color=colour, weight="bold")
            axes.text(years[-1] + 0.4, median[-1], left, color=colour, weight="bold", va="top")
    style.year_axis(axes)
    axes.set(ylabel="Dolphins (millions)", xlim=(years[0], years[-1]), ylim=(0, 4))
    return figure


@style.styled
def kills_and_events(
    years: IntArray, kills: Mapping[str, FloatArray], events: Mapping[int, str]
) -> Figure:
    """The stocks' yearly kills, stacked, with a label over each year of note."""
    figure, axes = style.new_figure(height=3.6)
    below = np.zeros(len(years))
    for (name, series), colour in zip(kills.items(), (style.BLUE, style.ORANGE), strict=True):
        axes.bar(years, series, bottom=below, color=colour, label=name)
        below = below + series
    for (year, text), share in zip(events.items(), np.linspace(0.9, 0.3, len(events)), strict=True):
        height = share * below.max()
        axes.vlines(year, below[years == year], height, color=style.GREY, linewidth=1)
        axes.annotate(text, (year, height), (4, 0), textcoords="offset points", va="top", size=9.5)
    style.year_axis(axes)
    style.animal_axis(axes, "Kill")
    figure.legend(loc="outside lower center", ncols=2)
    return figure

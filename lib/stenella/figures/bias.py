"""How a steady bias in its inputs moves a back-projection: lines, paths and contours of S."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, PercentFormatter

from stenella.figures.style import BLUE, GREEN, GREY, INK, ORANGE, new_figure, styled, year_axis
from stenella.methods.back_projection import History
from stenella.methods.bias import DEVIATIONS, sensitivity, sensitivity_by_year

# An input keeps its colour and dash in every figure of the chapter.
INPUT_NAMES = {"n": "Abundance", "k": "Kills", "r": "Rates"}
INPUT_LINES: dict[str, dict[str, Any]] = {
    "n": {"color": BLUE, "linestyle": "-"},
    "k": {"color": ORANGE, "linestyle": "--"},
    "r": {"color": GREEN, "linestyle": "-."},
}
_CHANGES = np.linspace(DEVIATIONS[0], DEVIATIONS[-1], 41)


def _label(symbol: str) -> str:
    return f"{INPUT_NAMES[symbol]}, ${symbol}$"


def _finish_lines(axes: Axes, quantity: str) -> None:
    axes.axhline(0, color=GREY, linewidth=0.8, zorder=0)
    axes.set_ylabel(f"Change in {quantity}, $S$ (%)")
    axes.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=3, borderaxespad=0.2)


@styled
def sensitivity_lines(history: History) -> Figure:
    """S in the earliest year against a change in each input alone (Figure 1)."""
    figure, axes = new_figure()
    for symbol, line in INPUT_LINES.items():
        change: dict[str, Any] = {symbol: _CHANGES}
        axes.plot(_CHANGES, sensitivity(history, **change), label=_label(symbol), **line)
    axes.set_xlabel("Change in the input")
    axes.xaxis.set_major_formatter(PercentFormatter(1, decimals=0))
    _finish_lines(axes, f"the {history.first_year} size")
    return figure


@styled
def sensitivity_paths(history: History, change: float) -> Figure:
    """S in each year when one input at a time is raised by `change` (Figure 2)."""
    figure, axes = new_figure()
    for symbol, line in INPUT_LINES.items():
        raised: dict[str, Any] = {symbol: change}
        label = f"{_label(symbol)} = {change:g}"
        axes.plot(history.years, sensitivity_by_year(history, **raised), label=label, **line)
    year_axis(axes)
    _finish_lines(axes, "that year's size")
    return figure


@styled
def sensitivity_contours(history: History, across: str, up: str) -> Figure:
    """Contours of S in the earliest year as two of n, k and r change (Figures 3 to 5)."""
    figure, axes = new_figure(height=4.4)
    x, y = np.meshgrid(_CHANGES, _CHANGES)
    changes: dict[str, Any] = {across: x, up: y}
    surface = sensitivity(history, **changes)
    if np.nanmax(np.abs(surface)) < 1e-9:
        axes.text(0, 0, "Neither input has any effect", ha="center", color=GREY)
    else:
        # Quantiles keep the lines spread over the plot where one corner runs away.
        levels = MaxNLocator(10, steps=[1, 2, 5, 10]).tick_values(
            *np.nanquantile(surface, [0.01, 0.9 if np.nanmax(surface) > 200 else 0.99])
        )
        lines = axes.contour(
            x,
            y,
            surface,
            levels=levels,
            colors=[INK if level == 0 else BLUE for level in levels],
            linestyles=["--" if level < 0 else "-" for level in levels],
            linewidths=1.4,
        )
        axes.clabel(lines, fmt=lambda level: f"{level:+g}%".replace("-", "−") if level else "0")
    axes.set_title(f"Change in the {history.first_year} size, $S$")
    for axis, symbol in ((axes.xaxis, across), (axes.yaxis, up)):
        axis.set_label_text(f"Change in the {INPUT_NAMES[symbol].lower()}, ${symbol}$")
        axis.set_major_formatter(PercentFormatter(1, decimals=0))
    axes.set(xlim=_CHANGES[[0, -1]], ylim=_CHANGES[[0, -1]])
    return figure

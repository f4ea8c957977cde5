"""Where age-structured populations settle, and how they get there."""

from collections.abc import Mapping, Sequence
from itertools import groupby

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import PercentFormatter

from stenella.figures.style import BLUE, COLOURS, GREY, INK, RED, literal, new_figure, styled
from stenella.methods.leslie.compensation import net_production
from stenella.methods.leslie.sweeps import EXTINCTION_LEVEL, Outcome

SHOWN_YEARS = 200
_NO_EQUILIBRIUM_ROW = -0.09


@styled
def plot_trajectories(stocks: Mapping[str, tuple[Outcome, np.ndarray]]) -> Figure:
    """For each stock, its level over time with and without compensation, and its production."""
    figure, grid = new_figure(len(stocks), 2, height=0.4 + 2.8 * len(stocks), squeeze=False)
    for (name, (outcome, uncompensated)), (path, yields) in zip(stocks.items(), grid, strict=True):
        found = outcome.equilibrium
        if outcome.responding:
            path.plot(found.trajectory[: SHOWN_YEARS + 1], color=BLUE, label="With compensation")
        path.plot(uncompensated[: SHOWN_YEARS + 1], "--", color=RED, label="Without")
        if found.level is not None:
            path.axhline(found.level, color=GREY, lw=1, ls=":", label="Where λ = 1")
        path.set(title=literal(name), xlabel="Years of added mortality", xlim=(0, SHOWN_YEARS))
        _level_axis(path, "Level, N/K", highest=found.level or (2 if found.fate == "grows" else 1))
        _draw_production(yields, outcome)
    lines = {line.get_label(): line for axes in grid[:, 0] for line in axes.get_lines()}
    figure.legend(handles=lines.values(), loc="outside lower center", ncols=3)
    return figure


def _draw_production(axes: Axes, outcome: Outcome) -> None:
    levels = np.linspace(
        0, max(1.0, 1.3 * (outcome.mnpl or 0), outcome.equilibrium.level or 0), 101
    )
    axes.plot(levels, net_production(outcome.model, levels), color=BLUE)
    if outcome.mnpl is not None:
        peak = float(net_production(outcome.model, np.asarray(outcome.mnpl)))
        axes.plot([outcome.mnpl] * 2, [0, peak], color=GREY, lw=1)
        axes.text(outcome.mnpl, 0.05 * peak, f"MNPL {outcome.mnpl:.0%} ", ha="right", size=9.5)
    axes.axhline(0, color=INK, lw=0.6)
    axes.set(xlabel="Level, N/K", ylabel="Yearly surplus (% of K)")
    axes.xaxis.set_major_formatter(PercentFormatter(1, decimals=0))
    axes.yaxis.set_major_formatter(PercentFormatter(1))


@styled
def plot_limit_sweeps(sweeps: Mapping[str, Sequence[Outcome]]) -> Figure:
    """For each stock, the equilibrium and the years to it against p0, with a line for each z."""
    figure, grid = new_figure(len(sweeps), 2, height=0.6 + 2.9 * len(sweeps), squeeze=False)
    keys: dict[float, Line2D] = {}
    for (name, sweep), (levels, years) in zip(sweeps.items(), grid, strict=True):
        parameter = sweep[0].responding[0]
        by_z = groupby(sweep, key=lambda outcome: outcome.model.responses[0].z)
        for (z, group), colour, marker in zip(by_z, COLOURS, "os^D", strict=False):
            line = list(group)
            p0 = [each.model.responses[0].limit for each in line]
            level = np.array([each.equilibrium.level for each in line], dtype=float)
            safe = np.where([each.above_mnpl for each in line], level, np.nan)
            style = {"color": colour, "marker": marker, "markevery": [-1], "clip_on": False}
            levels.plot(p0, level, ":", label=f"z = {z:g}", **style)
            levels.plot(p0, safe, color=colour)
            waits = np.array([each.equilibrium.years for each in line], dtype=float)
            (keys[z],) = years.plot(p0, waits, label=f"z = {z:g}", **style)
        at_k = getattr(sweep[0].model.life_history, parameter)
        settling = [each.model.responses[0].limit for each in line if each.equilibrium.level]
        edge = settling[0] if settling else p0[-1]
        for axes in (levels, years):
            axes.set(xlabel=f"{parameter} near zero population, $p_0$", xlim=(at_k, p0[-1]))
            if len(settling) < len(line):
                axes.axvspan(at_k, edge, color=GREY, alpha=0.12, lw=0)
                place = {"ha": "center", "va": "center", "transform": axes.get_xaxis_transform()}
                axes.text((at_k + edge) / 2, 0.5, "No equilibrium", rotation=90, **place)
        levels.set_title(literal(name))
        _level_axis(levels, "Equilibrium, Ne/K", _highest(sweep))
        years.set_ylabel("Years to settle")
        years.set_ylim(0, max(1, years.get_ylim()[1]))
    below = Line2D([], [], color=INK, ls=":", label="Below MNPL")
    figure.legend(handles=[*keys.values(), below], loc="outside lower center", ncols=5)
    return figure


@styled
def plot_response_sets(sets: Sequence[Outcome], title: str) -> Figure:
    """The equilibrium of each set of responding parameters, against the size of the set."""
    figure, axes = new_figure(height=4.4)
    sizes = np.array([len(each.responding) for each in sets])
    levels = np.array([each.equilibrium.level for each in sets], dtype=float)
    x = sizes.astype(float)
    for size in np.unique(sizes):
        # Spread each column in order of level, so that no point hides another.
        members = np.flatnonzero(sizes == size)
        rank = np.argsort(np.argsort(np.nan_to_num(levels[members]), kind="stable"))
        x[members] += (rank - rank.mean()) * min(0.09, 0.7 / len(members))
    above, settles = np.array([each.above_mnpl for each in sets]), ~np.isnan(levels)
    peaks = np.array([each.mnpl for each in sets], dtype=float)
    axes.plot(x, peaks, "_", color=GREY, ms=6, mew=1.5, label="Its own MNPL")
    axes.plot(x[above], levels[above], "o", color=BLUE, ms=5, label="Above MNPL")
    below = settles & ~above
    axes.plot(x[below], levels[below], "o", color=RED, mfc="white", ms=5, label="Below MNPL")
    nowhere = np.full((~settles).sum(), _NO_EQUILIBRIUM_ROW * max(1.0, _highest(sets)))
    axes.plot(x[~settles], nowhere, "x", color=INK, ms=5, label="No equilibrium")
    axes.axhline(EXTINCTION_LEVEL, color=GREY, lw=1, ls="--", label="Taken as extinct")
    axes.set(title=literal(title), xlabel="Parameters that respond to density")
    axes.set(xticks=np.unique(sizes), xlim=(0.5, sizes.max() + 0.5))
    _level_axis(axes, "Equilibrium, Ne/K", _highest(sets))
    if nowhere.size:
        ticks = [tick for tick in axes.get_yticks() if 0 <= tick <= axes.get_ylim()[1]]
        axes.set_yticks([nowhere[0], *ticks], ["none", *(f"{tick:.0%}" for tick in ticks)])
        axes.set_ylim(bottom=1.6 * nowhere[0])
    figure.legend(loc="outside lower center", ncols=3)
    return figure


def _highest(outcomes: Sequence[Outcome]) -> float:
    return max(max(each.equilibrium.level or 0, each.mnpl or 0) for each in outcomes)


def _level_axis(axes: Axes, label: str, highest: float) -> None:
    axes.set(ylabel=label, ylim=(0, 1.04 * max(1.0, highest)))
    axes.yaxis.set_major_formatter(PercentFormatter(1, decimals=0))

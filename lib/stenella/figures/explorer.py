"""A figure with sliders, described once: drawn still here, and live by the book's explorer.js."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike

from stenella.errors import InputError, suggest
from stenella.figures import style

Mark = Literal["line", "dashed", "dotted", "band", "points"]
Colour = Literal["blue", "red", "grey", "ink"]

_COLOURS = {"blue": style.BLUE, "red": style.RED, "grey": style.GREY, "ink": style.INK}
_LINES = {"line": "-", "dashed": "--", "dotted": ":"}


@dataclass(frozen=True)
class Slider:
    """One argument of a scene, the values on offer, and how to write each for the reader."""

    name: str
    label: str
    values: Sequence[float]
    start: float
    text: Callable[[Any], str]


@dataclass(frozen=True)
class Axis:
    """A fixed axis, so that moving a slider moves the curves and never the frame."""

    label: str
    low: float
    high: float
    named_ticks: dict[float, str] | None = None

    def ticks(self) -> dict[float, str]:
        if self.named_ticks:
            return self.named_ticks
        values = np.round(MaxNLocator(6, steps=[1, 2, 5, 10]).tick_values(self.low, self.high), 9)
        return {value: f"{value:g}" for value in values.tolist() if self.low <= value <= self.high}


@dataclass(frozen=True, eq=False)
class Layer:
    """One entry of the legend. A band has only `limits`; points may have them, as error bars."""

    label: str
    mark: Mark
    colour: Colour
    x: ArrayLike
    y: ArrayLike | None = None
    limits: tuple[ArrayLike, ArrayLike] | None = None


@dataclass(frozen=True)
class Scene:
    """What one setting of the sliders shows, and a plain sentence that says what it means."""

    layers: Sequence[Layer]
    reading: str


@dataclass(frozen=True)
class Explorer:
    """`scene` takes each slider's value by name. The texts are plain, with no markup."""

    sliders: Sequence[Slider]
    x: Axis
    y: Axis
    scene: Callable[..., Scene]
    caption: str

    def setting(self, **changes: float) -> dict[str, float]:
        """Every slider's value: where it starts, unless it is changed."""
        start = {slider.name: slider.start for slider in self.sliders}
        for name in changes.keys() - start.keys():
            raise InputError(f"This figure has no slider '{name}'. {suggest(name, start)}")
        return start | changes


def level(label: str, colour: Colour, x: Axis, height: float) -> Layer:
    """A dashed line right across the figure."""
    return Layer(label, "dashed", colour, [x.low, x.high], [height, height])


@style.styled
def still(explorer: Explorer, scene: Scene) -> Figure:
    """One scene as an ordinary figure."""
    figure, axes = style.new_figure(height=4.2)
    for layer in scene.layers:
        look = {"label": layer.label, "color": _COLOURS[layer.colour]}
        if layer.mark == "band":
            axes.fill_between(layer.x, *layer.limits or (), alpha=0.2, linewidth=0, **look)
        elif layer.mark == "points":
            bars = layer.limits and np.abs(np.array(layer.limits) - np.asarray(layer.y))
            axes.errorbar(layer.x, layer.y, bars, fmt="o", markersize=4, linewidth=1, **look)
        else:
            axes.plot(layer.x, layer.y, _LINES[layer.mark], **look)
    for drawn, axis in ((axes.xaxis, explorer.x), (axes.yaxis, explorer.y)):
        drawn.set_ticks(list(axis.ticks()), list(axis.ticks().values()))
        drawn.set_label_text(axis.label)
    axes.set(xlim=(explorer.x.low, explorer.x.high), ylim=(explorer.y.low, explorer.y.high))
    figure.legend(loc="outside lower center", ncols=2)
    return figure

"""The age-structured model as a diagram."""

from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.patches import FancyBboxPatch

from stenella.figures.style import BLUE, GREEN, GREY, INK, ORANGE, RED, new_figure, styled

Point = tuple[float, float]
_HALF_HEIGHT = 0.62


@styled
def plot_model_diagram() -> Figure:
    """The model's four parts, the added mortality, and the loop that joins them."""
    figure, axes = new_figure(height=4.7)
    axes.set(xlim=(0, 12), ylim=(0, 8))
    axes.set_axis_off()
    _box(
        axes,
        (5, 7.2),
        6.4,
        GREEN,
        "Density dependence (eq. 8)",
        "parameters move to their limits as $N$ falls",
    )
    _box(
        axes,
        (2.4, 5),
        4.4,
        BLUE,
        "Reproduction (eqs. 6, 7)",
        "maturing × adult × senescent",
    )
    _box(axes, (7.6, 5), 4.4, BLUE, "Survival (eqs. 3 to 5)", "juvenile × constant × senescent")
    _box(axes, (3.4, 2.85), 4.4, ORANGE, "Leslie matrix (eq. 1)", "the rates by age, $L$")
    _box(axes, (8.9, 2.85), 3.6, RED, "Added mortality", "pooled, or by age")
    _box(
        axes, (3.4, 0.75), 4.4, GREY, "Population (eq. 2)", r"$\mathbf{n}(t+1) = L\,\mathbf{n}(t)$"
    )
    for start, end in [
        ((3.0, 6.5), (3.0, 5.7)),
        ((7.0, 6.5), (7.0, 5.7)),
        ((3.0, 4.3), (3.0, 3.55)),
        ((6.0, 4.3), (5.0, 3.55)),
        ((7.0, 2.85), (5.7, 2.85)),
        ((3.4, 2.15), (3.4, 1.45)),
        ((11.4, 7.2), (8.3, 7.2)),
    ]:
        arrow = {"arrowstyle": "-|>", "color": INK, "lw": 1.3, "shrinkA": 0, "shrinkB": 0}
        axes.annotate("", end, start, arrowprops=arrow)
    axes.plot([5.7, 11.4, 11.4], [0.75, 0.75, 7.2], color=INK, lw=1.3)
    axes.text(8.55, 0.9, "each year, the new level $N/K$", ha="center", va="bottom", size=9.5)
    return figure


def _box(axes: Axes, centre: Point, width: float, colour: str, title: str, detail: str) -> None:
    x, y = centre
    corner = (x - width / 2, y - _HALF_HEIGHT)
    fill = to_rgba(colour, 0.13)
    shape = "round,pad=0.05,rounding_size=0.15"
    axes.add_patch(FancyBboxPatch(corner, width, 2 * _HALF_HEIGHT, shape, fc=fill, ec=colour))
    axes.text(x, y + 0.22, title, ha="center", va="center", weight="bold", color=INK)
    axes.text(x, y - 0.27, detail, ha="center", va="center", size=9.5, color=INK)

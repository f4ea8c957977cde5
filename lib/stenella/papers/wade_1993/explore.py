"""Sliders: growth and the abundance estimate, against the spinner's history."""

from functools import cache

import numpy as np

from stenella.figures.explorer import Axis, Explorer, Layer, Scene, Slider, level
from stenella.figures.wording import animals
from stenella.methods.backcalc import back_calculate
from stenella.methods.logistic import Growth
from stenella.papers.wade_1993.published import BEST, spinner

RATES = (np.arange(13) / 200).tolist()
LEVELS = (np.arange(10, 17) / 20).tolist()


def explorer() -> Explorer:
    stock = spinner()
    years = np.append(stock.years, stock.abundance_year)
    x = Axis("Year", years[0], years[-1] + 1)
    best = back_calculate(stock.kills, stock.abundance, BEST).abundance
    growth = cache(Growth)

    def scene(r_max: float, mnpl: float, abundance: float) -> Scene:
        found = back_calculate(stock.kills, abundance, growth(r_max, mnpl))
        side = "below MNPL: depleted" if found.relative_size < mnpl else "not below MNPL"
        return Scene(
            [
                Layer("The paper's best estimate", "dotted", "grey", years, best / 1e3),
                level("MNPL", "red", x, mnpl * found.historical_abundance / 1e3),
                Layer("This history", "line", "blue", years, found.abundance / 1e3),
                Layer("Abundance estimate", "points", "ink", years[-1:], [abundance / 1e3]),
            ],
            f"There were {animals(found.historical_abundance)} in {years[0]}. The relative size in "
            f"{years[-1]} is {found.relative_size:.2f}, {side}.",
        )

    abundances = (300_000, 450_000, stock.abundance, 800_000, 950_000)
    return Explorer(
        sliders=[
            Slider("r_max", "Fastest growth", RATES, BEST.r_max, "{:.1%} a year".format),
            Slider("mnpl", "MNPL", LEVELS, BEST.mnpl, "{:.2f}".format),
            Slider("abundance", f"Abundance in {years[-1]}", abundances, stock.abundance, animals),
        ],
        x=x,
        y=Axis("Abundance (thousands)", 0, 2400),
        scene=scene,
        caption="The eastern spinner dolphin, back-calculated through the kills of the paper's "
        "Table 2.",
    )

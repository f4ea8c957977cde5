"""Sliders: a steady bias in each input, against the back-projected stock."""

import numpy as np

from stenella.figures.explorer import Axis, Explorer, Layer, Scene, Slider
from stenella.methods.back_projection import back_project
from stenella.methods.bias import sensitivity_by_year
from stenella.papers.smith_polacheck_1979.published import bridled

BIASES = (np.arange(-4, 5) / 10).tolist()


def _signed(fraction: float) -> str:
    return f"{fraction:+.0%}".replace("-", "−") if fraction else "none"


def explorer() -> Explorer:
    history, _ = bridled()
    years, millions = history.years, back_project(history) / 1e6
    unbiased = Layer("The paper's inputs", "dashed", "grey", years, millions)

    def scene(abundance_bias: float, kill_bias: float, rate_bias: float) -> Scene:
        change = sensitivity_by_year(history, abundance_bias, kill_bias, rate_bias)
        biased = millions * (1 + change / 100)
        side = "above" if change[0] > 0 else "below"
        against = f"{abs(change[0]):.1f}% {side}" if change[0] else "which is"
        return Scene(
            [unbiased, Layer("With the biases", "line", "blue", years, biased)],
            f"The stock of {years[0]} comes out at {biased[0]:.2f} million, {against} the paper's.",
        )

    return Explorer(
        sliders=[
            Slider("abundance_bias", f"Bias in the {years[-1]} abundance", BIASES, 0.0, _signed),
            Slider("kill_bias", "Bias in every kill", BIASES, 0.3, _signed),
            Slider("rate_bias", "Bias in every growth rate", BIASES, 0.0, _signed),
        ],
        x=Axis("Year", years[0], years[-1]),
        y=Axis("Abundance (millions)", 0, 10),
        scene=scene,
        caption=f"The spotted dolphin, projected back from {years[-1]} through the kills and "
        "rates of the paper's Table 1.",
    )

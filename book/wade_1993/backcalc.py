# %% [markdown]
# # How many were there before the fishery?
#
# Nobody counts a stock before it is in trouble. Yet to say whether it is depleted we need just
# that number: its size before the killing began. **Back-calculation** recovers it from two things
# that are known, the kill in each year and one recent estimate of abundance. The method here is
# that of Wade (1993).

# %% [markdown] tags=["book-only"]
# This page does the paper's analysis. [The next](replication.ipynb) tells its story and checks each
# printed number. `stenella run backcalc` gives this page for [your own stock](../manual/your-own-data.md).

# %% tags=["parameters", "hide-cell"]
kills = None
abundance = None
abundance_cv = None
abundance_year = None
r_max = 0.04
mnpl = 0.6
shared_error_years = None
draws = 1000
seed = 1
missing_years = "error"
stock = None

# %% tags=["hide-input"]
import numpy as np

from stenella.figures import backcalc as plots
from stenella.methods.backcalc import back_calculate
from stenella.methods.backcalc_grid import relative_sizes
from stenella.notebook import animals, plain, say, start
from stenella.papers.wade_1993 import assessment, sentences

run = start("backcalc", globals())
data, growth = run.inputs
first_year, year = data.years[0], data.abundance_year
chosen = f"$R_m$ = {growth.r_max:g} and MNPL = {growth.mnpl:g}"

# %% [markdown]
# ## What is known

# %% tags=["hide-input"]
say(
    f"These are the data for **{plain(run.stock)}**. From {first_year} to {year - 1}, some "
    f"{animals(data.kills.sum())} animals were killed. At the start of {year} there were about "
    f"{animals(data.abundance)}, with a coefficient of variation (CV) of {data.abundance_cv:.3g}."
)
run.figure(
    "kills",
    plots.kill_series(data.years, data.kills, data.kill_cv),
    "The kill in each year."
    + " Lines span one standard error each way." * bool(data.kill_cv.any()),
    alt=f"Bar chart of yearly kills, of which the highest is {animals(data.kills.max())}.",
)
run.table(
    "kills",
    data.table(),
    "Animals killed in each year, and the CV of each estimate.",
    {"kill": ",.0f", "cv": ".2f"},
    paper_label="Table 2",
    fold=True,
)

# %% [markdown]
# ## The model
#
# If nothing were born, the answer would be a sum: the animals alive now, plus all those killed.
# But a thinned stock grows, so some of the dead have been replaced, and the stock was smaller than
# that sum. The model says how many. With $N_t$ animals at the start of year $t$ and a kill of $C_t$,
#
# $$
# N_{t+1} = N_t - C_t + R_t \left(N_t - \tfrac{1}{2} C_t\right).
# $$
#
# The kill is spread through the year, so about half of its victims breed first. The net
# recruitment rate $R_t$ is births less natural deaths, per animal. It falls as the stock fills
# its habitat:
#
# $$
# R_t = R_m \left[1 - \left(N_t / N_h\right)^z\right].
# $$
#
# $N_h$ is the **historical**, or unfished, size, at which growth stops. $R_m$ is the fastest
# growth, that of a very small stock. A small stock has few breeders and a full one has no room, so
# somewhere between lies the size that can spare the most animals a year. That is the **maximum net
# productivity level** (MNPL), given as a fraction of $N_h$, and the shape $z$ is set to put it
# where we choose. In United States law, a marine mammal stock below its MNPL is **depleted**.
#
# ## Solving for the past
#
# $N_h$ is both the starting point and the ceiling, so the equations cannot simply be run backwards.
# Instead we guess $N_h$, run them forwards through the kills, and adjust the guess until the stock
# ends at the abundance estimate.

# %%
best = back_calculate(data.kills, data.abundance, growth)

# %% tags=["hide-input"]
side = "below MNPL: depleted" if best.relative_size < growth.mnpl else "not below MNPL"
say(
    f"With {chosen}, the shape is $z$ = {growth.z:.3f}. The stock numbered "
    f"**{animals(best.historical_abundance)}** in {first_year}, so its **relative size** in {year} "
    f"was **{best.relative_size:.2f}**. That is {side}."
)

# %% [markdown]
# ## How sure is that?
#
# The kills and the abundance are estimates. To see how much their errors matter, we make many data
# sets that might have been observed, drawing each value from a Gaussian distribution about its
# estimate, and solve each one. A draw below zero is set to zero. The middle 95% of the answers is
# the confidence interval.

# %%
simulated = data.draw(run.settings["draws"], run.settings["seed"])
sample = relative_sizes(simulated, growth)
lower, upper = np.percentile(sample, [2.5, 97.5])

# %% tags=["hide-input"]
say(
    f"{sentences.errors_drawn(data)} From {len(sample):,} data sets, the 95% limits of the relative "
    f"size are **{lower:.2f} to {upper:.2f}**. {sentences.status(lower, upper, growth.mnpl)}"
)

# %% [markdown] tags=["book-only"]
# Limits from 1,000 draws wander by about 0.01 from seed to seed, so these are not quite the paper's
# 0.29 to 0.62. The [replication](replication.ipynb) measures that scatter.

# %% [markdown]
# ## What if the growth is different?
#
# Those limits take $R_m$ and MNPL as known, and nothing in the data measures either. So we repeat
# everything, the simulation included, over a grid of both.

# %%
rates, levels = assessment.grid_around(growth)
grid = assessment.surface(data, simulated, rates, levels)

# %% tags=["hide-input"]
lowest, highest = np.nanmin(grid.estimate), np.nanmax(grid.estimate)
run.save_table("grid", grid.table())
run.figure(
    "relative_size",
    plots.contours(rates, levels, grid.estimate, growth, f"Relative size in {year}"),
    f"Relative size at {len(rates)} × {len(levels)} pairs of $R_m$ and MNPL. It runs from "
    f"{lowest:.2f} to {highest:.2f}, and is below MNPL {sentences.points_below(grid, grid.estimate)}.",
    alt=f"Contours of relative size against growth rate and MNPL, from {lowest:.2f} to {highest:.2f}.",
    paper_label="Figure 2",
)

# %% [markdown]
# Faster growth replaces more of the dead. It therefore needs a smaller stock to start with, and
# makes today's a larger share of it. MNPL matters only where there is growth for it to shape.
#
# To call a stock depleted with confidence, even the *upper* limit must be below MNPL.

# %% tags=["hide-input"]
run.figure(
    "upper_limit",
    plots.contours(rates, levels, grid.upper, growth, "Upper 95% limit", shade_above_mnpl=True),
    f"The upper limit of relative size, from {len(sample):,} data sets at each point. It is below "
    f"MNPL {sentences.points_below(grid, grid.upper)}, and shaded wherever it is above.",
    alt="Contours of the upper limit against growth rate and MNPL, shaded where it exceeds MNPL.",
    paper_label="Figure 3",
)
run.figure(
    "lower_limit",
    plots.contours(rates, levels, grid.lower, growth, "Lower 95% limit"),
    "The lower limit, from the same data sets. It runs from "
    f"{np.nanmin(grid.lower):.2f} to {np.nanmax(grid.lower):.2f}.",
    alt="Contours of the lower limit against growth rate and MNPL.",
    paper_label="Figure 4",
)

# %% [markdown]
# Each point of the grid is a different history that ends at the same estimate. One estimate cannot
# tell them apart. A series of surveys could, because the histories differ in their recent trend.

# %% tags=["hide-input"]
paths = assessment.bounding_paths(data, grid, growth)
run.save_table("trajectory", assessment.trajectory_table(data, best))
run.figure(
    "trajectories",
    plots.trajectories(data.years, data.kills, paths, data.abundance),
    "Histories that fit the same data, over the kills that drive them. B has the chosen growth. "
    "The grid's lowest relative size is A, and its highest is C.",
    alt=f"Abundance from {first_year} to {year} under different growth, all ending at one point.",
    paper_label="Figure 5",
)

# %% [markdown]
# Holding MNPL at the chosen value shows how the verdict depends on the growth rate alone.

# %% tags=["hide-input"]
line = assessment.surface(data, simulated, rates, np.array([growth.mnpl]))
run.figure(
    "limits",
    plots.limits_against_rate(rates, line.estimate[0], line.lower[0], line.upper[0], growth.mnpl),
    f"Relative size and its limits at MNPL = {growth.mnpl:g}. {sentences.crossing(line)}",
    alt="Relative size and its confidence band against growth rate, with a line at MNPL.",
    paper_label="Figure 6",
)

# %% [markdown]
# ## How far to trust it
#
# The limits cover sampling error and nothing else. They leave out three things that can matter more.
#
# - **Kills that went unrecorded.** Every missed death makes the unfished stock look smaller, and
#   the present one healthier.
# - **The starting point.** The model takes the stock to be unfished in the first year of the kills,
#   and its habitat to be unchanged since.
# - **Age.** All animals count alike. A fishery that takes mostly breeding adults does more harm
#   than the model allows.
#
# ## Settings of this run

# %% tags=["hide-input"]
run.finish(assessment.summarise(data, growth, best, sample, grid))

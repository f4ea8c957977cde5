# %% [markdown]
# # Is the stock recovering?
#
# A depleted stock that is left alone should grow. With a history of kills and a series of surveys
# we can ask how far it fell, how fast it can rise, and, if it is not rising, why not. This
# **Bayesian assessment** fits a population model under rival explanations, and weighs each by how
# well it predicted the surveys. The method is that of Wade, Watters, Gerrodette and Reilly (2007).

# %% [markdown] tags=["book-only"]
# This page does the paper's twelve fits, six models for each of two stocks, afresh.
# [The next](replication.ipynb) tells its story and checks each printed number. `stenella run bayes`
# gives this page for [your own stock](../manual/bayes.md).

# %% tags=["parameters", "hide-cell"]
kills = None
surveys = None
indices = None
models = ("reference", "two_k", "two_r", "kills_150", "kills_200", "late_kills_200")
k_prior = None
r_prior = (0.0, 0.08)
mnpl_prior = (0.5, 0.8)
z = None
abundance_prior = None
survey_timing = "after_kill"
kill_error = "fixed"
shared_error_years = None
k2_prior = None
r2_prior = None
change_years = None
late_years = None
resampled = 10000
max_draws = None
seed = 1
missing_years = "error"
stock = None
final_year = None

# %% tags=["hide-input"]
import numpy as np

from stenella.figures import bayes_posteriors, bayes_trajectories
from stenella.methods.bayes.export import netcdf_bytes
from stenella.notebook import animals, plain, say, show_table, start
from stenella.papers.wade_2007 import results, sentences, tables

run = start("bayes", globals())
cases = run.inputs

# %% [markdown]
# ## What is known

# %% tags=["hide-input"]
for case in cases:
    years, killed = case.stock.kills.years, case.stock.kills.estimates
    last = animals(killed[-1], 3) if killed[-1] else "none"
    say(
        f"**{plain(case.name)}.** From {years[0]} to {years[-1]}, an estimated "
        f"{animals(killed.sum(), 3)} animals were killed, {last} of them in the "
        f"last year. The fit is to {sentences.evidence_held(case.stock)}."
    )

# %% tags=["hide-input"]
for case in cases:
    by_year = tables.data_table(case.stock)
    long = len(by_year) > tables.LONGEST_OPEN
    run.table(
        case.file_name("data"),
        by_year,
        f"{case.heading}Kills and estimates of abundance, with their coefficients of variation (CV).",
        {"kill": ",.0f", "abundance": ",.0f"},
        paper_label="Table 1",
        fold=long or run.settings.as_published,
    )
    if long and case.stock.surveys:
        run.table("surveys", tables.survey_table(case.stock), "The surveys.", {"abundance": ",.0f"})
    if case.stock.indices:
        run.table("indices", tables.index_table(case.stock), "Indices of relative abundance.")

# %% [markdown]
# ## The model
#
# Each year the stock of $N_t$ animals grows, and loses the kill $C_t$:
#
# $$
# N_{t+1} = N_t + r N_t \left[1 - \left(N_t / K\right)^z\right] - C_t.
# $$
#
# $K$ is the **carrying capacity**, at which the stock starts and growth stops. $r$ is the **maximum
# growth rate**, that of a very small stock. The shape $z$ sets the size at which the stock adds the
# most animals a year, its **maximum net productivity level** (MNPL). As a fraction of $K$,
#
# $$
# \text{MNPL} = (1 + z)^{-1/z}.
# $$
#
# In United States law, a marine mammal stock below its MNPL is **depleted**. Each rival explanation
# is a small change to that model.

# %% tags=["hide-input"]
show_table(tables.model_table(cases[0]))
say(sentences.conventions(cases[0].stock))

# %% [markdown]
# ## Priors and likelihood
#
# The **priors** say which values are thought possible before the surveys are seen.

# %% tags=["hide-input"]
run.table("priors", tables.prior_table(cases), "The priors, all uniform.", paper_label="Table 2")

# %% [markdown]
# Any choice of the parameters gives a trajectory. Its **likelihood** is how probable it makes the
# estimates $\hat N_t$, each log-normal about the trajectory:
#
# $$
# \ln \hat N_t \sim \text{Normal}\left(\ln N_t,\ \sigma_t^2\right), \qquad
# \sigma_t^2 = \ln\left(1 + \text{CV}_t^2\right).
# $$
#
# A relative index is treated alike, once scaled by the factor that fits it best. A trajectory that
# reaches zero has no likelihood at all.
#
# ## Fitting
#
# The **posterior** is the prior, reweighted by the likelihood. *Sampling-importance-resampling*
# does just that: it draws many sets of parameters, weights each, and then draws again from among
# them in proportion to weight. The second sample is a sample of the posterior.

# %% [markdown] tags=["book-only"]
# Here is the whole idea, with draws from the prior, as the paper made them.

# %% tags=["book-only"]
if run.settings.as_published:
    from stenella.methods.bayes import draw_prior
    from stenella.methods.lognormal import log_sd

    data, counts = cases[0].stock, cases[0].stock.surveys
    prior = draw_prior(data, cases[0].priors, count=100_000, seed=1)
    surveyed = prior.trajectories()[:, counts.years - data.years[0]]
    misses = np.log(counts.estimates / np.maximum(surveyed, 1)) / log_sd(counts.cv)
    weights = np.exp(-0.5 * (misses**2).sum(axis=1)) * (prior["final_abundance"] > 0)
    rng = np.random.default_rng(1)
    chosen = rng.choice(weights.size, 10_000, p=weights / weights.sum())

# %% tags=["book-only", "hide-input"]
if run.settings.as_published:
    say(
        f"That gives the spotted dolphin a median $K$ of {animals(np.median(prior['K'][chosen]), 2)}. "
        f"But the {weights.size:,} draws are worth only "
        f"{animals(weights.sum() ** 2 / (weights**2).sum(), 2)} unweighted ones, and the second "
        f"sample is just {animals(np.unique(chosen).size, 2)} different values, repeated. To get "
        "enough, the paper drew over 200 million times."
    )

# %% [markdown]
# Most draws from the prior are wasted, because only a thin ridge of $K$ and $r$ leads to the
# surveyed abundance. So a few small pilot runs first learn where the ridge is. The main run draws
# from near it, and weights each draw by
#
# $$
# w = \text{likelihood} \times \frac{\text{prior density}}{\text{density that it was drawn from}}.
# $$
#
# The ratio undoes the favouritism, and the posterior is the same.

# %%
fits = [case.compare() for case in cases]

# %% tags=["hide-input"]
assessed = list(zip(cases, fits, strict=True))
by_name = {case.name: fit for case, fit in assessed}
prior_draws = {case.name: case.prior_draws() for case in cases}
for case, fit in assessed:
    for name, posterior in fit.posteriors.items():
        run.save_file(f"draws/{case.file_name(name)}.nc", netcdf_bytes(posterior))

# %% tags=["book-only", "hide-input"]
if run.settings.as_published:
    run.figure(
        "ridge",
        bayes_posteriors.ridge(prior, fits[0].posteriors["reference"]),
        "The ridge, for the spotted dolphin's reference model. Below it the stock ends too small or "
        "dies out, and above it the stock ends too large.",
        alt="Prior draws fill a rectangle of r and K. The posterior is a thin band that falls with r.",
    )

# %% [markdown]
# ## How far has it fallen?

# %% tags=["hide-input"]
mixed = "over all the models, each weighted by its probability"
scope = f", {mixed}" if len(fits[0].posteriors) > 1 else ""
for case, fit in assessed:
    say(f"{case.heading}{sentences.status(fit)}")
    run.save_table(case.file_name("trajectory"), tables.trajectory_table(fit))
run.figure(
    "trajectory",
    bayes_trajectories.averaged_trajectories(by_name),
    f"Abundance in each year{scope}.",
    alt=f"Abundance from {cases[0].stock.years[0]} to {cases[0].stock.years[-1]}, above the kills.",
    paper_label="Figure 1",
)

# %% [markdown]
# A closer look shows how each model threads the estimates.

# %% tags=["hide-input"]
for case, fit in assessed:
    run.figure(
        case.file_name("fits"),
        bayes_trajectories.fits(fit),
        f"{case.heading}The fit of each model.",
        alt="A panel for each model, with its trajectory and the estimates' error bars.",
        paper_label="Figure 2",
    )

# %% [markdown]
# In the table, $N$ is the final abundance, and $N$/MNPL sets it against the MNPL in animals. Arrows
# show where the data have moved a parameter. A median has one if it is over a tenth of the prior's
# range from the prior's middle, and a limit if it lies within the prior's middle 80%.

# %% tags=["hide-input"]
for case, fit in assessed:
    run.save_table(case.file_name("posterior"), tables.posterior_table(fit))
    show_table(
        tables.posterior_grid(fit),
        f"{case.heading}Posterior medians and 95% intervals. $K$, and $N$ in {fit.stock.years[-1]}, "
        f"are in {tables.count_unit(fit)[1]}."
        + " The last column describes the mixture of the models."
        * bool(scope),
        str,
        label="Table 3" if run.settings.as_published else None,
    )

# %% [markdown]
# ## How fast can it grow?
#
# A stock far below $K$ grows at nearly its maximum rate, so the trend in its estimates, with the
# kills added back, measures $r$. Where a histogram is as flat as its prior, the data say nothing.

# %% tags=["hide-input"]
for case, fit in assessed:
    say(f"{case.heading}{sentences.growth(fit)}")
    run.figure(
        case.file_name("growth_rate"),
        bayes_posteriors.growth_rates(fit),
        f"{case.heading}The maximum growth rate under each model.",
        alt="A histogram of the maximum growth rate for each model, with a level line for its prior.",
        paper_label="Figure 3",
    )

# %% [markdown]
# ## Is it depleted?
#
# No prior was put on the stock's status, but the priors on the parameters imply one. It is worth
# drawing, to check that the verdict was not built in from the start. A hump in it to the right of 1
# is made of stocks that end back at $K$, where $N$/MNPL can go no higher.

# %% tags=["hide-input"]
for case, fit in assessed:
    name, posterior = next(iter(fit.posteriors.items()))
    moved = sentences.prior_status(prior_draws[case.name][name], posterior)
    say(f"{case.heading}{moved} {sentences.after_the_change(fit)}")
    run.figure(
        case.file_name("status"),
        bayes_posteriors.depletion(fit, prior_draws[case.name]),
        f"{case.heading}The final abundance over MNPL. The prior is that of the draws which survive "
        "the kills.",
        alt="A histogram of abundance over MNPL for each model, with a line for the implied prior.",
        paper_label="Figure 4",
    )

# %% [markdown]
# ## Which explanation?
#
# A model's **evidence** is its likelihood averaged over its prior, which is the mean of the weights.
# The ratio of two evidences is a **Bayes factor**: with equal odds beforehand, it is the odds on one
# model against the other. Below 3 it is barely worth a mention. Above 20 it is strong.

# %% tags=["hide-input"]
for case, fit in assessed:
    run.table(
        case.file_name("bayes_factors"),
        tables.bayes_factor_table(fit),
        f"{case.heading}Bayes factors against the least probable model. {sentences.verdict(fit)}",
        {"Bayes factor": sentences.factor, "Monte Carlo SE": ".1g", "Probability": ".2f"},
        paper_label="Table 4",
    )

# %% [markdown]
# We need not pick a winner. The **model-averaged** posterior is the mixture of all the models'
# posteriors, each in proportion to its probability.

# %% tags=["hide-input"]
run.figure(
    "averaged",
    bayes_posteriors.averaged(by_name, prior_draws),
    f"Growth and status{scope}. Where $r$ or $K$ changes, these use the first value.",
    alt="Histograms of the model-averaged growth rate and status, with lines for their priors.",
    paper_label="Figure 5",
)

# %% [markdown]
# ## How far to trust it
#
# Resampling fails when a few draws hold most of the weight. The rule is that over 99% of the second
# sample must be unique, with no value more than five times. The *effective size* is the number of
# unweighted draws that the first sample is worth. *Pareto k* describes the tail of the weights: above
# 0.7 it is a worry, if the heaviest draw also holds more than about 0.1% of the weight.

# %% tags=["hide-input"]
formats = {
    "Draws": lambda count: animals(count, 2),
    "Effective size": lambda count: animals(count, 2),
    "Pareto k": ".1f",
    "Heaviest draw": ".3%",
    "Unique": ",",
}
for case, fit in assessed:
    run.table(
        case.file_name("diagnostics"),
        tables.diagnostics_table(fit),
        f"{case.heading}The sampling behind {run.settings['resampled']:,} posterior draws of each "
        f"model. {sentences.rule(fit)}",
        formats,
    )

# %% [markdown]
# Those checks cover the arithmetic. The assumptions matter more.
#
# - **A Bayes factor depends on the priors.** Double the range of a parameter that only one model
#   has, and that model's evidence can halve.
# - **The model has no bad years.** All scatter in the estimates is put down to the surveys, so the
#   intervals are too narrow for a stock that fluctuates.
# - **The list of explanations is not complete.** The best of these models may still be wrong.
#
# ## Settings of this run

# %% tags=["hide-input"]
run.finish(results.summarise(cases, fits))

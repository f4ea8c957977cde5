# %% [markdown]
# # Can a population make up for its bycatch?
#
# A thinned population has more food to go round. Its females may breed younger, and more of its
# calves may live. If those gains match the kill, it settles at a new, lower level. If not, it goes
# on falling. This page asks how much each gain is worth, with the age-structured model of Goujon
# and Gascuel. It needs no count of animals: only a life history, and the share killed each year.

# %% [markdown] tags=["book-only"]
# This page does the paper's analysis, of two dolphins caught in tuna driftnets off the Bay of Biscay.
# [The replication](replication.ipynb) tells its story and checks each printed number. `stenella run leslie`
# gives this page for [another species](../manual/leslie.md).

# %% tags=["parameters", "hide-cell"]
life_history = None
mortality = None
responding = None
z = 1.0
stock = None

# %% tags=["hide-input"]
from stenella.figures import leslie_ages, leslie_equilibria
from stenella.figures.leslie_diagram import plot_model_diagram
from stenella.methods.leslie.sweeps import outcomes, over_sets
from stenella.notebook import plain, say, start
from stenella.papers.goujon_gascuel import assessment, sentences, tables

run = start("leslie", globals())
stocks, as_published = run.inputs, run.settings.as_published
subject = stocks[-1]
responds = bool(subject.model.responses)

# %% [markdown]
# ## The model
#
# The model counts females by age, once a year. A **Leslie matrix** $L$ carries the counts
# $\mathbf{n}$ from one year to the next. Its first row holds the fecundities $f_i$, and below its
# diagonal are the survival rates $s_i$, each cut by an added mortality $m_i$. Class $i$ is aged
# $i - 1$, and nobody outlives class $\Omega$, the longevity.
#
# $$
# \mathbf{n}(t+1) = L\,\mathbf{n}(t), \qquad
# L = \begin{bmatrix}
# f_1 & \cdots & f_{\Omega-1} & f_\Omega \\
# s_1 (1 - m_1) & \cdots & 0 & 0 \\
# \vdots & \ddots & \vdots & \vdots \\
# 0 & \cdots & s_{\Omega-1} (1 - m_{\Omega-1}) & 0
# \end{bmatrix}
# $$

# %% tags=["hide-input"]
run.figure(
    "model",
    plot_model_diagram(),
    "The model's parts, with Goujon and Gascuel's equation numbers.",
    alt="A loop: density sets reproduction and survival, which with added mortality make the "
    "Leslie matrix, which gives next year's population and so its density.",
    paper_label="Figure 1",
)

# %% [markdown]
# **Survival** follows Siler's model, which adds three risks of death. One fades with age, one is
# constant, and one grows. With $x = i/\Omega$, the share of newborns that reach age $i$ is
#
# $$
# l(i) = \exp\left[-\frac{\alpha_j}{\beta_j}\left(1 - e^{-\beta_j x}\right) - \alpha_a x
# - \frac{\alpha_s}{\beta_s}\left(e^{\beta_s x} - 1\right)\right],
# \qquad s_i = \frac{l(i)}{l(i-1)}.
# $$
#
# **Fecundity** has three parts too. Females mature round the age at first calving (AFC), breed a
# little less each year from 1.5 times that age, and stop round the age at reproductive senescence
# (ARS). A female in her prime calves once in each calving interval (CI), or sooner if she conceives
# while still nursing (pLP). Half of the calves are female.
#
# $$
# f_i = \frac{FR_m}{2\,(CI - pLP)} \cdot
# \frac{\min\left[1,\ 1 - \varphi_a (i - 1.5\,AFC)/\Omega\right]}
# {\left[1 + e^{-\varphi_j (i - AFC)/\Omega}\right]\left[1 + e^{\varphi_s (i - ARS)/\Omega}\right]}
# $$

# %% tags=["hide-input"]
run.table(
    "life_history",
    tables.life_histories(stocks),
    "The life history at carrying capacity.",
    "g",
    paper_label="Table 1",
)
run.figure(
    "vital_rates",
    leslie_ages.plot_vital_rates({each.name: each.model.natural_rates() for each in stocks}),
    "Survival and fecundity by age, at carrying capacity and with no bycatch.",
    alt="Three curves against age: yearly survival, survivorship from birth, and fecundity.",
)

# %% [markdown]
# ## Before the bycatch
#
# A population under a fixed matrix ends up with fixed shares of each age, its **stable structure**,
# and then changes by the same factor $\lambda$ every year. At carrying capacity, $\lambda$ should be 1.
# The higher the *damping ratio*, the sooner a disturbed population regains that structure.

# %% tags=["hide-input"]
for each in stocks:
    say(f"**{plain(each.name)}:** {sentences.stability(each)}")
run.table("demography", tables.demography(stocks), "The unfished matrix in the long run.", ".4f")

# %% [markdown]
# Not all deaths cost the same. A female's **reproductive value** is what she will still add to the
# population, with a newborn as 1. The **sensitivity** of $\lambda$ to a rate is its slope against
# that rate, and the **elasticity** is the same in proportions. The elasticities sum to 1, so they
# show where growth comes from.

# %% tags=["hide-input"]
run.save_table("by_age", tables.by_age(stocks))
run.figure(
    "demography",
    leslie_ages.plot_demography({each.name: each.demography for each in stocks}),
    "The unfished matrix, age by age. Each panel has its own scale.",
    alt="Six curves against age: stable structure, reproductive value, and the sensitivity and "
    "elasticity of growth to survival and to fecundity.",
)

# %% [markdown]
# ## The bycatch, with no compensation
#
# First suppose that nothing responds. The added mortality lowers $\lambda$, and the population
# changes at the steady **growth rate** $\lambda - 1$.

# %% tags=["hide-input"]
run.table(
    "mortality",
    tables.mortalities(stocks),
    "The share of each age that is killed in a year.",
    ".2%",
    paper_label="Table 3",
)
run.table(
    "decline",
    tables.declines(stocks),
    "Yearly growth with no compensation. A population that is not falling never halves.",
    {"growth rate": "+.2%", "years to halve": ",.0f"},
)

# %% [markdown]
# ## How much can be made up?
#
# Now let a parameter $p$ respond to the population's size $N$. It moves from its value at carrying
# capacity, $p_K$, towards a biological limit $p_0$:
#
# $$
# p = p_K + (p_0 - p_K)\left[1 - (N/K)^z\right].
# $$
#
# With $z = 1$ the change is a straight line. With a higher $z$, most of it comes just below $K$.
# When AFC responds, only maturation moves: the adult decline starts at the same age as before.
#
# A parameter's **compensatory capacity** is the growth rate with that parameter at its limit and no
# bycatch. It is about the steepest decline that the parameter can stop.

# %% [markdown] tags=["book-only"]
# Three of the paper's limits are misprinted. The replication shows
# [how we inferred them](replication.ipynb#inferred-three-limits). The paper's other tables bear out
# the striped dolphin's. Nothing bears out the common dolphin's, so its equilibrium is doubtful.

# %% tags=["hide-input"]
if subject.limits:
    caption = "The limits." + sentences.INFERRED_LIMITS * (not run.settings.own_data)
    run.table("limits", tables.limits(stocks), caption, "g", paper_label="Table 2")
    run.table(
        "capacity",
        tables.capacities(stocks),
        "The compensatory capacity of each parameter alone, a year.",
        ".2%",
        paper_label="Table 4",
    )
    for each in stocks:
        say(f"**{plain(each.name)}:** {sentences.enough_alone(each)}")
    run.save_table("capacity_of_every_set", tables.all_capacities(stocks))
    run.table(
        "capacity_ranges",
        tables.capacity_ranges(subject),
        f"{plain(subject.name)}: the capacity of several parameters together. No set here has both "
        "`alpha_j` and `beta_j`, which are two ways to save the same calves.",
        {"lowest": ".2%", "highest": ".2%"},
        paper_label="Table 6",
    )
else:
    say("No parameter has a limit, so there are no capacities to show.")

# %% [markdown]
# ## Where the population settles
#
# The **equilibrium** $N_e$ is the size at which $\lambda = 1$ despite the bycatch. We solve for it
# directly, and check it by simulating year by year from $K$. The simulation has *settled* once it
# changes by less than 0.1% a year for good.
#
# The yardstick is the **maximum net productivity level** (MNPL), the size at which the yearly
# surplus $N(\lambda - 1)$ peaks. It too is computed from the model.

# %%
results = assessment.main_outcomes(stocks)

# %% tags=["hide-input"]
say(sentences.responses(subject.model))
for each, outcome in zip(stocks, results, strict=True):
    say(f"**{plain(each.name)}:** {sentences.fate(outcome)}")
paths = {
    each.name: (outcome, assessment.uncompensated(each, leslie_equilibria.SHOWN_YEARS))
    for each, outcome in zip(stocks, results, strict=True)
}
run.save_table("trajectories", tables.trajectories(paths))
run.figure(
    "trajectories",
    leslie_equilibria.plot_trajectories(paths),
    "Left, the population from the year that the bycatch starts. Right, its surplus at each level.",
    alt="Population level over time with and without compensation, beside surplus against level.",
)
if responds and (level := results[-1].equilibrium.level) is not None:
    run.table(
        "at_equilibrium",
        tables.at_equilibrium(subject.model, level),
        f"{plain(subject.name)}: the responding parameters at equilibrium.",
        ".4g",
        paper_label="Table 7",
    )

# %% [markdown]
# ## What if the response is different?
#
# Bycatch data say nothing of which parameters respond, how far, or with what shape. So we vary all
# three. A parameter that responds alone must reach one value to stop the decline, whatever $z$ is.
# A higher $z$ gets it there with less loss.

# %% [markdown] tags=["book-only"]
# The paper's Table 5 lowers the mortality to 0.5%, so that every parameter can cope. Its levels at $z = 1$ are up to
# 8 points above ours, because [its runs had not finished falling](replication.ipynb#reproduced-one-parameter-responds).

# %%
alone = outcomes(assessment.single_responses(subject, as_published))
sweeps = assessment.limit_sweeps(stocks, as_published)
sweeps = {name: outcomes(models) for name, models in sweeps.items()}
sets = outcomes(over_sets(subject.model))

# %% tags=["hide-input"]
if responds:
    singles = tables.single_responses(alone)
    run.table(
        "single_responses",
        singles,
        f"{plain(subject.name)}, with {sentences.mortality(alone[0].model)}: each parameter alone. "
        "A dash for Ne/K means no equilibrium. A dash for the years alone means that it had not settled."
        + sentences.SECOND_PLP_ROW
        * as_published,
        {name: ".0%" if name.startswith("Ne/K") else ".4g" for name in singles},
        paper_label="Table 5",
    )
else:
    say("Nothing responds to density in this run, so there is nothing to vary.")

if sweeps:
    run.save_table("limit_sweeps", tables.scenarios(sweeps))
    cases = "; ".join(
        f"{plain(name)}, `{sweep[0].responding[0]}`, with {sentences.mortality(sweep[0].model)}"
        for name, sweep in sweeps.items()
    )
    run.figure(
        "limit_sweeps",
        leslie_equilibria.plot_limit_sweeps(sweeps),
        f"One parameter responds ({cases}). Its $p_0$ runs from no response on the left to the "
        "biological limit on the right. No years are drawn for a simulation that did not settle.",
        alt="Equilibrium level and years to settle against the parameter's limit, for four shapes.",
        paper_label="Figure 2",
    )

if len(sets) > 1:
    run.save_table("response_sets", tables.scenarios({subject.name: sets}))
    run.figure(
        "response_sets",
        leslie_equilibria.plot_response_sets(sets, subject.name),
        f"A point for each of the {len(sets):,} sets of responding parameters, with "
        f"{sentences.mortality(subject.model)} and {sentences.shapes(subject.model)}. "
        + sentences.sets_above_mnpl(sets),
        alt="Equilibrium level against the number of responding parameters, with each set's MNPL.",
        paper_label="Figure 3",
    )

# %% [markdown]
# ## How far to trust it
#
# - **The limits are assumptions.** The capacities say what would follow if a parameter could reach
#   its limit, not that it can.
# - **No uncertainty is carried.** The life history and the mortality are taken as exact, and every
#   year is an average one.
# - **The kill is a share, not a number.** It shrinks with the population, as under constant fishing
#   effort. A fixed number killed each year is more dangerous.
# - **Calves outlive their mothers.** A female who is killed still bears that year's calf, and a
#   nursing calf does not die with her. Both flatter the stock.
#
# ## Settings of this run

# %% tags=["hide-input"]
run.finish(assessment.summarise(subject, results[-1]))

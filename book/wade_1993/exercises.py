# %% [markdown]
# # Exercises: back-calculation
#
# A fishery has killed dolphins for 24 years, and a ship has just counted those that are left. Is
# the stock depleted? You will build the method of Wade (1993), and then try to shake its answer.
#
# - **You will learn to** turn sightings into abundance, solve a density-dependent model for the
#   unfished size, put Monte Carlo limits on the result, and say which errors those limits miss.
# - **You need** Python loops and functions, the normal distribution, and the chapter's pages on
#   abundance and back-calculation.
# - **Time:** about three hours.

# %% [markdown] tags=["book-only"]
# To work these with the solutions out of sight, [make yourself a handout](../manual/students.md).

# %% tags=["stock"]
from stenella.course import begin

work = begin("wade_1993")

# %% [markdown]
# ## Your stock
#
# The stock is simulated. Its data are in `stock`, and `work.check` tells you whether an answer is
# right.

# %%
import numpy as np
from scipy.optimize import brentq

from stenella.methods.logistic import z_from_mnpl
from stenella.notebook import say, show_table

stock = work.stock
kills = stock.kills["kill"].to_numpy(float)

# %% tags=["hide-input"]
say(f"""
| Name | Meaning | Simulated value |
|:--|:--|--:|
| `stock.abundance` | animals at the start of the year after the last kill | {stock.abundance:,} |
| `stock.abundance_cv` | its coefficient of variation (CV) | {stock.abundance_cv} |
| `stock.kill_cv` | the CV of each kill | {stock.kill_cv} |
| `stock.r_max` | the maximum net recruitment rate, $R_m$ | {stock.r_max} |
| `stock.mnpl` | the maximum net productivity level (MNPL) | {stock.mnpl} |
| `stock.z` | the shape that puts the MNPL there, $z$ | {stock.z} |
| `stock.trial_size` | a first guess at the unfished size | {stock.trial_size:,} |
| `stock.schools` | schools seen inshore, $n$ | {stock.schools} |
| `stock.mean_size` | their mean size, $S$ | {stock.mean_size} |
| `stock.f0` | one over the effective half-width of the strip, $f(0)$, per km | {stock.f0} |
| `stock.effort` | km searched inshore, $L$ | {stock.effort:,} |
| `stock.area` | km² inshore, $A$ | {stock.area:,} |
""")
show_table(stock.kills, "`stock.kills`: the simulated kill, in animals.", {"kill": ","}, fold=True)
show_table(stock.draft, "`stock.draft`: for exercise 6.", {"unfished": ","}, fold=True)

# %% [markdown] tags=["exercise"]
# ## 1. From sightings to animals
#
# A line-transect survey estimates the animals in a stratum as
#
# $$
# N = \frac{n \, f(0)}{2L} \, S \, A.
# $$
#
# With a calculator, find `inshore_abundance`.

# %% [markdown] tags=["hint"]
# **Hint.** The ship has in effect seen every school within $1/f(0)$ km of its track, on both sides.
# What area is that, and how many animals were in it?

# %% [markdown] tags=["solution"]
# **Solution.** Find the density in the strip that was searched, and spread it over the stratum.

# %% tags=["solution"]
searched = 2 * stock.effort / stock.f0
density = stock.schools * stock.mean_size / searched
inshore_abundance = density * stock.area

# %% tags=["check"]
work.check(inshore_abundance=inshore_abundance)

# %% [markdown] tags=["exercise"]
# ## 2. One year by hand
#
# With $N_t$ animals at the start of a year, a kill of $C_t$ and an unfished size of $N_h$,
#
# $$
# N_{t+1} = N_t - C_t + R_t \left(N_t - \tfrac{1}{2} C_t\right),
# \qquad
# R_t = R_m \left[1 - \left(N_t / N_h\right)^z\right].
# $$
#
# Suppose that $N_h$ is `stock.trial_size`. Start from `stock.abundance`, and let the last year's
# kill happen again. Find `next_size`, to the nearest animal.

# %% [markdown] tags=["hint"]
# **Hint.** Work out $R_t$ first, and keep all its digits. It should lie between zero and $R_m$.

# %% [markdown] tags=["solution"]
# **Solution.** All of the kill is lost, but only half of it is lost to this year's breeding.

# %% tags=["solution"]
rate = stock.r_max * (1 - (stock.abundance / stock.trial_size) ** stock.z)
next_size = stock.abundance - kills[-1] + rate * (stock.abundance - kills[-1] / 2)

# %% tags=["check"]
work.check(next_size=next_size)

# %% [markdown] tags=["exercise"]
# ## 3. Write the model
#
# Write `final_size(unfished, kills, r_max, z)`. It starts a stock at its unfished size, takes it
# through each of the kills in turn, and returns the number of animals left. A stock that falls to
# zero stays there.

# %% [markdown] tags=["hint"]
# **Hint.** Put exercise 2 inside `for kill in kills:`, and use `max(..., 0)`. With no kills at all,
# the stock should not move.

# %% [markdown] tags=["solution"]
# **Solution.** The unfished size is used twice: as the start, and as the ceiling.


# %% tags=["solution"]
def final_size(unfished, kills, r_max, z):
    size = unfished
    for kill in kills:
        rate = r_max * (1 - (size / unfished) ** z)
        size = max(size - kill + rate * (size - kill / 2), 0)
    return size


# %% tags=["check"]
work.check(final_size=final_size)

# %% [markdown] tags=["exercise"]
# ## 4. Solve for the past
#
# Find the `unfished_size` from which the kills lead to `stock.abundance`. Then find the stock's
# `relative_size`: its abundance as a fraction of that.

# %% [markdown] tags=["hint"]
# **Hint.** `brentq(f, low, high)` finds where `f` is zero. The answer cannot be below the abundance,
# nor above the abundance plus all the kills. Why not?

# %% [markdown] tags=["solution"]
# **Solution.** If the dead were replaced at once, the stock would never have been larger than it is
# now. If they were never replaced, it was larger by their number. The root lies between.


# %% tags=["solution"]
def solve(kills, abundance, r_max=stock.r_max, z=stock.z):
    def miss(unfished):
        return final_size(unfished, kills, r_max, z) - abundance

    return brentq(miss, abundance, abundance + kills.sum())


unfished_size = solve(kills, stock.abundance)
relative_size = stock.abundance / unfished_size

# %% tags=["check"]
work.check(unfished_size=unfished_size, relative_size=relative_size)

# %% [markdown] tags=["exercise"]
# ## 5. How sure are you?
#
# Simulate 4,000 data sets. In each, draw the abundance from a normal distribution with its CV.
# The kills all rest on one estimate of the kill per set, so multiply every one of them by the
# *same* normal draw, with a mean of 1 and a standard deviation of `stock.kill_cv`.
#
# Find the `lower_limit` and `upper_limit` that hold the middle 95% of the relative sizes. Then
# compare them with the MNPL, and set `verdict` to `"depleted"`, `"not depleted"` or `"cannot tell"`.

# %% [markdown] tags=["hint"]
# **Hint.** Make a generator with `np.random.default_rng(1)`, so that your answer can be repeated.
# Divide each *drawn* abundance by its own unfished size, and use `np.percentile`.

# %% [markdown] tags=["solution"]
# **Solution.** A verdict needs the whole interval on one side of the MNPL.

# %% tags=["solution"]
generator = np.random.default_rng(1)
abundances = stock.abundance * generator.normal(1, stock.abundance_cv, 4000).clip(0.01)
factors = generator.normal(1, stock.kill_cv, 4000).clip(0.01)
sample = [n / solve(kills * factor, n) for n, factor in zip(abundances, factors, strict=True)]
lower_limit, upper_limit = np.percentile(sample, [2.5, 97.5])

if upper_limit < stock.mnpl:
    verdict = "depleted"
elif lower_limit > stock.mnpl:
    verdict = "not depleted"
else:
    verdict = "cannot tell"

# %% tags=["check"]
work.check(lower_limit=lower_limit, upper_limit=upper_limit, verdict=verdict)

# %% [markdown] tags=["exercise"]
# ## 6. Find the misprint
#
# A draft report, `stock.draft`, gives your stock's unfished size at ten values of $R_m$, with an
# MNPL of 0.75. One size has a wrong digit. Give that row's $R_m$ as `misprinted_rate`, and the
# right value as `corrected_size`.

# %% [markdown] tags=["hint"]
# **Hint.** The sizes should fall smoothly, so look at their differences. To recompute one, you need
# the shape for that rate: `z_from_mnpl(0.75, r_max)`.

# %% [markdown] tags=["solution"]
# **Solution.** Recompute every row. Rounding explains a difference in the fourth digit, but not one
# in the second.

# %% tags=["solution"]
rates = stock.draft["r_max"].to_numpy()
shapes = z_from_mnpl(0.75, rates)
sizes = np.array([solve(kills, stock.abundance, r, z) for r, z in zip(rates, shapes, strict=True)])
row = np.abs(stock.draft["unfished"] / sizes - 1).argmax()
misprinted_rate, corrected_size = rates[row], sizes[row]

# %% tags=["check"]
work.check(misprinted_rate=misprinted_rate, corrected_size=corrected_size)

# %% [markdown] tags=["solution"]
# Good papers have such slips too. Wade's text gives the highest kill as 138,000, and his Table 2
# as 138,800.

# %% [markdown] tags=["exercise"]
# ## 7. Break an assumption
#
# Few boats carried observers in the first ten years. Suppose that the true kills of those years
# were 50% higher than reported. Guess which way the relative size will move, and then find it, as
# `relative_if_missed`.

# %% [markdown] tags=["hint"]
# **Hint.** Change a copy, `kills.copy()`, or you will spoil your other answers.

# %% [markdown] tags=["solution"]
# **Solution.** More deaths need a larger stock to start with, so today's is a smaller share of it.
# Missed kills make a stock look healthier than it is, and no confidence limit shows that.

# %% tags=["solution"]
true_kills = kills.copy()
true_kills[:10] *= 1.5
relative_if_missed = stock.abundance / solve(true_kills, stock.abundance)

# %% tags=["check"]
work.check(relative_if_missed=relative_if_missed)

# %% [markdown] tags=["exercise", "written"]
# ## 8. Advise a manager
#
# Find the `replacement_kill`: the yearly kill that would hold the stock just where it is, given
# your unfished size from exercise 4.
#
# The fleet asks for that number as its quota. In 150 words or fewer, tell a manager the stock's
# status, how sure you are, and whether to agree.

# %% [markdown] tags=["hint"]
# **Hint.** Set $N_{t+1} = N_t$ in the model and solve for $C_t$. Which of its inputs did anyone
# measure?

# %% [markdown] tags=["solution"]
# **Solution.** The kill must equal the recruitment, $C = R\,(N - C/2)$, so $C = R N / (1 + R/2)$.

# %% tags=["solution"]
rate_now = stock.r_max * (1 - relative_size**stock.z)
replacement_kill = rate_now * stock.abundance / (1 + rate_now / 2)

# %% tags=["check"]
work.check(replacement_kill=replacement_kill)

# %% [markdown] tags=["solution"]
# Good advice gives the relative size with its limits, and says that missed kills would lower it.
# It refuses the quota. At best, the replacement kill stops all recovery. It is also nearly in
# proportion to $R_m$, which was assumed and not measured: if the true rate is half as large, that
# quota drives the stock down. A safer quota is a fraction of it, reviewed after the next survey.

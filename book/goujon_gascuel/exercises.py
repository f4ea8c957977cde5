# %% [markdown]
# # Exercises: a population with ages
#
# A driftnet fishery kills a small share of a dolphin population each year. Can so slow a breeder
# make up the loss? You will build a model like Goujon and Gascuel's, and find out how much depends
# on who is killed and on how the survivors respond.
#
# - **You will learn to** project a population by age, find its growth rate from a Leslie matrix,
#   compare deaths at different ages, and solve for a density-dependent equilibrium.
# - **You need** NumPy arrays, what an eigenvalue is, and the chapter's page on the Leslie model.
# - **Time:** about three hours.

# %% [markdown] tags=["book-only"]
# To work these with the solutions out of sight, [make yourself a handout](../manual/students.md).

# %% tags=["stock"]
from stenella.course import begin

work = begin("goujon_gascuel")

# %% [markdown]
# ## Your species
#
# The species is simulated. Its data are in `stock`, and `work.check` tells you whether an answer is
# right. Only females are counted, once a year. Unfished, the population is stable at its carrying
# capacity $K$.

# %%
import numpy as np
from scipy.optimize import brentq, minimize_scalar

from stenella.notebook import say, show_table

stock = work.stock
age, survival, fecundity, females = stock.ages.to_numpy().T

# %% tags=["hide-input"]
say(f"""
| Name | Meaning | Simulated value |
|:--|:--|--:|
| `stock.fr_max` | the maximum fecundity, in calves per female | {stock.fr_max} |
| `stock.ci` | the calving interval, in years | {stock.ci} |
| `stock.plp` | the share of females both lactating and pregnant | {stock.plp} |
| `stock.mortality` | the share of each year's survivors that the nets kill, $m$ | {stock.mortality} |
| `stock.boost` | the factor on fecundity in a nearly empty sea, $b$ | {stock.boost} |
| `stock.z` | the shape of the response to density, $z$ | {stock.z} |
""")
show_table(
    stock.ages,
    "`stock.ages`: at $K$, the share of each age that lives another year, the daughters counted "
    "next year for each female counted now, and the number of females.",
    {"survival": ".5f", "fecundity": ".5f", "females": ","},
    fold=True,
)
show_table(stock.draft, "`stock.draft`: for exercise 5.", "g", fold=True)

# %% [markdown] tags=["exercise"]
# ## 1. Daughters by hand
#
# A female in her prime bears `fr_max / (ci - plp)` calves a year, and half of all calves are female.
# With a calculator, find `prime_fecundity`, the value that belongs in a model of females. Why is
# every value in the table a little lower?

# %% [markdown] tags=["hint"]
# **Hint.** Only daughters go on to breed in this model.

# %% [markdown] tags=["solution"]
# **Solution.** Halve the calves. No age quite reaches this value, because fecundity has begun to
# decline before the last females mature.

# %% tags=["solution"]
prime_fecundity = 0.5 * stock.fr_max / (stock.ci - stock.plp)

# %% tags=["check"]
work.check(prime_fecundity=prime_fecundity)

# %% [markdown] tags=["exercise"]
# ## 2. Write one year
#
# Write `one_year(females, survival, fecundity)`, which returns next year's females by age. Next
# year's age 0 is the daughters of all this year's females. The survivors of every age move up by
# one, and nobody outlives the last age.

# %% [markdown] tags=["hint"]
# **Hint.** `np.append(first, rest)` joins a number to an array. Your stock is stable, so its numbers
# should hardly change.

# %% [markdown] tags=["solution"]
# **Solution.** Births fill the first place, and push the oldest age off the end.


# %% tags=["solution"]
def one_year(females, survival, fecundity):
    return np.append(fecundity @ females, (survival * females)[:-1])


# %% tags=["check"]
work.check(one_year=one_year)

# %% [markdown] tags=["exercise"]
# ## 3. The long run
#
# Exercise 2 multiplies the females by a **Leslie matrix**, which has the fecundities in its first
# row and the survivals just below its diagonal. In the long run the population is multiplied each
# year by that matrix's largest eigenvalue, $\lambda$. Write `growth_rate(survival, fecundity)`, which
# returns $\lambda - 1$.

# %% [markdown] tags=["hint"]
# **Hint.** `np.diag(values, k=-1)` puts values below the diagonal. Most of `np.linalg.eigvals` are
# complex, and you want the largest real part.

# %% [markdown] tags=["solution"]
# **Solution.** The last survival is not used, because there is no age to move into.


# %% tags=["solution"]
def growth_rate(survival, fecundity):
    leslie = np.diag(survival[:-1], k=-1)
    leslie[0] = fecundity
    return np.linalg.eigvals(leslie).real.max() - 1


# %% tags=["check"]
work.check(growth_rate=growth_rate)

# %% [markdown] tags=["exercise"]
# ## 4. Add the nets
#
# The fishery kills a share $m$ of the animals that would have survived, at every age. Find the
# growth rate then, `fished_growth`. If nothing else changes, in how many years is the population
# halved? Call that `halving_years`.

# %% [markdown] tags=["hint"]
# **Hint.** Multiply survival by $1 - m$. Then solve $\lambda^t = 1/2$ with logarithms.

# %% [markdown] tags=["solution"]
# **Solution.** The decline is a little less than $m$, because the nets do not touch the year's
# births.

# %% tags=["solution"]
fished_growth = growth_rate(survival * (1 - stock.mortality), fecundity)
halving_years = np.log(0.5) / np.log(1 + fished_growth)

# %% tags=["check"]
work.check(fished_growth=fished_growth, halving_years=halving_years)

# %% [markdown] tags=["exercise"]
# ## 5. Find the misprint
#
# Your survivals came from Siler's model. With $\Omega$ ages in the table and $x = i / \Omega$, the
# share of newborns that live $i$ years is
#
# $$
# l(i) = \exp\left[
# -\frac{\alpha_j}{\beta_j}\left(1 - e^{-\beta_j x}\right) - \alpha_a x
# + \frac{\alpha_s}{\beta_s}\left(1 - e^{\beta_s x}\right)
# \right],
# $$
#
# and survival at age $i$ is $l(i+1) / l(i)$. A draft report, `stock.draft`, lists the five
# parameters, but one is wrong. Give its name as `misprinted_parameter`, and its right value as
# `corrected_value`.

# %% [markdown] tags=["hint"]
# **Hint.** Compare the draft's survivals with the table's. Do they differ for the young, for the old
# or for everyone? Then free one parameter at a time, with `minimize_scalar(misfit, bounds=...)`.

# %% [markdown] tags=["solution"]
# **Solution.** Only the wrong parameter, once freed, can bring the misfit down to rounding error.


# %% tags=["solution"]
def siler(alpha_j, beta_j, alpha_a, alpha_s, beta_s):
    x = np.arange(len(age) + 1) / len(age)
    young = -alpha_j / beta_j * (1 - np.exp(-beta_j * x))
    old = alpha_s / beta_s * (1 - np.exp(beta_s * x))
    return np.exp(np.diff(young - alpha_a * x + old))


def misfit(factor, name):
    return np.sum((siler(**{**printed, name: factor * printed[name]}) - survival) ** 2)


printed = dict(stock.draft.to_numpy())
fits = {name: minimize_scalar(misfit, bounds=(0.5, 2), args=(name,)) for name in printed}
misprinted_parameter = min(fits, key=lambda name: fits[name].fun)
corrected_value = fits[misprinted_parameter].x * printed[misprinted_parameter]

# %% tags=["check"]
work.check(misprinted_parameter=misprinted_parameter, corrected_value=corrected_value)

# %% [markdown] tags=["solution"]
# The paper has such a slip. Its Table 5 gives the striped dolphin an $\alpha_a$ of 0.75, which is the
# common dolphin's. Table 1 has 0.63.

# %% [markdown] tags=["exercise"]
# ## 6. Break an assumption
#
# Nets do not catch all ages alike. Suppose that the whole kill falls on the immature animals, aged 3
# to 7. To keep the number of deaths about the same, their mortality is $m$ divided by their share of
# `females`. Find the growth rate, `growth_if_immature`. Do the same for the adults, aged 8 and over,
# as `growth_if_adult`. Which is worse, and why?

# %% [markdown] tags=["hint"]
# **Hint.** `group = (age >= 3) & (age <= 7)` is an array of true and false, which multiply as 1 and 0.

# %% [markdown] tags=["solution"]
# **Solution.** What counts is the number of daughters that a victim had still to bear. An immature
# female has survived the risky first years, and has all her calves ahead of her. The average adult
# has already had many of hers.


# %% tags=["solution"]
def growth_if(group):
    mortality = group * stock.mortality * females.sum() / females[group].sum()
    return growth_rate(survival * (1 - mortality), fecundity)


growth_if_immature = growth_if((age >= 3) & (age <= 7))
growth_if_adult = growth_if(age >= 8)

# %% tags=["check"]
work.check(growth_if_immature=growth_if_immature, growth_if_adult=growth_if_adult)

# %% [markdown] tags=["exercise", "written"]
# ## 7. Advise a manager
#
# Now let the females breed faster as the population thins. At a level $N/K$, multiply every
# fecundity by
#
# $$
# 1 + (b - 1)\left[1 - (N/K)^z\right].
# $$
#
# With the mortality $m$ at every age, find the `settled_level` at which the decline stops. Then find
# `safe_mortality`, the highest mortality that keeps the population at 0.6 of $K$.
#
# In 150 words or fewer, tell a manager whether the fishery is sustainable, and what that word hides.

# %% [markdown] tags=["hint"]
# **Hint.** Write the growth rate as a function of the level and the mortality. Hold one of them
# fixed, and let `brentq(f, low, high)` find where the growth is zero.

# %% [markdown] tags=["solution"]
# **Solution.** Both are roots of one function.


# %% tags=["solution"]
def growth_at(level, mortality):
    factor = 1 + (stock.boost - 1) * (1 - level**stock.z)
    return growth_rate(survival * (1 - mortality), factor * fecundity)


settled_level = brentq(lambda level: growth_at(level, stock.mortality), 0, 1)
safe_mortality = brentq(lambda mortality: growth_at(0.6, mortality), 0, 0.5)

# %% tags=["check"]
work.check(settled_level=settled_level, safe_mortality=safe_mortality)

# %% [markdown] tags=["solution"]
# Good advice separates two questions: whether the decline stops, and whether it stops at a level
# that anyone would accept. It compares $m$ with the safe mortality. It says that $b$ and $z$ are
# assumed, that without them the answer is exercise 4's, and that the ages of the dead should be
# recorded, because of exercise 6.

# %% [markdown]
# # Exercises: how errors travel back in time
#
# You know a stock's size today, and its kill and growth in each of the last 14 years. All are
# estimates. How wrong might the size be that you work out for the first year? You will ask what
# Smith and Polacheck (1979) asked, and decide where better data would help most.
#
# - **You will learn to** project a stock backwards, tell bias from variance, use the delta method,
#   and see what a shared error does to it.
# - **You need** Python loops and functions, the variance of a sum, and the chapter's page on
#   sensitivity.
# - **Time:** about two and a half hours.

# %% [markdown] tags=["book-only"]
# To work these with the solutions out of sight, [make yourself a handout](../manual/students.md).

# %% tags=["stock"]
from stenella.course import begin

work = begin("smith_polacheck_1979")

# %% [markdown]
# ## Your stock
#
# The stock is simulated. Its data are in `stock`, and `work.check` tells you whether an answer is
# right.

# %%
import numpy as np

from stenella.notebook import say, show_table

stock = work.stock
kills = stock.kills["kill"].to_numpy(float)
rates = stock.kills["rate"].to_numpy()

# %% tags=["hide-input"]
say(f"""
| Name | Meaning | Simulated value |
|:--|:--|--:|
| `stock.abundance` | animals at the start of the year after the last kill | {stock.abundance:,} |
| `stock.cv_abundance` | its coefficient of variation (CV) | {stock.cv_abundance} |
| `stock.cv_kill` | the CV of each kill | {stock.cv_kill} |
""")
show_table(
    stock.kills,
    "`stock.kills`: the simulated kill in animals, and the net reproductive rate.",
    {"kill": ",", "rate": ".3f"},
    fold=True,
)
show_table(stock.draft, "`stock.draft`: for exercise 6.", {"abundance": ","}, fold=True)

# %% [markdown] tags=["exercise"]
# ## 1. One year back, by hand
#
# Half of a year's kill $C_t$ is taken before the stock breeds at the net rate $R_t$, and half
# after:
#
# $$
# N_{t+1} = \left(N_t - \tfrac{1}{2} C_t\right)(1 + R_t) - \tfrac{1}{2} C_t.
# $$
#
# Solve this for $N_t$. With a calculator, find `year_before`: the size at the start of the last
# year of kills, to the nearest animal.

# %% [markdown] tags=["hint"]
# **Hint.** Undo the three events in reverse order. The numbers you need are `stock.abundance` and
# the last row of `stock.kills`.

# %% [markdown] tags=["solution"]
# **Solution.** Put back the second half of the kill, undo the growth, and put back the first half.
# This is the paper's equation 3.

# %% tags=["solution"]
year_before = (stock.abundance + kills[-1] / 2) / (1 + rates[-1]) + kills[-1] / 2

# %% tags=["check"]
work.check(year_before=year_before)

# %% [markdown] tags=["exercise"]
# ## 2. Write the projection
#
# Write `project_back(kills, rates, abundance)`. It returns an array of the size at the start of
# each year, earliest first, and ends with `abundance` itself. So it is one longer than `kills`.

# %% [markdown] tags=["hint"]
# **Hint.** `kills[::-1]` is the kills from last to first. Build a list going backwards, and turn it
# round at the end.

# %% [markdown] tags=["solution"]
# **Solution.** Each step is exercise 1.


# %% tags=["solution"]
def project_back(kills, rates, abundance):
    sizes = [abundance]
    for kill, rate in zip(kills[::-1], rates[::-1], strict=True):
        sizes.append((sizes[-1] + kill / 2) / (1 + rate) + kill / 2)
    return np.array(sizes[::-1])


# %% tags=["check"]
work.check(project_back=project_back)

# %% [markdown] tags=["exercise"]
# ## 3. Which bias matters most?
#
# By what percentage does the earliest size change if every kill is 30% higher? Call that
# `kill_effect`. Do the same for the abundance (`abundance_effect`), and for every rate
# (`rate_effect`).
#
# Two of the three have a round sum. Why?

# %% [markdown] tags=["hint"]
# **Hint.** Pass `1.3 * kills` to your function. Then think what would happen if you counted both
# the kills and the abundance in some other unit.

# %% [markdown] tags=["solution"]
# **Solution.** The size is a weighted sum of the abundance and the kills. Raise them all by 30% and
# it rises by 30%, so those two effects must share that 30 between them. No single bias can grow on
# its way back.

# %% tags=["solution"]
earliest = project_back(kills, rates, stock.abundance)[0]
kill_effect = 100 * (project_back(1.3 * kills, rates, stock.abundance)[0] / earliest - 1)
abundance_effect = 100 * (project_back(kills, rates, 1.3 * stock.abundance)[0] / earliest - 1)
rate_effect = 100 * (project_back(kills, 1.3 * rates, stock.abundance)[0] / earliest - 1)

# %% tags=["check"]
work.check(kill_effect=kill_effect, abundance_effect=abundance_effect, rate_effect=rate_effect)

# %% [markdown] tags=["exercise"]
# ## 4. The delta method
#
# If the inputs $x_i$ have independent errors, the variance of a result $N$ is about
#
# $$
# \operatorname{var}(N) = \sum_i \left(\frac{\partial N}{\partial x_i} \operatorname{se}(x_i)\right)^2.
# $$
#
# Take the rates as known. The abundance and each kill have a standard error of their CV times their
# value. Find `independent_se`, the standard error of the earliest size.

# %% [markdown] tags=["hint"]
# **Hint.** You need no calculus. The size is linear in these inputs, so the term in brackets is just
# how far it moves when you raise that one input by one standard error.

# %% [markdown] tags=["solution"]
# **Solution.** Nudge the 15 inputs one at a time. Each row of `np.diag` nudges one year's kill.

# %% tags=["solution"]
by_survey = project_back(kills, rates, stock.abundance * (1 + stock.cv_abundance))[0] - earliest
nudged = kills + np.diag(stock.cv_kill * kills)
by_kill = np.array([project_back(row, rates, stock.abundance)[0] - earliest for row in nudged])
independent_se = np.sqrt(by_survey**2 + np.sum(by_kill**2))

# %% tags=["check"]
work.check(independent_se=independent_se)

# %% [markdown] tags=["exercise"]
# ## 5. Break an assumption
#
# Suppose that every year's kill was worked out from the same estimate of the kill per set. If one
# is a standard error too high, so are all the others. The survey is still independent of them.
# Find the standard error of the earliest size now, as `shared_se`.

# %% [markdown] tags=["hint"]
# **Hint.** There are now only two independent errors.

# %% [markdown] tags=["solution"]
# **Solution.** Independent errors partly cancel, but shared ones add up before they are squared.
# The paper finds that the survey dominates the variance, and warns that this rests on independence.

# %% tags=["solution"]
shared_se = np.sqrt(by_survey**2 + by_kill.sum() ** 2)

# %% tags=["check"]
work.check(shared_se=shared_se)

# %% [markdown] tags=["exercise"]
# ## 6. Find the misprint
#
# A draft report, `stock.draft`, gives your stock's size year by year. One has a wrong digit. Give
# its year as `misprinted_year`, and the right value as `corrected_size`.
#
# How can you tell that the printer slipped, and not the analyst?

# %% [markdown] tags=["hint"]
# **Hint.** Divide the printed sizes by your own. Then look at the years *before* the odd one.

# %% [markdown] tags=["solution"]
# **Solution.** Each size is worked out from the next, so a slip in the arithmetic would have spoilt
# every earlier year. Only one row is wrong, so the error came afterwards.

# %% tags=["solution"]
sizes = project_back(kills, rates, stock.abundance)[: len(stock.draft)]
row = np.abs(stock.draft["abundance"] / sizes - 1).argmax()
misprinted_year, corrected_size = stock.draft["year"][row], sizes[row]

# %% tags=["check"]
work.check(misprinted_year=misprinted_year, corrected_size=corrected_size)

# %% [markdown] tags=["solution"]
# The same reasoning finds a slip in our copy of the paper. In Table 4 the variance from the kills
# runs 0.76, 0.10, 1.755, and the middle value should be 1.00.

# %% [markdown] tags=["exercise", "written"]
# ## 7. Advise a manager
#
# There is money for one study. A larger survey would halve the CV of the abundance. A study of old
# observer records would halve the CV of the kills, whose errors are shared as in exercise 5.
#
# Find the CV of the earliest size after each, as `cv_after_survey` and `cv_after_observers`. Set
# `better_buy` to `"survey"` or `"observers"`. Then make the case to a manager in 150 words or fewer,
# and name one thing that your calculation leaves out.

# %% [markdown] tags=["hint"]
# **Hint.** Halving a CV halves that error's effect. Divide each new standard error by the earliest
# size.

# %% [markdown] tags=["solution"]
# **Solution.** Halve whichever effect is the larger.

# %% tags=["solution"]
cv_after_survey = np.hypot(by_survey / 2, by_kill.sum()) / earliest
cv_after_observers = np.hypot(by_survey, by_kill.sum() / 2) / earliest
better_buy = "survey" if cv_after_survey <= cv_after_observers else "observers"

# %% tags=["check"]
work.check(
    cv_after_survey=cv_after_survey, cv_after_observers=cv_after_observers, better_buy=better_buy
)

# %% [markdown] tags=["solution"]
# Good advice compares both CVs with today's, and says if the choice is close. It then admits that a
# CV measures chance error only. Neither study need find kills that were never recorded, and the
# rates were taken as known. A survey also tells the manager today's size, which matters for its own
# sake.

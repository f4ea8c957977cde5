# %% [markdown]
# # Exercises: counting the kill
#
# It is 30 June. Observers have sailed on some of a fleet's trips, and the fishery must close when
# the whole fleet's kill reaches a quota. You will estimate the kill as Lo, Powers and Wahlen did,
# and name the day.
#
# - **You will learn to** use a stratified ratio estimator, find its standard error, allow for an
#   observer's own effect, and turn an uncertain estimate into a closing date.
# - **You need** Python functions, a little pandas, means and variances, and the chapter's page on
#   bycatch.
# - **Time:** about two and a half hours.

# %% [markdown] tags=["book-only"]
# To work these with the solutions out of sight, [make yourself a handout](../manual/students.md).

# %% tags=["stock"]
from stenella.course import begin

work = begin("lo_powers_wahlen")

# %% [markdown]
# ## Your fleet
#
# The fleet is simulated, in three strata by size of vessel. Its data are in `stock`, and
# `work.check` tells you whether an answer is right.

# %%
import numpy as np

from stenella.notebook import say, show_table

stock = work.stock
observed, fleet = stock.observed, stock.fleet.set_index("stratum")

# %% tags=["hide-input"]
show_table(stock.fleet, "`fleet`: all the simulated trips to 30 June, and their days at sea.", ",")
show_table(observed, "`observed`: the trips among them that had an observer.", ",", fold=True)
show_table(stock.draft, "`stock.draft`: for exercise 4.", {"rate": ".2f"}, fold=True)
show_table(stock.season, "`stock.season`: the usual catch of tuna, for exercise 6.", ",", fold=True)
say(
    f"The quota, `stock.quota`, is {stock.quota:,} animals. The kill per ton of tuna, "
    f"`stock.kill_per_ton`, is {stock.kill_per_ton}."
)

# %% [markdown] tags=["exercise"]
# ## 1. One stratum by hand
#
# Five trips of small vessels were observed. With a calculator, find their kill per day at sea,
# `small_rate`. Then estimate `small_kill`, the kill of all the small vessels.

# %% [markdown] tags=["hint"]
# **Hint.** A long trip should count for more than a short one. Add before you divide.

# %% [markdown] tags=["solution"]
# **Solution.** The ratio estimator divides all the kill that was seen by all the days on which it
# was seen. The fleet's days are known from its logbooks, so they scale the rate up.

# %% tags=["solution"]
small = observed[observed["stratum"] == "small"]
small_rate = small["kill"].sum() / small["days"].sum()
small_kill = small_rate * fleet.loc["small", "days"]

# %% tags=["check"]
work.check(small_rate=small_rate, small_kill=small_kill)

# %% [markdown] tags=["exercise"]
# ## 2. Write the standard error
#
# Suppose that $n$ of a stratum's $N$ trips are observed, with kills $X$ and days $Y$. The variance
# of the rate $r$ is about
#
# $$
# \operatorname{var}(r) = \left(1 - \frac{n}{N}\right) \frac{s^2}{n \, \bar{Y}^2},
# $$
#
# where $s^2$ is the sample variance of the residuals $X - rY$. Write
# `rate_se(kills, days, fleet_trips)`, which takes two arrays and $N$, and returns the standard error
# of $r$.

# %% [markdown] tags=["hint"]
# **Hint.** `np.var` divides by $n$ unless you give it `ddof=1`. If every trip is observed, your
# function should return zero.

# %% [markdown] tags=["solution"]
# **Solution.** A residual is how far a trip's kill strays from what its length would predict. The
# first factor is the share of the fleet that nobody saw.


# %% tags=["solution"]
def rate_se(kills, days, fleet_trips):
    residuals = kills - days * kills.sum() / days.sum()
    unseen = 1 - len(kills) / fleet_trips
    return np.sqrt(unseen * np.var(residuals, ddof=1) / len(kills)) / days.mean()


# %% tags=["check"]
work.check(rate_se=rate_se)

# %% [markdown] tags=["exercise"]
# ## 3. The whole fleet
#
# Estimate the fleet's `total_kill`, and its standard error, `total_se`. Which stratum would you give
# the next observer?

# %% [markdown] tags=["hint"]
# **Hint.** Loop with `for name, trips in observed.groupby("stratum")`. The strata are sampled
# independently, so their variances add.

# %% [markdown] tags=["solution"]
# **Solution.** A stratum's standard error is that of its rate, times its days. One more observer
# helps most where the variance is large for the number of trips already seen.

# %% tags=["solution"]
total_kill = variance = 0
for name, trips in observed.groupby("stratum"):
    kills, days = trips["kill"].to_numpy(), trips["days"].to_numpy()
    fleet_trips, fleet_days = fleet.loc[name, ["trips", "days"]]
    total_kill += fleet_days * kills.sum() / days.sum()
    variance += (fleet_days * rate_se(kills, days, fleet_trips)) ** 2
total_se = np.sqrt(variance)

# %% tags=["check"]
work.check(total_kill=total_kill, total_se=total_se)

# %% [markdown] tags=["exercise"]
# ## 4. Find the misprint
#
# `stock.draft` is a table from a report on another fleet. For each class of vessel it gives the kill
# per day, the days at sea and the estimated kill. You have none of the observers' records, yet you
# can show that one kill is wrong. Give its class as `misprinted_class`, and the right value as
# `corrected_kill`.

# %% [markdown] tags=["hint"]
# **Hint.** One column follows from the other two.

# %% [markdown] tags=["solution"]
# **Solution.** Each kill should be its rate times its days. A check like this shows that a table
# agrees with itself, and not that it is true. It is also all that can be done for the paper's own
# tables, whose trip records were never printed.

# %% tags=["solution"]
products = stock.draft["rate"] * stock.draft["days"]
row = np.abs(stock.draft["kill"] / products - 1).argmax()
misprinted_class, corrected_kill = stock.draft["vessel_class"][row], products[row]

# %% tags=["check"]
work.check(misprinted_class=misprinted_class, corrected_kill=corrected_kill)

# %% [markdown] tags=["exercise"]
# ## 5. Break an assumption
#
# The estimator assumes that crews fish in the same way whether or not they are watched. Suppose
# that on unobserved days the kill rate is 40% higher, in every stratum. Estimate the fleet's kill
# then, as `kill_if_careless`. How many standard errors is it from your first estimate?

# %% [markdown] tags=["hint"]
# **Hint.** Split `total_kill` into the animals that were counted and those that were inferred.

# %% [markdown] tags=["solution"]
# **Solution.** Only the inferred part grows. Nothing in the observers' records could reveal this
# bias, so the standard error knows nothing of it.

# %% tags=["solution"]
counted = observed["kill"].sum()
kill_if_careless = counted + 1.4 * (total_kill - counted)
say(f"The gap is {(kill_if_careless - total_kill) / total_se:.1f} standard errors.")

# %% tags=["check"]
work.check(kill_if_careless=kill_if_careless)

# %% [markdown] tags=["exercise", "written"]
# ## 6. Advise a manager
#
# From now on, suppose that the fleet catches the tons in `stock.season`, evenly through each month,
# and kills `stock.kill_per_ton` animals for each. Starting from `total_kill`, how many days after
# 30 June is the quota reached? Call that `days_left`. Find `cautious_days_left` too, by starting two
# standard errors higher.
#
# In 150 words or fewer, tell a manager when to close the fishery, and who bears the risk if you are
# wrong.

# %% [markdown] tags=["hint"]
# **Hint.** Tabulate the cumulative kill and the cumulative days at the end of each month. Then
# `np.interp` reads between the rows.

# %% [markdown] tags=["solution"]
# **Solution.** The cumulative kill is a chain of straight lines. Find where it crosses the quota.

# %% tags=["solution"]
days_on = np.append(0, stock.season["days"].cumsum())
killed_on = np.append(0, stock.kill_per_ton * stock.season["tons"].cumsum())
days_left = np.interp(stock.quota, total_kill + killed_on, days_on)
cautious_days_left = np.interp(stock.quota, total_kill + 2 * total_se + killed_on, days_on)

# %% tags=["check"]
work.check(days_left=days_left, cautious_days_left=cautious_days_left)

# %% [markdown] tags=["solution"]
# Good advice gives a date and its risk. Closing on the later date leaves about an even chance that
# the quota is passed, and the dolphins bear that. Closing on the earlier one costs the fleet the
# days between. More observers would narrow the gap, so the fleet has a reason to carry them. Neither
# date allows for error in the kill per ton, or for exercise 5, so both should be revised as reports
# come in.

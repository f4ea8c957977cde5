# %% [markdown]
# # Exercises: is it recovering?
#
# The kill has fallen, and a stock has been surveyed seven times. How fast can it grow, and has the
# kill been fully reported? You will write the Bayesian method of Wade and others (2007) from
# nothing, in about 30 lines.
#
# - **You will learn to** write a log-normal likelihood, sample a posterior by
#   sampling-importance-resampling, compare models by a Bayes factor, and give advice as a
#   probability.
# - **You need** NumPy arrays, Bayes' rule, and the chapter's page on the Bayesian fit.
# - **Time:** about four hours.

# %% [markdown] tags=["book-only"]
# To work these with the solutions out of sight, [make yourself a handout](../manual/students.md).

# %% tags=["stock"]
from stenella.course import begin

work = begin("wade_2007")

# %% [markdown]
# ## Your stock
#
# The stock is simulated. Its data are in `stock`, and `work.check` tells you whether an answer is
# right. It was at its carrying capacity $K$ until the first kill. Each survey came after that year's
# kill, so `steps` holds the number of kills before each.

# %%
import numpy as np

from stenella.notebook import say, show_table

stock = work.stock
kills = stock.kills["kill"].to_numpy(float)
estimates, cvs = stock.surveys["abundance"].to_numpy(float), stock.surveys["cv"].to_numpy()
steps = stock.surveys["year"].to_numpy() - stock.kills["year"][0] + 1

# %% tags=["hide-input"]
say(f"""
| Name | Meaning | Simulated value |
|:--|:--|--:|
| `stock.k_low` | the low end of the prior on $K$ | {stock.k_low:,} |
| `stock.k_high` | its high end | {stock.k_high:,} |
| `stock.trial_k` | a value of $K$ to try things on | {stock.trial_k:,} |
| `stock.z` | the shape $z$, which puts peak production at 0.6 of $K$ | {stock.z} |
| `stock.future_kill` | the yearly kill that the fleet asks for | {stock.future_kill:,} |
""")
show_table(
    stock.surveys,
    "`stock.surveys`: the simulated estimates, with their coefficients of variation (CV).",
    {"abundance": ",", "cv": ".2f"},
)
show_table(stock.kills, "`stock.kills`: the simulated kill, in animals.", {"kill": ","}, fold=True)
show_table(
    stock.draft,
    "`stock.draft`: for exercise 6.",
    {"bayes_factor": ".2f", "probability": ".4f"},
    fold=True,
)

# %% [markdown] tags=["exercise"]
# ## 1. A survey's error by hand
#
# The logarithm of a survey's estimate is taken to be normal, with a standard deviation of
#
# $$
# \sigma = \sqrt{\ln\left(1 + \mathrm{CV}^2\right)}.
# $$
#
# With a calculator, find `first_sigma` for the first survey. Then find `first_upper`, its upper 95%
# limit in animals, which is $1.96\,\sigma$ above the estimate on the log scale.

# %% [markdown] tags=["hint"]
# **Hint.** To add on the log scale is to multiply on the ordinary one.

# %% [markdown] tags=["solution"]
# **Solution.** The interval reaches further above the estimate than below it, and never reaches zero.

# %% tags=["solution"]
first_sigma = np.sqrt(np.log(1 + cvs[0] ** 2))
first_upper = estimates[0] * np.exp(1.96 * first_sigma)

# %% tags=["check"]
work.check(first_sigma=first_sigma, first_upper=first_upper)

# %% [markdown] tags=["exercise"]
# ## 2. Write the model
#
# With a maximum growth rate $r$ and a kill $C_t$,
#
# $$
# N_{t+1} = N_t + r N_t \left[1 - (N_t / K)^z\right] - C_t.
# $$
#
# Write `trajectory(capacity, r, z, kills)`. It returns an array that holds $K$, and then the size
# after each kill. A stock that falls to zero stays there.

# %% [markdown] tags=["hint"]
# **Hint.** Use `np.maximum`, not `max`. The same code then works when `capacity` and `r` are arrays
# of many draws, which you will need in exercise 4.

# %% [markdown] tags=["solution"]
# **Solution.** Given arrays, this returns a row for each year and a column for each draw. The extra
# argument, `start`, is for exercise 7.


# %% tags=["solution"]
def trajectory(capacity, r, z, kills, start=None):
    sizes = [capacity if start is None else start]
    for kill in kills:
        size = sizes[-1]
        sizes.append(np.maximum(size + r * size * (1 - (size / capacity) ** z) - kill, 0))
    return np.array(sizes)


# %% tags=["check"]
work.check(trajectory=trajectory)

# %% [markdown] tags=["exercise"]
# ## 3. Write the likelihood
#
# If the true sizes in the survey years are $N_i$ and the estimates are $\hat{N}_i$, then apart from a
# constant the log-likelihood is
#
# $$
# -\frac{1}{2} \sum_i \left(\frac{\ln \hat{N}_i - \ln N_i}{\sigma_i}\right)^2.
# $$
#
# Write `log_likelihood(estimates, cvs, sizes)`. Why can the constant be left out?

# %% [markdown] tags=["hint"]
# **Hint.** Sum with `axis=-1`, so that `sizes` may also have a row for each draw. A size of zero has
# no logarithm: `np.maximum(sizes, 1e-9)` gives it a hopeless score.

# %% [markdown] tags=["solution"]
# **Solution.** The constant depends only on the data. It is the same for every draw of every model,
# so it cancels from each ratio that we take.


# %% tags=["solution"]
def log_likelihood(estimates, cvs, sizes):
    residuals = np.log(estimates / np.maximum(sizes, 1e-9))
    return -0.5 * np.sum(residuals**2 / np.log(1 + cvs**2), axis=-1)


# %% tags=["check"]
work.check(log_likelihood=log_likelihood)

# %% [markdown] tags=["exercise"]
# ## 4. Sample the posterior
#
# Draw 200,000 pairs from the priors: $K$ uniform from `stock.k_low` to `stock.k_high`, and $r$
# uniform from 0 to 0.08. Give each pair its likelihood as a weight. Then draw 10,000 of the pairs,
# with replacement, in proportion to their weights. Those are a sample from the posterior.
#
# Find `median_k`; `median_depletion`, the median of the final size over $K$; and `chance_slow`, the
# probability that $r$ is below 0.04.

# %% [markdown] tags=["hint"]
# **Hint.** `sizes[steps].T` picks out the survey years, with a row for each draw. Resample the
# draws' positions with `generator.choice(len(weights), 10_000, p=weights / weights.sum())`.

# %% [markdown] tags=["solution"]
# **Solution.** Most pairs miss the surveys by far, and get almost no weight. That is why the paper
# needed over 200 million draws to get 10,000 that were nearly all different.

# %% tags=["solution"]
generator = np.random.default_rng(1)
capacity = generator.uniform(stock.k_low, stock.k_high, 200_000)
r = generator.uniform(0, 0.08, 200_000)


def fit(kills):
    sizes = trajectory(capacity, r, stock.z, kills)
    weights = np.exp(log_likelihood(estimates, cvs, sizes[steps].T))
    kept = generator.choice(len(weights), 10_000, p=weights / weights.sum())
    return kept, sizes[-1, kept], weights.mean()


kept, final, evidence = fit(kills)
median_k = np.median(capacity[kept])
median_depletion = np.median(final / capacity[kept])
chance_slow = np.mean(r[kept] < 0.04)

# %% tags=["check"]
work.check(median_k=median_k, median_depletion=median_depletion, chance_slow=chance_slow)

# %% [markdown] tags=["exercise"]
# ## 5. Break an assumption
#
# Perhaps only half of the deaths were seen. Fit the model again with every kill doubled, and find
# the median depletion, `depletion_if_doubled`.
#
# A model's **evidence** is its mean likelihood over the prior. Find the `bayes_factor`: the evidence
# for the reported kills over that for the doubled ones. A factor between 1/3 and 3 is barely worth
# a mention. Can your surveys tell the two apart?

# %% [markdown] tags=["hint"]
# **Hint.** The evidence is the mean of the weights, before you scale them in any way. Keep the same
# priors.

# %% [markdown] tags=["solution"]
# **Solution.** The factor is seldom large, because a larger stock with larger kills can pass close to
# the same surveys. Yet the two models disagree on how depleted the stock is. The factor also depends
# on the priors: a model loses evidence for every draw that it wastes.

# %% tags=["solution"]
kept_doubled, final_doubled, evidence_doubled = fit(2 * kills)
depletion_if_doubled = np.median(final_doubled / capacity[kept_doubled])
bayes_factor = evidence / evidence_doubled

# %% tags=["check"]
work.check(depletion_if_doubled=depletion_if_doubled, bayes_factor=bayes_factor)

# %% [markdown] tags=["exercise"]
# ## 6. Find the misprint
#
# `stock.draft` is a table from a report on another stock. Six models were equally probable before
# the data. It gives each one's Bayes factor against the weakest, and its posterior probability. The
# probabilities are right, but one factor is not. Give that model's name as `misprinted_model`, and
# the right value as `corrected_factor`.

# %% [markdown] tags=["hint"]
# **Hint.** Posterior odds are prior odds times the Bayes factor. What are the prior odds here?

# %% [markdown] tags=["solution"]
# **Solution.** With even prior odds, a Bayes factor is just a ratio of two posterior probabilities.

# %% tags=["solution"]
implied = stock.draft["probability"] / stock.draft["probability"].min()
row = np.abs(stock.draft["bayes_factor"] / implied - 1).argmax()
misprinted_model, corrected_factor = stock.draft["model"][row], implied[row]

# %% tags=["check"]
work.check(misprinted_model=misprinted_model, corrected_factor=corrected_factor)

# %% [markdown] tags=["exercise", "written"]
# ## 7. Advise a manager
#
# The fleet asks to kill `stock.future_kill` animals a year. Carry each posterior draw of exercise 4
# forward through 20 years of that kill. Find `chance_of_decline`, the probability that the stock
# ends smaller than it is now.
#
# In 150 words or fewer, tell a manager whether to agree, and what would most reduce the doubt.

# %% [markdown] tags=["hint"]
# **Hint.** Keep each draw's $K$, $r$ and final size together. One projection from the medians would
# give a yes or a no, and not a probability.

# %% [markdown] tags=["solution"]
# **Solution.** Each draw is one possible world. Count those in which the stock falls.

# %% tags=["solution"]
future_kills = np.full(20, stock.future_kill)
future = trajectory(capacity[kept], r[kept], stock.z, future_kills, start=final)
chance_of_decline = np.mean(future[-1] < final)

# %% tags=["check"]
work.check(chance_of_decline=chance_of_decline)

# %% [markdown] tags=["solution"]
# Good advice states the depletion and the chance of a decline, and leaves it to the manager to say
# what risk is acceptable. It notes that a depleted stock should grow, and not just hold steady. Most
# of the doubt is in $r$, which only a longer run of surveys can narrow. The probability is also
# conditional on the reported kills, which exercise 5 could not confirm.

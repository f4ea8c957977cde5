# %% [markdown]
# # Fit the model by hand
#
# Twelve surveys, all made after the great decline, have to tell us how large the stock once was and
# how fast it can grow. The [Bayesian fit](bayes.ipynb) tries a great many histories and weighs each
# by its likelihood. Try a few yourself.

# %% tags=["sliders", "hide-input"]
from stenella.notebook.explore import explore

explore("wade_2007", capacity=4_000_000, r=0.015, kill_factor=1)

# %% [markdown]
# ## Things to try
#
# 1. Lower $K$ until the curve passes through the surveys. Then go on a few steps. The good fits lie
#    close to histories in which the stock dies out.
# 2. Raise $r$ to 2.5% and fit again. Faster growth needs a smaller $K$, so the good pairs form a
#    thin ridge. That is why nearly all draws from the prior are wasted.
# 3. Make the true kill 1.5 times the reported one, and fit once more. The surveys can hardly tell
#    this history from the others, yet the stock is now a much smaller share of $K$.
#
# In the downloaded notebook the figure is a still one. Change the values in its cell, to any that
# you like, and run it again.

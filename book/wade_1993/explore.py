# %% [markdown]
# # Rewrite the spinner's history
#
# The [back-calculation](backcalc.ipynb) needs two numbers that nobody has measured for this stock:
# how fast it can grow, and its maximum net productivity level (MNPL). Every choice gives another
# history that ends at the same count. The stock is depleted if it ends below the dashed line.

# %% tags=["sliders", "hide-input"]
from stenella.notebook.explore import explore

explore("wade_1993", r_max=0.04, mnpl=0.6, abundance=632_700)

# %% [markdown]
# ## Things to try
#
# 1. Set the growth to zero. The first stock is now the last one plus all the kills, and MNPL moves
#    the dashed line but not the history. Why?
# 2. Leave the abundance at the paper's estimate, and look for a growth and an MNPL at which the
#    stock is not depleted. There is none on these sliders, and that is the paper's case.
# 3. Lower the abundance to 300,000, about what the assessment of 1983 assumed. Then raise it until
#    the verdict can be overturned. How wrong would the surveys have to be?
#
# In the downloaded notebook the figure is a still one. Change the values in its cell, to any that
# you like, and run it again.

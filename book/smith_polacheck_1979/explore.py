# %% [markdown]
# # Bias the inputs
#
# A [back-projection](sensitivity.ipynb) rests on three things: one count, the yearly kills and the
# yearly growth. Any of them may be steadily too high or too low. Does a bias swell as it is carried
# back through fifteen years?

# %% tags=["sliders", "hide-input"]
from stenella.notebook.explore import explore

explore("smith_polacheck_1979", abundance_bias=0.0, kill_bias=0.3, rate_bias=0.0)

# %% [markdown]
# ## Things to try
#
# 1. Put a bias of +30% on each input in turn. The answer always moves by less than 30%. Which input
#    moves it most, and which moves it the other way?
# 2. Put +30% on both the abundance and the kills. Every year rises by exactly 30%. Why must it?
# 3. Leave the kills at +30% and take the abundance to −40%. The two errors cancel in 1959. Would a
#    manager who needs the *ratio* of 1974 to 1959 be safe?
#
# In the downloaded notebook the figure is a still one. Change the values in its cell, to any that
# you like, and run it again.

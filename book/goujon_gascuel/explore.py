# %% [markdown]
# # Let the population respond
#
# As nets thin a population, the survivors may breed sooner and live longer. The [age-structured
# model](leslie.ipynb) has six parameters that can respond so. Here they join in one at a time: the
# age at first calving, the share pregnant while nursing, the fall of fertility with age, adult
# mortality, and two for calf mortality. The limits of the last three are
# [inferred](replication.ipynb), as the paper's table does not give them.

# %% tags=["sliders", "hide-input"]
from stenella.notebook.explore import explore

explore("goujon_gascuel", mortality=0.0181, responding=2, z=2.4)

# %% [markdown]
# ## Things to try
#
# 1. At the estimated kill of 1.81% a year, let only the first parameter respond. Earlier calving
#    cannot stop the decline, whatever the shape. How many parameters does it take?
# 2. With two responding, move $z$. It decides *where* the population settles, but never *whether*
#    it does. Why?
# 3. Let all six respond, and raise the kill until even that fails. How much of this comfort rests
#    on responses that nobody has observed?
#
# In the downloaded notebook the figure is a still one. Change the values in its cell, to any that
# you like, and run it again.

# %% [markdown]
# # Call the closure
#
# Partway through the year, you must say when the fleet will reach its quota of dolphins. You know
# the kill only on the trips that carried an observer. This is the [chapter's simulated
# season](bycatch.ipynb), so for once the truth can be drawn beside the forecast.

# %% tags=["sliders", "hide-input"]
from stenella.notebook.explore import explore

explore("lo_powers_wahlen", month=6, coverage=0.1, sample=3, quota=78_000)

# %% [markdown]
# ## Things to try
#
# 1. With a tenth of the trips observed, step through the samples. The fleet is the same each time,
#    and only the luck of the draw has changed. How far does the forecast move?
# 2. Find the sample with the lowest forecast. Its limits are narrow, and they miss the truth. A
#    sample that lacks the worst trips understates both the kill and its own error.
# 3. Observe every trip. The limits start from a point, and still fan out. What is it that observers
#    cannot tell you?
#
# In the downloaded notebook the figure is a still one. Change the values in its cell, to any that
# you like, and run it again.

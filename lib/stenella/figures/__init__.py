"""Results to plots, in one style. Each function returns a Matplotlib figure and shows nothing."""

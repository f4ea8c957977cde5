"""Bayesian fits of the generalised logistic model to kills and surveys (Wade and others 2007).

Describe a `Stock` and its `Priors`, then `fit` one model or `compare` several.
"""

from stenella.methods.bayes.export import write_netcdf
from stenella.methods.bayes.fitting import compare, draw_prior, fit
from stenella.methods.bayes.models import MODEL_NAMES, Priors
from stenella.methods.bayes.posterior import Comparison, Draws, Posterior
from stenella.methods.bayes.resampling import Diagnostics
from stenella.methods.bayes.stock import Series, Stock

__all__ = [
    "MODEL_NAMES",
    "Comparison",
    "Diagnostics",
    "Draws",
    "Posterior",
    "Priors",
    "Series",
    "Stock",
    "compare",
    "draw_prior",
    "fit",
    "write_netcdf",
]

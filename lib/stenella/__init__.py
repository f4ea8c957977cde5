"""Five executable papers on dolphins killed in tuna fisheries, and the library under them."""

from stenella.errors import AssumptionWarning, InputError, StenellaWarning

__all__ = ["AssumptionWarning", "InputError", "StenellaWarning", "__version__"]

__version__ = "0.1.0"

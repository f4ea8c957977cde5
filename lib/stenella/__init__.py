"""Five executable papers on dolphins killed in tuna fisheries, and the library under them.

A name is public if its module lists it in ``__all__``. A module with no ``__all__`` is internal.
"""

from stenella.errors import AssumptionWarning, InputError, StenellaWarning

__all__ = ["AssumptionWarning", "InputError", "StenellaWarning", "__version__"]

__version__ = "0.1.0"

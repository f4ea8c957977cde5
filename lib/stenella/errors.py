"""The two ways in which the library objects: an error for bad input, a warning for doubt."""

import difflib
import warnings
from collections.abc import Iterable


class InputError(ValueError):
    """Input that cannot be used. The message names the cause and what to do about it."""

    def _render_traceback_(self) -> list[str]:
        # IPython's hook: in a notebook the message is all that the user needs.
        return [f"InputError: {self}"]


class StenellaWarning(UserWarning):
    """A result that should not be trusted as it stands. Reports repeat these."""


class AssumptionWarning(StenellaWarning):
    """Something in the input that was skipped, assumed or derived."""


def warn(message: str) -> None:
    """Tell the user that a result is doubtful."""
    warnings.warn(message, StenellaWarning, stacklevel=3)


def note(message: str) -> None:
    """Tell the user what was skipped, assumed or derived."""
    warnings.warn(message, AssumptionWarning, stacklevel=3)


def suggest(word: str, known: Iterable[str]) -> str:
    """A sentence that offers the nearest of `known`, or else lists them."""
    names = list(known)
    nearest = difflib.get_close_matches(word.lower(), names, n=1)
    return f"Did you mean '{nearest[0]}'?" if nearest else f"Choose from: {', '.join(names)}."

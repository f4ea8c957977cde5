"""Parameters in words, for `stenella list`, templates, reports and the manual."""

from pathlib import Path
from typing import Any

import pandas as pd

from stenella.papers.analysis import Parameter


def describe_value(value: Any) -> str:
    """A value as a user would type it; a file by its name alone."""
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(describe_value, value))}]"
    if isinstance(value, Path):
        return value.name
    if isinstance(value, pd.DataFrame):
        return f"a table of {len(value)} rows"
    if isinstance(value, bool):
        return str(value).lower()
    return f"{value:.10g}" if isinstance(value, float) else str(value)


def own_default(parameter: Parameter) -> str:
    """What stands in for a parameter that is left out of a run on the user's own data."""
    if parameter.required:
        return "required"
    return "none" if parameter.default is None else describe_value(parameter.default)


def describe_default(parameter: Parameter) -> str:
    """The same, and what stands in for it in the paper's run."""
    general = own_default(parameter)
    if parameter.paper is None:
        return "required with your own data" if parameter.required else general
    return f"{general} with your own data, else {describe_value(parameter.paper)}"

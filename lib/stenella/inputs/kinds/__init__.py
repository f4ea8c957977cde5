"""The kinds of table. Each module here declares one, as ``KIND``, under the module's name."""

import importlib
import pkgutil

from stenella.errors import InputError, suggest
from stenella.inputs.schema import TableKind


def kind_names() -> list[str]:
    return sorted(m.name for m in pkgutil.iter_modules(__path__) if not m.name.startswith("_"))


def find_kind(name: str) -> TableKind:
    if name not in kind_names():
        raise InputError(f"There is no kind of table '{name}'. {suggest(name, kind_names())}")
    return importlib.import_module(f"{__name__}.{name}").KIND

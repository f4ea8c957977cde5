"""Parameters as they come from a file or a command line."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from stenella.errors import InputError
from stenella.inputs.parameter_file import read_parameter_file
from stenella.papers.analysis import Analysis, Parameter
from stenella.papers.values import File, Text, parse_named


def from_file(analysis: Analysis, path: Path) -> dict[str, Any]:
    """A parameter file's values, with its paths taken as relative to the file."""
    values = read_parameter_file(
        path, verbatim=[p.name for p in analysis.parameters if _is_text(p)]
    )
    try:
        anchored = anchor_paths(analysis, values, path.parent)
    except InputError as error:
        raise InputError(f"{path.name}: {error}") from None
    return anchored


def from_text(analysis: Analysis, pairs: Iterable[tuple[str, str]]) -> dict[str, Any]:
    """Values typed as YAML. A name or a path is taken as typed, unless it is in quotes or null."""
    values = {}
    for name, text in pairs:
        verbatim = _is_text(analysis.parameter(name))
        quoted = len(text) > 1 and text[0] == text[-1] and text[0] in "'\""
        as_typed = verbatim and not quoted and text not in ("null", "~")
        values[name] = text if as_typed else parse_named(name, text)
    return values


def _is_text(parameter: Parameter) -> bool:
    return isinstance(parameter.accepts, Text | File)


def anchor_paths(analysis: Analysis, values: Mapping[str, Any], folder: Path) -> dict[str, Any]:
    """`values`, with each relative path made to start from `folder`."""
    anchored = dict(values)
    for name, value in values.items():
        accepts = analysis.parameter(name).accepts
        if isinstance(accepts, File) and accepts.is_path(value):
            # A file written on Windows should run anywhere.
            anchored[name] = folder / Path(str(value).replace("\\", "/")).expanduser()
    return anchored

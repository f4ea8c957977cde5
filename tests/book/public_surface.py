"""Everything that users' programs may rely on, one line each.

After adding to it, record the additions: python tests/book/public_surface.py
"""

import inspect
from pathlib import Path

from stenella.cli import build_parser
from stenella.papers.registry import analysis_names, find_analysis
from stenella.site.reference import command_parsers, public_modules

RELEASED = Path(__file__).with_name("public_surface.txt")


def _arguments(name, function):
    """Each argument with its place, if it has one. A default may not be taken away either."""
    for place, argument in enumerate(inspect.signature(function).parameters.values()):
        where = "" if argument.kind is argument.KEYWORD_ONLY else f"{place}: "
        optional = "" if argument.default is argument.empty else "="
        if argument.name != "self":
            yield f"{name}({where}{argument.name}{optional})"


def _members(name, value):
    yield name
    if inspect.isfunction(value):
        yield from _arguments(name, value)
    elif inspect.isclass(value) and not issubclass(value, BaseException):
        yield from _arguments(name, value)
        for member, content in vars(value).items():
            if not member.startswith("_"):
                yield from _members(f"{name}.{member}", getattr(content, "__func__", content))


def surface():
    lines = set()
    for module in public_modules():
        for name in module.__all__:
            lines.update(_members(f"{module.__name__}.{name}", getattr(module, name)))
    for parser in command_parsers(build_parser()):
        flags = [flag for action in parser._actions for flag in action.option_strings]
        lines.update(f"{parser.prog} {flag}" for flag in flags)
    for analysis in map(find_analysis, analysis_names()):
        lines.update(f"{analysis.name} parameter {p.name}" for p in analysis.parameters)
        lines.update(f"{analysis.name} result {key}" for key in analysis.results)
    return lines


def released():
    return set(RELEASED.read_text(encoding="utf-8").splitlines())


if __name__ == "__main__":
    RELEASED.write_text("\n".join([*sorted(released() | surface()), ""]), encoding="utf-8")

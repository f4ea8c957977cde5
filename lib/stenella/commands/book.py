"""Run every notebook and build the book."""

import argparse
from pathlib import Path

from stenella.commands import tell


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--out", type=Path, required=True, metavar="DIR", help="where to write")


def execute(arguments: argparse.Namespace) -> int:
    from stenella.rerun.kernel import NotebookError
    from stenella.site.build import BuildError, build_site

    try:
        build_site(arguments.out, on_progress=tell)
    except (BuildError, NotebookError) as error:
        tell(f"stenella: the book did not build.\n{error}")
        return 1
    print(f"Open {arguments.out / 'index.html'}")
    return 0

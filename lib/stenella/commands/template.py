"""Write example tables and a commented params.yaml that runs as it is."""

import argparse
import os
import shlex
import subprocess
from pathlib import Path


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("analysis", metavar="ANALYSIS", help="one of those in `stenella list`")
    parser.add_argument("folder", type=Path, metavar="DIR", help="where to write")


def execute(arguments: argparse.Namespace) -> None:
    from stenella.rerun.template import write_template

    paths = write_template(arguments.analysis, arguments.folder)
    for path in paths:
        print(f"Wrote {path}")
    parameters, out = paths[0].parent / "params.yaml", paths[0].parent / "report"
    words = ["stenella", "run", arguments.analysis, "-f", str(parameters), "--out", str(out)]
    print(f"Run it: {subprocess.list2cmdline(words) if os.name == 'nt' else shlex.join(words)}")

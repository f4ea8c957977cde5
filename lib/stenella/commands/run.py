"""Run an analysis on your own data, and write its report."""

import argparse
from pathlib import Path

from stenella.commands import tell


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("analysis", metavar="ANALYSIS", help="one of those in `stenella list`")
    parser.add_argument(
        "-f", "--file", type=Path, help="a YAML file of parameters; its paths are relative to it"
    )
    parser.add_argument(
        "-p",
        "--parameter",
        nargs=2,
        action="append",
        default=[],
        metavar=("NAME", "VALUE"),
        help="one parameter, as YAML; it overrides the file",
    )
    parser.add_argument("--out", type=Path, required=True, metavar="DIR", help="where to write")


def execute(arguments: argparse.Namespace) -> None:
    from stenella.notebook.record import headlines
    from stenella.papers.registry import find_analysis
    from stenella.rerun import parameters, run_analysis

    analysis = find_analysis(arguments.analysis)
    values = parameters.from_file(analysis, arguments.file) if arguments.file else {}
    values |= parameters.from_text(analysis, arguments.parameter)
    record = run_analysis(analysis.name, values, arguments.out, on_progress=tell)
    for warning in record["warnings"]:
        tell(f"{'note' if warning in record['notes'] else 'warning'}: {warning}")
    for line in headlines(record["results"]):
        print(line)
    print(f"Report: {arguments.out / 'report.html'}")

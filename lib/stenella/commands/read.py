"""Print a table as it was understood, as CSV.

Whatever was skipped or assumed goes to standard error.
"""

import argparse
import sys


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("kind", metavar="KIND", help="what the table holds: kills, surveys, ...")
    parser.add_argument("file", metavar="FILE", help="a CSV, text or xlsx file")
    parser.add_argument("--sheet", metavar="NAME", help="the workbook's sheet; or write FILE#NAME")
    parser.add_argument(
        "--missing-years",
        choices=("error", "zero"),
        default="error",
        help="refuse a gap in a series of kills (the default), or read it as no kill",
    )


def execute(arguments: argparse.Namespace) -> None:
    from stenella.inputs import read_table
    from stenella.inputs.writer import csv_text

    table = read_table(
        arguments.kind, arguments.file, sheet=arguments.sheet, missing_years=arguments.missing_years
    )
    sys.stdout.write(csv_text(table))

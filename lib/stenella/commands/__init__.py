"""One module a command, with `add_arguments(parser)` and `execute(arguments)`.

Each imports the library inside `execute`, so that `stenella --help` is quick.
"""

import sys


def tell(line: str) -> None:
    """Say something that is not the command's output."""
    print(line, file=sys.stderr, flush=True)

"""The `stenella` command."""

import argparse
import importlib
import io
import logging
import os
import pkgutil
import signal
import sys
import warnings
from collections.abc import Sequence
from typing import Any

from stenella import __version__, commands
from stenella.errors import AssumptionWarning, InputError, StenellaWarning

__all__ = ["main"]

EXIT_BAD_INPUT = 2
EXIT_INTERRUPTED = 130


def build_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="stenella", description="Five executable papers on dolphin bycatch."
    )
    parser.add_argument("--version", action="version", version=f"stenella {__version__}")
    subparsers = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)
    for found in pkgutil.iter_modules(commands.__path__):
        command = importlib.import_module(f"{commands.__name__}.{found.name}")
        summary = (command.__doc__ or "").splitlines()[0]
        subparser = subparsers.add_parser(
            found.name, help=summary, description=command.__doc__, allow_abbrev=False
        )
        command.add_arguments(subparser)
        subparser.set_defaults(execute=command.execute)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command and return its exit status."""
    arguments = build_parser().parse_args(argv)
    if isinstance(sys.stdout, io.TextIOWrapper):
        # A redirected stream on Windows has a code page that lacks most of our symbols.
        sys.stdout.reconfigure(encoding="utf-8")
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("default", StenellaWarning)
            warnings.showwarning = _show_warning
            return arguments.execute(arguments) or 0
    except InputError as error:
        print(f"stenella: {error}", file=sys.stderr)
        return EXIT_BAD_INPUT
    except KeyboardInterrupt:
        print("stenella: interrupted.", file=sys.stderr)
        return EXIT_INTERRUPTED
    except BrokenPipeError:
        # The reader, such as `head`, has seen enough.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0


def console_main() -> int:
    """`main` for a process of its own, which tidies up on a request to stop as on Ctrl-C."""
    signal.signal(signal.SIGTERM, _interrupt)
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, _interrupt)
    return main()


def _interrupt(*_: Any) -> None:
    # Otherwise the kernel that we are about to stop may be logged, with a traceback, as a crash.
    logging.disable()
    raise KeyboardInterrupt


def _show_warning(message: Any, category: type[Warning], *_: Any, **__: Any) -> None:
    commands.tell(f"{'note' if issubclass(category, AssumptionWarning) else 'warning'}: {message}")

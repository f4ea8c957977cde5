"""Progress of long work, kept out of notebook outputs so that those are the same on every run."""

import os
import sys
import time
from collections.abc import Iterable, Iterator, Sized
from pathlib import Path
from typing import TypeVar

Item = TypeVar("Item")

# Set for a notebook's kernel by the command that started it, which relays the file's lines.
PROGRESS_FILE_VARIABLE = "STENELLA_PROGRESS_FILE"
SECONDS_BETWEEN_LINES = 2.0


def track(items: Iterable[Item], label: str, total: int | None = None) -> Iterator[Item]:
    """Yield `items`, saying every few seconds how far the work has come. Quick work is silent."""
    if total is None and isinstance(items, Sized):
        total = len(items)
    last_line = time.monotonic()
    for done, item in enumerate(items, start=1):
        yield item
        if time.monotonic() - last_line >= SECONDS_BETWEEN_LINES:
            _write(f"{label}: {done:,}" + (f" of {total:,}" if total else ""))
            last_line = time.monotonic()


def _write(line: str) -> None:
    if relay := os.environ.get(PROGRESS_FILE_VARIABLE):
        with Path(relay).open("a", encoding="utf-8") as file:
            print(line, file=file)
    elif sys.stderr.isatty():
        print(line, file=sys.stderr)

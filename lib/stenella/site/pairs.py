"""The book's notebooks: each .py is the source, and its .ipynb is made from it.

`python -m stenella.site.pairs [SOURCE.py ...]` reruns them and stores their outputs.
"""

import os
import sys
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import nbformat

from stenella.rerun.kernel import NotebookError, execute, read_source
from stenella.resources import BOOK

MOST_KERNELS = 4


def notebook_sources(book: Path = BOOK) -> list[Path]:
    return sorted(path for path in book.rglob("*.py") if ".ipynb_checkpoints" not in path.parts)


def refresh(sources: Sequence[Path], on_progress: Callable[[str], None]) -> None:
    """Execute each source, and write the notebook beside it."""

    def refresh_one(source: Path) -> str:
        name = f"{source.parent.name}/{source.stem}"
        try:
            executed = execute(read_source(source))
        except NotebookError as error:
            raise NotebookError(f"{name} failed:\n{error}") from None
        if stray := _standard_error(executed):
            # A stray warning would put this machine's paths in the book.
            raise NotebookError(f"{name} wrote to standard error:\n{stray}")
        nbformat.write(executed, source.with_suffix(".ipynb"))
        return name

    pool = ThreadPoolExecutor(min(MOST_KERNELS, os.cpu_count() or 1))
    try:
        for done, name in enumerate(pool.map(refresh_one, sources), start=1):
            on_progress(f"Notebook {done} of {len(sources)}: {name}")
    finally:
        pool.shutdown(cancel_futures=True)


def _standard_error(notebook: nbformat.NotebookNode) -> str:
    outputs = (output for cell in notebook.cells for output in cell.get("outputs", []))
    return "".join(output.text for output in outputs if output.get("name") == "stderr")


if __name__ == "__main__":
    try:
        refresh([Path(name).resolve() for name in sys.argv[1:]] or notebook_sources(), print)
    except NotebookError as error:
        sys.exit(str(error))

"""Which rows of a batch read the output of others, and so must wait for them."""

from collections.abc import Iterator, Mapping
from pathlib import Path

from stenella.errors import InputError
from stenella.rerun.batch.rows import Row


def sources(rows: Mapping[str, Row], out: Path) -> dict[str, set[str]]:
    """For each row, the rows in whose folders its input files lie."""
    writers = {(out / row.folder).resolve(): name for name, row in rows.items()}
    return {
        name: {writers[folder] for folder in _input_folders(row) if folder in writers}
        for name, row in rows.items()
    }


def _input_folders(row: Row) -> set[Path]:
    try:
        paths = [value for value in row.typed.values() if isinstance(value, Path)]
    except InputError:
        # The row fails with this message when its turn comes.
        return set()
    return {folder for path in paths for folder in path.resolve().parents}


def stages(sources: Mapping[str, set[str]]) -> Iterator[list[str]]:
    """Groups of rows, each after those that it reads. Rows that wait in a circle are left out."""
    done: set[str] = set()
    while ready := [name for name, needs in sources.items() if name not in done and needs <= done]:
        yield ready
        done.update(ready)

"""Finding the notebooks that came back: renamed, zipped, in folders, or more than once."""

import io
import json
import re
import time
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path, PurePosixPath

_NOTEBOOK = re.compile(r"\.ipynb\b|\.json$", re.IGNORECASE)
_ISSUED = re.compile(r"""\bissued\s*=\s*["']([0-9a-f]{12})["']""")
LARGEST_FILE = 200_000_000
DEEPEST_ARCHIVE = 3


@dataclass(frozen=True)
class Returned:
    """A file that came back. If it is no notebook it has no cells, and `fault` says why."""

    path: PurePosixPath
    saved: float
    code: list[str] = field(default_factory=list)
    prose: list[str] = field(default_factory=list)
    fault: str = ""

    @property
    def issued(self) -> str | None:
        """The label of the copy whose stock it holds."""
        return next(filter(None, map(issued_in, self.code)), None)


def issued_in(source: str) -> str | None:
    found = _ISSUED.search(source)
    return found[1] if found else None


def find_returned(folder: Path) -> list[Returned]:
    found: list[Returned] = []
    for path in sorted(folder.rglob("*")):
        name = PurePosixPath(path.relative_to(folder).as_posix())
        if path.is_file() and not _is_litter(name):
            found += read_file(path, name)
    return found


def read_file(path: Path, name: PurePosixPath) -> list[Returned]:
    try:
        return list(_read(Returned(name, path.stat().st_mtime), path.read_bytes()))
    except OSError as error:
        return [Returned(name, 0.0, fault=f"cannot be opened ({error.strerror})")]


def _is_litter(name: PurePosixPath) -> bool:
    """Whether a system or an editor left it, as Jupyter does its checkpoints."""
    litter = ("__MACOSX", "__pycache__", "Thumbs.db", "desktop.ini")
    return any(part in litter or (part[0] == "." and part != "..") for part in name.parts)


def _read(file: Returned, content: bytes, depth: int = 0) -> Iterator[Returned]:
    if file.path.suffix.lower() == ".zip" and depth < DEEPEST_ARCHIVE:
        yield from _unzipped(file, content, depth)
        return
    try:
        # Only the sources are kept. Outputs prove nothing, and editors rewrite the metadata.
        cells = [(c["cell_type"], "".join(c["source"])) for c in json.loads(content)["cells"]]
    except (ValueError, KeyError, TypeError, RecursionError):
        damaged = _NOTEBOOK.search(file.path.name)
        yield replace(file, fault="is damaged or empty" if damaged else "is not a notebook")
        return
    code = [text for kind, text in cells if kind == "code"]
    prose = [text for kind, text in cells if kind != "code"]
    yield replace(file, code=code, prose=prose)


def _unzipped(file: Returned, content: bytes, depth: int) -> Iterator[Returned]:
    """An archive's files, read in memory, so that nothing of it is written to the disk."""
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            for member in archive.infolist():
                name = PurePosixPath(member.filename.replace("\\", "/").lstrip("/"))
                if member.is_dir() or _is_litter(name):
                    continue
                inner = Returned(file.path / name, time.mktime((*member.date_time, 0, 0, -1)))
                if member.file_size > LARGEST_FILE:
                    yield replace(inner, fault="is too large")
                else:
                    yield from _read(inner, archive.read(member), depth + 1)
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError):
        yield replace(file, fault="is a damaged or locked archive")

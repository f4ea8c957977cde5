"""Writing an output folder whole or not at all, without touching files that are not ours."""

import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from stenella.errors import InputError

# Names the command and lists what it wrote, so that a later run replaces those files alone.
MANIFEST = ".stenella-files"


@contextmanager
def staged_output(out: Path, owner: str = "") -> Iterator[Path]:
    """Yield an empty folder, whose files go to `out` only if the block succeeds.

    They replace what the same `owner`, such as ``"run backcalc"``, wrote there before.
    """
    out = out.expanduser().resolve()
    check_owner(out, owner)
    nearest = next(folder for folder in (out, *out.parents) if folder.exists())
    if not nearest.is_dir():
        raise InputError(f"Cannot write to {out}: {nearest} is a file. Choose another folder.")
    try:
        # On the same disk as `out`, so that each move is a rename.
        scratch = Path(tempfile.mkdtemp(prefix=".stenella-partial-", dir=nearest))
    except OSError as error:
        raise InputError(f"Cannot write to {out}: {error.strerror}.") from None
    try:
        staging = scratch / "new"
        staging.mkdir()
        yield staging
        _publish(staging, out, scratch / "old", owner)
    finally:
        shutil.rmtree(scratch, ignore_errors=True)


def check_owner(out: Path, owner: str) -> None:
    """Refuse a folder that holds another command's output, which ours would remove."""
    earlier, _ = _manifest(out)
    if earlier is not None and earlier != owner:
        what = f"`stenella {earlier}`" if earlier else "another stenella command"
        raise InputError(f"{out} holds the output of {what}. Choose another output folder.")


def is_complete(out: Path) -> bool:
    """Whether every file that was written to `out` is still there."""
    _, names = _manifest(out)
    return bool(names) and all((out / name).is_file() for name in names)


def _manifest(out: Path) -> tuple[str | None, list[str]]:
    if not (out / MANIFEST).is_file():
        return None, []
    owner, *names = (out / MANIFEST).read_text(encoding="utf-8").splitlines() or [""]
    return owner, names


def _publish(staging: Path, out: Path, backup: Path, owner: str) -> None:
    new = sorted(p.relative_to(staging).as_posix() for p in staging.rglob("*") if p.is_file())
    (staging / MANIFEST).write_text("\n".join([owner, *new, ""]), encoding="utf-8")
    if not out.exists():
        out.parent.mkdir(parents=True, exist_ok=True)
        staging.rename(out)
        return

    old = _written_before(out)
    if foreign := [name for name in new if (out / name).exists() and name not in old]:
        raise InputError(
            f"{out / foreign[0]} was not written by stenella, and would be overwritten. "
            "Move it, or choose another output folder."
        )
    # The manifest leaves last and arrives first, so that even a power cut strands no file of ours.
    leaving = sorted(old, key=lambda name: name == MANIFEST)
    moves = [(out / name, backup / name) for name in leaving]
    moves += [(staging / name, out / name) for name in (MANIFEST, *new)]
    try:
        _move_all_or_none(moves)
    except OSError as error:
        raise InputError(
            f"Cannot replace the files in {out}: {error.strerror} ({error.filename}). "
            "Close any program that has them open. The earlier output is unchanged."
        ) from None
    for folder in sorted({(out / name).parent for name in old} - {out}, reverse=True):
        with suppress(OSError):
            folder.rmdir()


def _written_before(out: Path) -> set[str]:
    names = [MANIFEST, *_manifest(out)[1]]
    return {n for n in names if (out / n).is_file() and (out / n).resolve().is_relative_to(out)}


def _move_all_or_none(moves: list[tuple[Path, Path]]) -> None:
    started = []
    try:
        for source, target in moves:
            target.parent.mkdir(parents=True, exist_ok=True)
            started.append((source, target))
            source.rename(target)
    except BaseException:
        for source, target in reversed(started):
            if target.exists() and not source.exists():
                target.rename(source)
        raise

"""Running what a batch still lacks, and keeping each run as soon as it ends."""

from collections.abc import Callable
from pathlib import Path

import pandas as pd
from joblib import delayed

from stenella.errors import InputError
from stenella.rerun.batch.job import Job, Outcome, perform
from stenella.rerun.batch.rows import Row, read_rows
from stenella.rerun.batch.summary import write_summary
from stenella.rerun.batch.workers import workers
from stenella.rerun.output_folder import check_owner, is_complete, staged_output

FINGERPRINT_FILE = ".fingerprint"


def run_batch(
    runs: str | Path,
    out: str | Path,
    *,
    jobs: int | None = None,
    scheduler: str | None = None,
    on_progress: Callable[[str], None] | None = None,
) -> pd.DataFrame:
    """Do what `stenella batch` does, and return the summary.

    A row that fails has the status ``failed`` and a message, and the others go on. A row whose
    output is whole, and whose parameters, inputs and code are unchanged, is not run again.
    """
    if jobs is not None and jobs < 1:
        raise InputError(f"jobs is {jobs}, but must be at least 1.")
    tell = on_progress or (lambda line: None)
    rows, out = {row.name: row for row in read_rows(Path(runs))}, Path(out).expanduser()
    check_owner(out, "batch")

    errors: dict[str, str] = {}
    waiting: dict[str, Job] = {}
    for name, row in rows.items():
        try:
            job = row.job()
        except InputError as error:
            errors[name] = str(error)
            tell(f"{name} failed: {error}")
            continue
        if not _is_done(out / row.folder, job):
            waiting[name] = job
    tell(f"{len(waiting)} to run; {len(rows) - len(waiting) - len(errors)} already done.")

    with workers(jobs, scheduler if waiting else None) as parallel:
        # Until the batch ends, the summary must not vouch for rows that are being redone.
        write_summary(list(rows.values()), errors, out, unfinished=set(waiting))
        outcomes = parallel(delayed(perform)(name, job) for name, job in waiting.items())
        for count, outcome in enumerate(outcomes, start=1):
            name = outcome.name
            if problem := outcome.error or _keep(outcome, rows[name], waiting[name], out):
                errors[name] = problem
            tell(f"[{count}/{len(waiting)}] {name} {f'failed: {problem}' if problem else 'done'}")
    return write_summary(list(rows.values()), errors, out)


def _is_done(folder: Path, job: Job) -> bool:
    stamp = folder / FINGERPRINT_FILE
    return is_complete(folder) and stamp.is_file() and stamp.read_text() == job.fingerprint


def _keep(outcome: Outcome, row: Row, job: Job, out: Path) -> str:
    """Write a run's files, and return what went wrong, if anything."""
    files = {**outcome.files, FINGERPRINT_FILE: job.fingerprint.encode()}
    try:
        with staged_output(out / row.folder, "batch row") as staging:
            for name, content in files.items():
                (staging / name).parent.mkdir(exist_ok=True)
                (staging / name).write_bytes(content)
    except InputError as error:
        return str(error)
    return ""

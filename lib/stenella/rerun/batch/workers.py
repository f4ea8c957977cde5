"""Where a batch's jobs run."""

from collections.abc import Iterator
from contextlib import contextmanager

from joblib import Parallel, parallel_config

from stenella.errors import InputError

CONNECT_SECONDS = 10
WAIT_FOR_WORKERS_SECONDS = 60


@contextmanager
def workers(jobs: int | None, scheduler: str | None) -> Iterator[Parallel]:
    """A joblib runner that yields each outcome as it comes."""
    options = {"return_as": "generator_unordered", "batch_size": 1}
    if scheduler is None:
        # Threads suffice: each one only waits for a kernel, which is a process of its own.
        yield Parallel(jobs or -1, backend="threading", **options)
        return

    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            "--scheduler needs Dask. Install stenella with its cluster extra: "
            'in the clone, pip install ".[cluster]".'
        ) from None
    try:
        client = Client(scheduler, timeout=CONNECT_SECONDS)
    except (OSError, ValueError) as error:
        raise InputError(
            f"No Dask scheduler answers at {scheduler} ({error}). Check the address."
        ) from None
    with client:
        try:
            client.wait_for_workers(1, timeout=WAIT_FOR_WORKERS_SECONDS)
        except TimeoutError:
            raise InputError(f"The scheduler at {scheduler} has no workers. Start some.") from None
        with parallel_config(backend="dask"):
            yield Parallel(-1, **options)

"""Many runs from one table, resumable, on this machine's cores or on a Dask cluster."""

from stenella.rerun.batch.driver import run_batch

__all__ = ["run_batch"]

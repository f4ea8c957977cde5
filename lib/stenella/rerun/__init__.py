"""Running a chapter's notebook on new data: parameters, papermill and the report."""

from stenella.rerun.runner import run_analysis

__all__ = ["run_analysis"]

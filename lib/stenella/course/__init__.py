"""Coursework: exercises on simulated stocks, checked in the notebook and marked by nbgrader."""

from stenella.course.work import begin

__all__ = ["begin"]

"""A user's file to a checked table."""

from stenella.inputs.reader import read_table

__all__ = ["read_table"]

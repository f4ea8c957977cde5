"""The runs of a batch, one a row."""

from stenella.inputs.schema import Column, TableKind

KIND = TableKind(
    "runs",
    "The runs of a batch; any other column is a parameter",
    (
        Column("name", "text", "the run's name", ("run", "scenario"), False, blanks_allowed=True),
        Column("analysis", "text", "the analysis to run", blanks_allowed=True),
        Column("params", "text", "a parameter file", ("parameters",), False, blanks_allowed=True),
    ),
    keep_extra=True,
)

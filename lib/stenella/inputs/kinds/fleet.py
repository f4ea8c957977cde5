"""The whole fleet's trips and effort: a row for each stratum."""

import pandas as pd

from stenella.inputs.kinds._strata import EFFORT, STRATIFYING, check_dates
from stenella.inputs.schema import Column, TableKind, cell_error


def _check(table: pd.DataFrame) -> pd.DataFrame:
    check_dates(table)
    efforts = [column.name for column in EFFORT if column.name in table]
    if not efforts:
        raise cell_error(
            table, None, None, "no column of effort was found. Head one 'effort', 'days' or 'sets'."
        )
    if (idle := (table["trips"] == 0) & (table[efforts] > 0).any(axis=1)).any():
        raise cell_error(
            table, idle.idxmax(), "trips", "there is effort but no trip. Give the number of trips."
        )
    _check_tons(table)
    return table


def _check_tons(table: pd.DataFrame) -> None:
    for given, other in (("tons_landed", "tons_logged"), ("tons_logged", "tons_landed")):
        if given not in table:
            continue
        if other not in table:
            raise cell_error(table, None, given, f"add a column '{other}' to go with it.")
        if (alone := table[given].notna() & table[other].isna()).any():
            raise cell_error(
                table, alone.idxmax(), other, "give both tons landed and tons logged, or neither."
            )


def _tons(name: str, meaning: str) -> Column:
    aliases = (name, f"{name} tons", f"tonnes {name}", f"{name} tonnes")
    return Column(f"tons_{name}", "count", meaning, aliases, required=False, blanks_allowed=True)


KIND = TableKind(
    "fleet",
    "The whole fleet's trips and effort in each stratum, the observed trips included",
    (
        *STRATIFYING,
        Column("start", "date", "the period's first day", ("start date", "from"), required=False),
        Column("end", "date", "the period's last day", ("end date", "to"), required=False),
        Column(
            "trips", "count", "trips that fished in the stratum", ("total trips", "number of trips")
        ),
        *EFFORT,
        Column("vessels", "count", "vessels that fished in the stratum", required=False),
        _tons("landed", "fish weighed in port"),
        _tons("logged", "fish entered in the logbooks"),
    ),
    _check,
    keep_extra=True,
)

from dataclasses import replace

import numpy as np
import pytest

from stenella.methods.propagation import delta_variance
from stenella.papers.smith_polacheck_1979 import claims, printed_tables, published
from stenella.papers.smith_polacheck_1979.early_kills import implied_history

HISTORY, ERRORS = published.bridled()


def test_known_kills_are_recovered_from_their_variances():
    other = replace(HISTORY, kills=np.r_[10e3, 700e3, 55e3, HISTORY.kills[3:]])
    column = delta_variance(other, ERRORS).from_kills[:3] / 1e10
    assert implied_history(HISTORY, ERRORS, column).kills == pytest.approx(other.kills)


def test_table_5_tells_the_implied_kills_from_those_of_table_1():
    cells = published.calibrated_cells(published.PAPER.calibrations())

    def within_a_tenth(history):
        return np.sum(printed_tables.misses(published.variance_cells(history, ERRORS), "t5") <= 0.1)

    assert within_a_tenth(implied_history(HISTORY, ERRORS, cells)) == 39
    assert within_a_tenth(HISTORY) == 3


def test_the_misprints_that_the_page_names_are_those_that_it_finds():
    assert list(printed_tables.rows_that_do_not_add_up()["Year"]) == [1971, 1969, 1962]


def test_one_kill_explains_table_6():
    nudged = replace(HISTORY, kills=HISTORY.kills + 1000 * (HISTORY.years[:-1] == 1967))
    assert printed_tables.count_matches(published.table_6_cells(nudged)) == "47 of 48"


def test_the_claims_can_fail_on_another_stock():
    fast = replace(HISTORY, rates=0.3, kills=HISTORY.kills / 100)
    outcomes = claims.check_claims(fast, ERRORS)
    for key in ("kills_first", "bias_shrinks", "cv_below_inputs", "shared_below_inputs"):
        assert not outcomes[key].value

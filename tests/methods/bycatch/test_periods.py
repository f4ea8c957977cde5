from collections import Counter

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from stenella.errors import InputError
from stenella.methods.bycatch import split_by_period

PERIODS = ["1976-01-01", "1976-03-27", "1976-07-05"], ["1976-03-26", "1976-07-04", "1976-12-31"]


def test_the_papers_example_of_1_march_to_5_may():
    _, period, days = split_by_period("1976-03-01", "1976-05-05", *PERIODS)
    assert (period.tolist(), days.tolist()) == ([0, 1], [26, 40])


def test_a_leap_year_has_its_extra_day():
    assert split_by_period("1976-01-01", "1976-12-31", *PERIODS)[2].tolist() == [86, 100, 180]


@given(st.lists(st.tuples(st.integers(0, 60), st.integers(0, 40)), min_size=1, max_size=8))
def test_it_agrees_with_counting_day_by_day(voyages):
    periods = [(40, 55), (5, 19), (20, 20), (25, 39)]
    start, length = np.array(voyages).T
    counted = Counter(
        (trip, period)
        for trip, (first, more) in enumerate(voyages)
        for day in range(first, first + more + 1)
        for period, (opens, closes) in enumerate(periods)
        if opens <= day <= closes
    )
    trip, period, days = split_by_period(start, start + length, *np.array(periods).T)
    assert dict(zip(zip(trip, period, strict=True), days, strict=True)) == counted


def test_overlapping_periods_are_refused():
    with pytest.raises(InputError, match="both hold 1976-03-26"):
        split_by_period([0], [1], ["1976-01-01", "1976-03-26"], ["1976-03-26", "1976-07-04"])

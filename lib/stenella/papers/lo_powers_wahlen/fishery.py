"""What a run of `bycatch` works on: the user's tables, or the simulated season's."""

from dataclasses import dataclass, replace

from stenella.errors import InputError, note
from stenella.methods.bycatch import KillEstimate, estimate_kill
from stenella.methods.bycatch.ratio import Estimator
from stenella.papers.analysis import Settings
from stenella.papers.lo_powers_wahlen import logbooks
from stenella.papers.lo_powers_wahlen.outlook import Calendar, read_calendar
from stenella.papers.lo_powers_wahlen.records import Records, read_records
from stenella.papers.lo_powers_wahlen.study import quietly

# Each method's unit of effort. None leaves it to the tables.
UNITS = {"kill_per_day": "days", "kill_per_set": "sets", "kill_per_effort": None, "closure": None}
FEWEST_RESAMPLES = 100


@dataclass(frozen=True)
class Sample:
    """Matched records, and the kill that is counted beside them."""

    records: Records
    counted_kill: float

    def quiet_estimate(self, estimator: Estimator) -> KillEstimate:
        """An estimate to set beside the main one, whose warnings have said all that there is."""
        observed, fleet = self.records.observed, self.records.fleet
        with quietly():
            return estimate_kill(
                observed, fleet, counted_kill=self.counted_kill, estimator=estimator
            )


@dataclass(frozen=True)
class Fishery:
    """`main` gives the total; `by_period` and `to_date` give the year's course and its projection.

    In a user's run those two are `main` or None. The chapter's own run shows all three methods.
    """

    method: str
    main: Sample
    by_period: Sample | None
    to_date: Sample | None
    calendar: Calendar | None


def chapter_books(method: str) -> logbooks.Logbooks:
    season, observed = logbooks.chapter_season()
    if method == "closure":
        return logbooks.by_day(season, observed, logbooks.FIRST_PROJECTION)
    return (logbooks.by_day if method == "kill_per_day" else logbooks.by_set)(season, observed)


def load_fishery(settings: Settings) -> Fishery:
    if 0 < settings["bootstrap"] < FEWEST_RESAMPLES:
        raise InputError(
            f"bootstrap is {settings['bootstrap']}, too few for an interval. Give at least "
            f"{FEWEST_RESAMPLES}, or 0 for no bootstrap."
        )
    return _users_fishery(settings) if settings.own_data else _simulated_fishery(settings)


def _users_fishery(settings: Settings) -> Fishery:
    method, landings = settings["method"], settings["landings"]
    if method == "closure" and landings is None:
        raise InputError(
            "The closure method also needs landings: a table of the fleet's monthly catch of fish "
            "in past years. `stenella template bycatch DIR` writes an example."
        )
    if landings is not None and settings["quota"] is None:
        raise InputError("A closure date also needs quota: the kill allowed in the year.")
    records = read_records(settings["observed"], settings["fleet"], UNITS.get(method))
    if method is None:
        by_unit = {unit: name for name, unit in UNITS.items() if unit}
        method = by_unit.get(records.unit, "kill_per_effort") if landings is None else "closure"
        note(f"No method was given, so it is {method}, which is what the tables allow.")
    sample = Sample(records, settings["counted_kill"] or 0.0)
    by_period = sample if "dates" in records.labels else None
    if landings is None:
        return Fishery(method, sample, by_period, None, None)
    return Fishery(method, sample, by_period, sample, read_calendar(records, landings))


def _simulated_sample(method: str) -> Sample:
    books = chapter_books(method)
    with quietly():
        return Sample(read_records(books.observed, books.fleet), books.counted_kill)


def _simulated_fishery(settings: Settings) -> Fishery:
    method = settings["method"] or "kill_per_set"
    main = _simulated_sample(method)
    if settings["counted_kill"] is not None:
        main = replace(main, counted_kill=settings["counted_kill"])
    by_period = main if "dates" in main.records.labels else _simulated_sample("kill_per_day")
    to_date = main if method == "closure" else _simulated_sample("closure")
    landings = settings["landings"]
    if landings is None:
        landings = logbooks.past_landings(logbooks.chapter_season()[0])
    return Fishery(method, main, by_period, to_date, read_calendar(to_date.records, landings))

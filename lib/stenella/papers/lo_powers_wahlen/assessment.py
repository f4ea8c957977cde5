"""The checks on an estimate's precision, and a run's results."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from stenella.methods.arrays import FloatArray
from stenella.methods.bycatch import Closure, KillEstimate, bootstrap_kill, coverage_for_cv
from stenella.methods.bycatch.records import by_trip
from stenella.papers.analysis import Settings
from stenella.papers.lo_powers_wahlen import tables
from stenella.papers.lo_powers_wahlen.fishery import Fishery, Sample
from stenella.papers.lo_powers_wahlen.outlook import Outlook, look_ahead
from stenella.papers.lo_powers_wahlen.records import Records


@dataclass(frozen=True)
class Precision:
    """Both estimators, the resampled totals if any, and the coverage for the target CV."""

    separate: KillEstimate
    combined: KillEstimate
    resampled: FloatArray | None
    coverage_needed: float

    def bootstrap(self) -> tuple[float, float, float]:
        """The standard error and the 95% limits."""
        if self.resampled is None:
            return np.nan, np.nan, np.nan
        lower, upper = np.percentile(self.resampled, [2.5, 97.5])
        return float(self.resampled.std(ddof=1)), lower, upper

    def table(self, chosen: KillEstimate) -> pd.DataFrame:
        rows = [
            (f"{name} ratio", estimate.total, estimate.total_se, *estimate.interval())
            for name, estimate in (("Separate", self.separate), ("Combined", self.combined))
        ]
        if self.resampled is not None:
            rows.append(("Bootstrap over trips", chosen.total, *self.bootstrap()))
        return pd.DataFrame(rows, columns=["estimate", "kill", "se", "lower", "upper"])


def precision(sample: Sample, estimate: KillEstimate, settings: Settings) -> Precision:
    draws = settings["bootstrap"]
    separate, combined = (
        estimate if name == settings["estimator"] else sample.quiet_estimate(name)
        for name in ("separate", "combined")
    )
    resampled = bootstrap_kill(estimate, draws, seed=settings["seed"]) if draws else None
    needed = float(coverage_for_cv(estimate, settings["target_cv"]))
    return Precision(separate, combined, resampled, needed)


def trip_totals(records: Records) -> tuple[FloatArray, FloatArray]:
    """Each observed trip's effort and kill, over all its strata."""
    sample = by_trip(records.observed)
    effort, kill = (np.bincount(sample.trip, values) for values in (sample.effort, sample.kill))
    return effort.astype(float), kill.astype(float)


def coverage(estimate: KillEstimate) -> float:
    return float(estimate.observed_effort.sum() / estimate.fleet.corrected_effort.sum())


def cv(estimate: KillEstimate) -> float:
    return estimate.total_se / estimate.total if estimate.total else np.nan


def project(fishery: Fishery, settings: Settings) -> tuple[KillEstimate, Outlook] | None:
    """The kill to date and its projection, if there are landings to project on."""
    if fishery.to_date is None or fishery.calendar is None:
        return None
    to_date = fishery.to_date.quiet_estimate(settings["estimator"])
    return to_date, look_ahead(fishery.to_date.records, to_date, fishery.calendar)


def _closure_text(closure: Closure) -> str:
    return closure.date.isoformat() if closure.date else closure.status


def _season(estimate: KillEstimate, outlook: Outlook | None, quota: float | None) -> dict[str, Any]:
    keys = ("kill_per_ton", "kill_per_ton_se", "projected_kill", "projected_se")
    dates = ("closure_date", "closure_earliest", "closure_latest")
    if outlook is None or quota is None:
        passed = quota is not None and estimate.total >= quota
        return dict.fromkeys(keys + dates) | {dates[0]: "already passed" if passed else None}
    ahead = outlook.projection
    numbers = outlook.per_ton.rate, outlook.per_ton.se, ahead.kill[-1], ahead.se[-1]
    closures = map(_closure_text, (ahead.closure(quota), *ahead.closure_interval(quota)))
    return dict(zip(keys + dates, (*numbers, *closures), strict=True))


def summarise(
    method: str,
    estimate: KillEstimate,
    checks: Precision,
    outlook: Outlook | None,
    quota: float | None,
) -> dict[str, Any]:
    lower, upper = estimate.interval()
    strata = zip(
        estimate.fleet.names, tables.rates(estimate), estimate.kill, estimate.se, strict=True
    )
    resampled = ("bootstrap_se", "bootstrap_lower", "bootstrap_upper")
    return {
        "method": method,
        "total_kill": estimate.total,
        "total_se": estimate.total_se,
        "total_cv": cv(estimate),
        "total_lower": lower,
        "total_upper": upper,
        "strata": {name: {"rate": r, "kill": kill, "se": se} for name, r, kill, se in strata},
        "combined_kill": checks.combined.total,
        "combined_se": checks.combined.total_se,
        **dict(zip(resampled, checks.bootstrap(), strict=True)),
        "coverage": coverage(estimate),
        "coverage_needed": checks.coverage_needed,
        **_season(estimate, outlook, quota),
    }

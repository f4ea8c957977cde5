"""The tables and results of the `abundance` analysis."""

import warnings
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from stenella.errors import StenellaWarning, warn
from stenella.methods.transect import AbundanceEstimate, Bootstrap, Estimate, StratumEstimate
from stenella.methods.transect.detection import FitError
from stenella.methods.transect.keys import KEYS
from stenella.methods.transect.variance import COMPONENTS, INNES
from stenella.papers.wade_1993.survey_inputs import Findings, SurveyInputs
from stenella.papers.wade_1993.survey_study import Study

POOR_FIT = 0.05
MOST_STRATA_ACROSS = 6
VARIANCE_NAMES = {COMPONENTS: "Analytic, by components", INNES: "Analytic, between legs"}

Models = dict[tuple[str, bool], Findings]


def number(value: float) -> str:
    """Whole animals, or three digits of anything smaller."""
    return f"{value:,.0f}" if abs(value) >= 100 or value == round(value) else f"{value:#.3g}"


def headline(found: AbundanceEstimate | StratumEstimate) -> Estimate:
    """Abundance, or density if the survey has no areas."""
    return found.abundance or found.density


def detection_table(found: Findings) -> pd.DataFrame:
    """A row for each curve. Warns of any that the Cramér-von Mises test rejects."""
    rows = []
    for name, fit in found.curves.items():
        statistic, p_value = fit.cramer_von_mises()
        if p_value < POOR_FIT:
            warn(
                f"The {fit.key} curve fits '{name}' poorly (Cramér-von Mises p = {p_value:.3f}). "
                "Compare another key or truncation, and look for heaps of rounded distances."
            )
        rows.append(
            {
                "Strata": name,
                "Schools": fit.detected,
                "Scale": fit.scale,
                "Shape": fit.shape,
                "Size effect": fit.size_effect,
                "Chance seen": fit.probability,
                "SE": fit.probability_se,
                "Half-width": fit.effective_half_width,
                "CvM": statistic,
                "CvM p-value": p_value,
            }
        )
    return pd.DataFrame(rows).dropna(axis="columns", how="all")


def rival_models(data: SurveyInputs) -> Models:
    """Each key, without and with school size, where it can be fitted."""
    models = {}
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", StenellaWarning)
        for key in KEYS:
            for size_covariate in (False, True):
                try:
                    models[key, size_covariate] = data.analyse(key, size_covariate)
                except FitError:
                    continue
    return models


def model_name(key: str, size_covariate: bool) -> str:
    return key + " with size" * size_covariate


def model_table(models: Models) -> pd.DataFrame:
    lowest, rows = min(found.aic for found in models.values()), []
    for choice, found in models.items():
        fits = found.curves.values()
        row = {
            "Model": model_name(*choice) + " (spiked)" * any(fit.spiked for fit in fits),
            "AIC": found.aic,
            "ΔAIC": found.aic - lowest,
            "CvM p-value": min(fit.cramer_von_mises()[1] for fit in fits),
            "Chance seen": found.probability,
        }
        if found.estimate:
            total = headline(found.estimate)
            row |= {quantity(found.estimate): total.value, "CV": total.cv}
        rows.append(row)
    return pd.DataFrame(rows)


def quantity(estimate: AbundanceEstimate) -> str:
    return "Abundance" if estimate.abundance else "Density"


def effort_table(data: SurveyInputs, estimate: AbundanceEstimate) -> pd.DataFrame:
    """The terms of eq. 2."""
    units = data.survey.units
    rows = [
        {
            "Stratum": name,
            f"Area A ({units.area})": stratum.area,
            "Legs": stratum.legs,
            f"Effort L ({units.length})": stratum.effort,
            "Schools n": stratum.detected,
            "CV of n/L": stratum.encounter_rate_cv,
            f"f(0) (per {units.distance})": stratum.f0,
            "Mean size S": stratum.mean_size,
        }
        for name, stratum in estimate.strata.items()
    ]
    return pd.DataFrame(rows).dropna(axis="columns", how="all")


def abundance_table(
    data: SurveyInputs, estimate: AbundanceEstimate, bootstrap: Bootstrap | None
) -> pd.DataFrame:
    """The layout of the paper's Table 1. Its errors are the bootstrap's, if there was one."""
    strata, labels = estimate.strata, data.identities
    shown = list(strata) if 1 < len(strata) <= MOST_STRATA_ACROSS else []
    rows: list[list[Any]] = []
    if labels and estimate.abundance:
        for title, label, part in (
            ("From {} schools", labels.target, "identified"),
            ("Prorated from {}", labels.unidentified_stock, "from_unidentified_stock"),
            ("Prorated from {}", labels.unidentified_species, "from_unidentified_species"),
        ):
            if label is not None:
                parts = {name: getattr(stratum, part) for name, stratum in strata.items()}
                rows.append([title.format(label), sum(parts.values()), *map(parts.get, shown)])

    values = [headline(estimate), *(headline(strata[name]) for name in shown)]
    errors: list[Estimate] | list[Bootstrap] = values
    if bootstrap:
        errors = [bootstrap] + [
            replace(bootstrap, estimate=headline(strata[name]).value, totals=bootstrap.strata[name])
            for name in shown
        ]
    rows += [
        ["Final estimate", *(each.value for each in values)],
        ["Standard error", *(each.se for each in errors)],
        ["Coefficient of variation", *(each.cv or None for each in errors)],
        ["Upper 95% confidence limit", *(each.upper for each in errors)],
        ["Lower 95% confidence limit", *(each.lower for each in errors)],
    ]
    return pd.DataFrame(rows, columns=[quantity(estimate), "Total", *shown])


def _interval(value: float, errors: Estimate | Bootstrap) -> dict[str, float | None]:
    return {
        "Estimate": value,
        "SE": errors.se,
        "CV": errors.cv if value else None,
        "Lower 95%": errors.lower,
        "Upper 95%": errors.upper,
    }


def strata_table(estimate: AbundanceEstimate) -> pd.DataFrame:
    """Each stratum and the total, as Distance lists them."""
    rows = []
    parts = [(name, headline(stratum)) for name, stratum in estimate.strata.items()]
    for name, found in [*parts, ("All strata", headline(estimate))]:
        freedom = found.degrees_of_freedom if np.isfinite(found.degrees_of_freedom) else None
        rows.append({"Stratum": name, **_interval(found.value, found), "df": freedom})
    return pd.DataFrame(rows[-1:] if len(rows) == 2 else rows)


def interval_table(
    data: SurveyInputs, key: str, estimate: AbundanceEstimate, bootstrap: Bootstrap | None
) -> pd.DataFrame:
    """The total by every method of variance that holds."""
    total = headline(estimate)
    methods: dict[str, Estimate | Bootstrap] = {VARIANCE_NAMES[estimate.variance]: total}
    if estimate.variance == COMPONENTS and (other := data.analyse(key, False, INNES).estimate):
        methods[VARIANCE_NAMES[INNES]] = headline(other)
    if bootstrap:
        methods["Bootstrap"] = bootstrap
    return pd.DataFrame([{"Method": n, **_interval(total.value, e)} for n, e in methods.items()])


def study_table(study: Study) -> pd.DataFrame:
    rows = [
        {
            "Interval": name,
            "Surveys": len(trials.estimate),
            "Actual CV": trials.actual_cv,
            "Median CV reported": np.median(trials.cv),
            "Covers the truth": trials.coverage,
            "Chance error": trials.coverage_se,
        }
        for name, trials in (("Analytic", study.analytic), ("Bootstrap", study.bootstrap))
    ]
    return pd.DataFrame(rows)


def summarise(data: SurveyInputs, found: Findings, bootstrap: Bootstrap | None) -> dict[str, Any]:
    """The results. What the data cannot give is None."""
    estimate = found.estimate
    return {
        "simulated": data.simulated,
        "truncation": data.truncation,
        "detected": found.detected,
        "aic": found.aic,
        "detection_probability": found.probability,
        "detection": {
            name: {
                "detected": fit.detected,
                "probability": fit.probability,
                "probability_se": fit.probability_se,
                **dict(zip(("cvm", "cvm_p_value"), fit.cramer_von_mises(), strict=True)),
            }
            for name, fit in found.curves.items()
        },
        **_estimates(estimate),
        **{
            f"bootstrap_{n}": getattr(bootstrap, n, None)
            for n in ("cv", "lower", "upper", "failed")
        },
        "strata": {
            name: {
                "detected": stratum.detected,
                "mean_size": stratum.mean_size,
                "encounter_rate_cv": stratum.encounter_rate_cv,
                **_estimates(stratum),
            }
            for name, stratum in (estimate.strata if estimate else {}).items()
        },
    }


def _estimates(found: AbundanceEstimate | StratumEstimate | None) -> dict[str, float | None]:
    abundance, density = (found.abundance, found.density) if found else (None, None)
    return {
        "abundance": getattr(abundance, "value", None),
        **{
            f"abundance_{name}": getattr(abundance, name, None) for name in ("cv", "lower", "upper")
        },
        "density": getattr(density, "value", None),
        "density_cv": getattr(density, "cv", None),
    }

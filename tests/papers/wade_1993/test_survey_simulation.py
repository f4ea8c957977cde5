import numpy as np
import pytest

from stenella.methods.transect import Identities, estimate_abundance
from stenella.papers.wade_1993 import survey_simulation as ocean
from stenella.papers.wade_1993.survey_study import recovery_study

pytestmark = pytest.mark.filterwarnings("ignore::stenella.errors.StenellaWarning")


def test_the_chapters_survey_has_the_papers_design():
    table = ocean.chapter_survey()
    used = table[(table["species"] == "eastern spinner") & (table["distance"] <= 5.5)]
    counts = used["Region.Label"].value_counts()
    assert table["Region.Label"].unique().tolist() == ["inshore", "middle", "west", "south"]
    assert (len(used), counts["west"], counts.get("south", 0)) == (236, 4, 0)
    assert table.equals(ocean.chapter_survey())


def test_the_estimator_finds_the_truth_and_covers_it():
    study = recovery_study(surveys=120, bootstrapped=25, seed=7)
    trials = study.analytic
    assert abs(trials.bias) < 3 * trials.bias_se
    assert study.bias_without_proration < -3 * trials.bias_se
    assert np.median(trials.cv) == pytest.approx(trials.actual_cv, rel=0.25)
    for each in (trials, study.bootstrap):
        assert each.coverage > 0.95 - 3 * each.coverage_se


def test_size_as_a_covariate_removes_size_bias():
    generator, found = np.random.default_rng(7), {False: [], True: []}
    for _ in range(40):
        survey = ocean.simulate_survey(generator, size_effect=0.5)
        for size_covariate, estimates in found.items():
            choices = {"size_covariate": size_covariate, "identities": Identities(ocean.EASTERN)}
            estimates.append(estimate_abundance(survey, 5.5, **choices).abundance.value)
    overlap = sum(stratum.eastern * stratum.overlap for stratum in ocean.STRATA)
    identifiable = (ocean.TRUE_ABUNDANCE - overlap * ocean.STOCK_UNKNOWN) * (
        1 - ocean.SPECIES_UNKNOWN
    )
    error = np.std(found[True], ddof=1) / 40**0.5
    assert abs(np.mean(found[True]) - identifiable) < 3 * error
    assert np.mean(found[False]) - identifiable > 3 * error

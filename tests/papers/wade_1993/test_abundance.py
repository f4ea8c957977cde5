import json
import re

import numpy as np
import pandas as pd
import pytest

from stenella.errors import AssumptionWarning, InputError, StenellaWarning
from stenella.methods.transect import bootstrap_abundance
from stenella.papers.wade_1993 import survey_sentences as sentences
from stenella.papers.wade_1993 import survey_tables as tables
from stenella.papers.wade_1993.abundance import ANALYSIS
from stenella.rerun import run_analysis

pytestmark = pytest.mark.filterwarnings("ignore::stenella.errors.StenellaWarning")
UNITS = {"distance_unit": "m", "length_unit": "km", "area_unit": "km2"}


def load(**parameters):
    return ANALYSIS.load(ANALYSIS.settle(parameters))


def results_of(**parameters):
    data = load(**parameters)
    return tables.summarise(data, data.analyse("half-normal", False), None)


def saved_results(out):
    return json.loads((out / "results.json").read_text(encoding="utf-8"))["results"]


@pytest.fixture
def flat():
    return ANALYSIS.examples()["example"].tables["sightings"]


@pytest.fixture(scope="module")
def minke_run(outside, tmp_path_factory):
    out = tmp_path_factory.mktemp("minke") / "out"
    units = {"distance_unit": "nmi", "length_unit": "nmi", "area_unit": "nmi2"}
    run_analysis(
        "abundance", {"sightings": outside / "minke-survey.csv", "truncation": 1.5, **units}, out
    )
    return out


def test_the_minke_file_gives_the_answer_of_distance(minke_run):
    results = saved_results(minke_run)
    assert f"{results['abundance']:,.0f} {results['abundance_cv']:.3f}" == "36,210 0.331"
    assert round(results["strata"]["North"]["abundance"]) == 28_341
    assert results["detected"] == 88


def test_nothing_of_the_papers_survey_is_in_a_users_report(minke_run, report_text):
    text = report_text(minke_run)
    assert "36,210" in text
    assert not re.findall(
        r"(?i)spinner|dolphin|simulated|pacific|inshore|632,700|5\.5 km|Table 1", text
    )


def test_backcalc_takes_the_results_of_a_run(flat, tmp_path):
    survey = {"sightings": flat, "truncation": 450, "bootstrap": 0, **UNITS}
    run_analysis("abundance", survey, tmp_path / "survey")
    found = saved_results(tmp_path / "survey")
    kills = pd.DataFrame({"year": range(2000, 2010), "kill": 300})
    given = {"kills": kills, "abundance": tmp_path / "survey" / "results.json", "r_max": 0}
    run_analysis("backcalc", given, tmp_path / "history")
    history = saved_results(tmp_path / "history")
    assert history["historical_abundance"] == pytest.approx(found["abundance"] + 3000)
    # With no growth and exact kills, the survey's CV passes straight through N / (N + kills).
    expected_cv = found["abundance_cv"] * (1 - history["relative_size"])
    assert history["relative_size_cv"] == pytest.approx(expected_cv, rel=0.15)


def test_distances_alone_give_the_detection_function(outside, tmp_path):
    dolphins = pd.read_csv(outside / "etp-dolphin-sightings.csv").query("search_method != 3")
    dolphins.to_csv(path := tmp_path / "dolphins.csv", index=False)
    run_analysis("abundance", {"sightings": path, "truncation": 5}, tmp_path / "out")
    results = saved_results(tmp_path / "out")
    models = pd.read_csv(tmp_path / "out" / "tables" / "models.csv", index_col="Model")
    assert f"{results['aic']:.2f} {results['detection_probability']:.3f}" == "2920.80 0.564"
    assert f"{models.loc['hazard-rate with size', 'AIC']:.2f}" == "2904.31"
    assert (results["detected"], results["abundance"], results["bootstrap_cv"]) == (961, None, None)


def test_table_1_adds_up_both_ways():
    data = load()
    found = data.analyse("hazard-rate", False)
    bootstrap = bootstrap_abundance(found.estimate, 200, seed=1)
    table = tables.abundance_table(data, found.estimate, bootstrap).set_index("Abundance")
    assert list(found.curves) == ["inshore", "middle + west"]
    assert table.iloc[:3].sum().to_numpy() == pytest.approx(table.loc["Final estimate"].to_numpy())
    assert table.iloc[:4, 1:].sum(axis=1).to_numpy() == pytest.approx(table["Total"][:4].to_numpy())
    assert table.loc["Standard error", "west"] == bootstrap.strata["west"].std(ddof=1)
    assert bootstrap.cv == pytest.approx(found.estimate.abundance.cv, rel=0.2)


def test_a_users_detection_is_pooled_and_untruncated_unless_they_say(flat):
    with pytest.warns(AssumptionWarning, match="the largest distance"):
        results = results_of(sightings=flat, **UNITS)
    assert list(results["detection"]) == ["All strata"]
    assert results["detected"] == flat["distance"].count()
    assert list(results_of(sightings=flat, detection_by="stratum", **UNITS)["detection"]) == [
        "Coast",
        "Shelf",
    ]
    assert list(results_of(detection_by="pooled")["detection"]) == ["All strata"]


def test_truncation_may_be_a_share_to_drop(flat):
    kept = results_of(sightings=flat, truncation="10%", **UNITS)["detected"]
    assert kept == pytest.approx(0.9 * flat["distance"].count(), abs=1.5)


def test_a_unit_in_a_header_is_a_stated_unit(flat):
    labelled = flat.rename(
        columns={"distance": "Distance (m)", "Effort": "effort_km", "Area": "Area (km²)"}
    )
    assert results_of(sightings=labelled) == results_of(sightings=flat, **UNITS)
    with pytest.raises(InputError, match="the header says m, but distance_unit is km"):
        load(sightings=labelled, distance_unit="km")


def test_without_sizes_schools_are_counted_and_it_is_said(flat):
    with pytest.warns(AssumptionWarning, match="each counts as one animal"):
        schools = results_of(sightings=flat.drop(columns="size"), **UNITS)["strata"]["Coast"]
    animals = results_of(sightings=flat, **UNITS)["strata"]["Coast"]
    assert schools["abundance"] * animals["mean_size"] == pytest.approx(animals["abundance"])


def test_without_areas_there_is_density_alone(flat):
    found = results_of(sightings=flat.drop(columns="Area"), distance_unit="m", length_unit="km")
    whole = results_of(sightings=flat, **UNITS)
    assert found["abundance"] is None
    assert found["strata"]["Coast"]["density"] == pytest.approx(whole["strata"]["Coast"]["density"])


def test_several_species_without_a_target_warn(flat):
    with pytest.warns(StenellaWarning, match="all are counted together"):
        load(sightings=flat.assign(species=np.resize(["a", "b"], len(flat))), **UNITS)


def test_a_poor_fit_warns_and_the_better_model_is_named():
    data = load(sightings=pd.DataFrame({"distance": np.append(np.linspace(0, 2, 300), 3.9)}))
    with pytest.warns(StenellaWarning, match="fits 'All strata' poorly"):
        tables.detection_table(data.analyse("half-normal", False))
    verdict = sentences.best_model(tables.rival_models(data), ("half-normal", False))
    assert "The hazard-rate is lower in AIC" in verdict


@pytest.mark.parametrize(
    ("parameters", "message"),
    [
        ({"length_unit": None, "area_unit": None}, "never guessed. Give length_unit, area_unit"),
        ({"area_unit": "km"}, "Did you mean 'km2'"),
        ({"detection_by": ["Coast", "Shelf"]}, "list of lists"),
        ({"detection_by": "[[Coast, Shlef]]"}, "Did you mean 'Shelf'"),
        ({"unidentified_species": "x"}, "needs target"),
        ({"target": "porpoise"}, "no column 'species'"),
        ({"truncation": "80%"}, "at most 50"),
        ({"bootstrap": 1}, "number of replicates"),
    ],
)
def test_bad_parameters_are_named(flat, parameters, message):
    with pytest.raises(InputError, match=message):
        results_of(sightings=flat, **UNITS | parameters)


@pytest.mark.parametrize("header", ["Effort (n.m.)", "Effort (n. miles)", "Effort (n.mi)"])
def test_nautical_miles_in_a_header_are_not_metres(flat, header):
    sightings = flat.rename(columns={"Effort": header})
    data = load(sightings=sightings, distance_unit="m", area_unit="km2")
    assert data.survey.units.length == "nmi"


@pytest.mark.parametrize(
    ("column", "unit"), [("distance", "ft"), ("Effort", "miles"), ("Effort", "ha"), ("Area", "m2")]
)
def test_a_header_in_another_unit_is_refused(flat, column, unit):
    with pytest.raises(InputError, match=f"the header says {unit}. Convert"):
        load(sightings=flat.rename(columns={column: f"{column} ({unit})"}), **UNITS)


def test_radial_distances_are_not_taken_as_perpendicular(flat):
    with pytest.raises(InputError, match="sine of the sighting angle"):
        load(sightings=flat.rename(columns={"distance": "Radial distance"}), **UNITS)


def test_a_unit_that_inflates_the_estimate_a_thousandfold_is_questioned(flat):
    with pytest.warns(StenellaWarning, match="Check the units of distance and length"):
        results_of(sightings=flat, **UNITS | {"length_unit": "m"})
    with pytest.warns(StenellaWarning, match="Check the units of distance and length"):
        results_of(sightings=flat.assign(distance=flat["distance"] / 1000), **UNITS)


def test_distances_alone_state_their_f0(flat):
    data = load(sightings=flat[["distance"]].dropna(), distance_unit="m")
    found = data.analyse("half-normal", False)
    f0 = 1 / (found.probability * data.truncation)
    assert f"**{f0:.3g}** per m." in sentences.detection_alone(data, found, str)

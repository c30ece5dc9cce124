import json
from dataclasses import asdict
from statistics import NormalDist

import numpy as np
import pytest

from rslkit import InputError, Study, propagate
from rslkit.checks import review
from rslkit.files import to_json
from rslkit.regularization import Spectrum, compare, regularize
from rslkit.soil.variation import Variation, realise
from rslkit.study.monte_carlo import draw
from rslkit.study.motions import PERIODS
from tests.batch.sites import layers, make_study, write


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return make_study(tmp_path_factory.mktemp("incertezza"))


def study_of(folder, more=None, **given):
    return Study(folder, {"uncertainty": {"vs_sigma": 0.15, "realisations": 12, **given}, **(more or {})})


def levels(study):
    return {finding.code: finding.level for finding in review(study, "uncertainty")}


def test_zero_variance_gives_the_deterministic_result(folder):
    study = study_of(folder, vs_sigma=0, realisations=5)
    found, surface = study.profiles[0].uncertainty("SLV"), Study(folder).profiles[0].surface("SLV")
    for level in (16, 50, 84):
        np.testing.assert_array_equal(found.spectrum(level).values, surface.mean.values)
    for key, value in {"fa": surface.icms.fa, "0.4-0.8": surface.bands[0.4, 0.8], "tc": surface.regularized.tc}.items():
        assert found.spreads[key].percentiles == (value, value, value)
    assert found.categories == {"E": 1.0}
    assert found.leading == ()
    assert levels(study)["nothing_varies"] == "warning"


def test_the_number_of_workers_changes_nothing(folder):
    profile = study_of(folder, thickness_sigma=0.2, curve_sigma=0.3, realisations=6).profiles[0]
    experiment, nominal = profile.uncertainty("SLV").experiment, profile.surface("SLV").propagation.spectra
    one, three = (draw(experiment, nominal, workers) for workers in (1, 3))
    np.testing.assert_array_equal(one.spectra, three.spectra)
    np.testing.assert_equal(one.effects, three.effects)


def test_percentiles_match_a_loop_over_the_public_functions(folder):
    study = study_of(folder, bedrock_sigma=0.2, seed=7)
    profile, records = study.profiles[0], study.motion_set("SLV").records
    means = []
    for index in range(12):
        soil = realise(profile.soil, Variation(vs_sigma=0.15, bedrock_sigma=0.2), 7, index)
        responses = propagate(soil, records, strain_ratio=0.6)
        means.append(np.mean([one.surface.spectrum(PERIODS) for one in responses], axis=0))
    found, ag = profile.uncertainty("SLV"), study.limit_states["SLV"].hazard.ag
    assert found.spectrum(84).values == pytest.approx(np.percentile(means, 84, axis=0))
    corners = [regularize(Spectrum(PERIODS, mean), ag).tc for mean in means]
    assert found.spreads["tc"].percentiles == pytest.approx(np.percentile(corners, [16, 50, 84]))


def test_one_layer_has_the_lognormal_vs_eq_and_category_odds(folder):
    write(folder / "uno.csv", layers((20, 330)))
    count, more = (
        300,
        {"profiles[0].layers": "uno.csv", "analysis.method": "linear", "motions.SLV": "../segnali/s1.csv"},
    )
    found = study_of(folder, more, realisations=count).profiles[0].uncertainty("SLV")
    model = NormalDist(np.log(330), 0.15)
    expected = [model.inv_cdf(level) for level in (0.16, 0.5, 0.84)]
    assert np.log(found.spreads["vs_eq"].percentiles) == pytest.approx(expected, abs=3 * 1.51 * 0.15 / np.sqrt(count))
    odds = 1 - model.cdf(np.log(360))
    assert found.categories == pytest.approx({"B": odds, "E": 1 - odds}, abs=3 * np.sqrt(odds * (1 - odds) / count))


@pytest.mark.parametrize(("large", "small"), [("vs", "bedrock"), ("bedrock", "vs")])
def test_the_input_that_varies_most_leads(folder, large, small):
    given = {f"{large}_sigma": 0.25, f"{small}_sigma": 0.02}
    assert study_of(folder, **given).profiles[0].uncertainty("SLV").leading == (large,)


def test_the_effect_of_damping_is_that_of_a_one_at_a_time_loop(folder):
    study = study_of(folder, {"motions.SLV": "../segnali/s1.csv"}, damping_sigma=0.3)
    profile, records = study.profiles[0], study.motion_set("SLV").records
    soils = [profile.soil, *(realise(profile.soil, Variation(damping_sigma=0.3), 0, index) for index in range(12))]
    base, *varied = (np.log(propagate(soil, records, strain_ratio=0.6)[0].surface.pga) for soil in soils)
    effect = profile.uncertainty("SLV").results()["effects"]["damping"]["pga"]
    assert effect == pytest.approx(np.sqrt(np.mean((np.array(varied) - base) ** 2)))


def test_design_stays_deterministic_by_default(folder):
    plain, study = Study(folder).results()["profiles"][0], study_of(folder)
    uncertain = json.loads(to_json(study.results()))["profiles"][0]
    assert uncertain["limit_states"] == json.loads(to_json(plain))["limit_states"]
    assert (plain["uncertainty"], list(uncertain["uncertainty"])) == ({}, ["SLV"])
    assert "design_percentile" not in levels(study)


def test_a_chosen_percentile_reaches_design_comparison_and_kh(folder):
    study = study_of(folder, design_percentile="84")
    profile, ag = study.profiles[0], study.limit_states["SLV"].hazard.ag
    adopted, surface = profile.uncertainty("SLV").spectrum(84), profile.surface("SLV")
    level = regularize(adopted, ag)
    results = study.results()["profiles"][0]["limit_states"]["SLV"]
    assert (results["percentile"], results["design"]["amax"]) == (84, pytest.approx(1.2 * level.amax))
    assert level.plateau > Study(folder).profiles[0].surface("SLV").regularized.plateau
    assert study.designs[0].actions["SLV"].horizontal.plateau == pytest.approx(1.2 * level.plateau)
    assert asdict(surface.comparison) == asdict(compare(level.spectrum, surface.code, *surface.periods))
    assert study.acceleration("SLV", "pga").amax == pytest.approx(1.2 * adopted.pga)
    assert study.acceleration("SLV", "anchor").amax == pytest.approx(1.2 * level.amax)
    assert {"design_percentile": "info", "few_realisations": "warning"}.items() <= levels(study).items()


def test_a_design_percentile_below_the_deterministic_design_is_flagged(folder):
    measured = Study(folder).profiles[0].surface("SLV").design.spectrum(PERIODS)
    lower, flagged = [], []
    for sigma, percentile in ((0.4, 50), (0.05, 84)):
        study = study_of(folder, vs_sigma=sigma, design_percentile=percentile, realisations=5)
        lower.append((study.profiles[0].surface("SLV").design.spectrum(PERIODS) < 0.95 * measured).any())
        flagged.append("percentile_below_deterministic" in levels(study))
    assert flagged == lower == [True, False]


def test_a_percentile_takes_in_every_limit_state(folder):
    both = {"analysis.limit_states": ["SLD", "SLV"], "motions.SLD": "../segnali"}
    assert list(study_of(folder, both, realisations=5).profiles[0].uncertainties) == ["SLV"]
    assert list(study_of(folder, both, realisations=5, design_percentile=84).profiles[0].uncertainties) == [
        "SLD",
        "SLV",
    ]
    with pytest.raises(InputError, match="vale per tutti gli stati limite"):
        study_of(folder, both, design_percentile=84, limit_states="SLV").results()


def test_realisations_that_do_not_converge_are_kept_and_counted(folder):
    study = study_of(folder, {"analysis.max_iterations": 1}, realisations=5)
    found = study.profiles[0].uncertainty("SLV")
    assert (found.not_converged, found.spreads["pga"].count) == (5, 5)
    assert levels(study)["realisations_unreliable"] == "warning"
    for_design = study_of(folder, {"analysis.max_iterations": 1}, realisations=5, design_percentile=84)
    assert any(finding.preliminary for finding in review(for_design, "uncertainty"))


def test_realisations_past_one_percent_are_counted(folder):
    write(folder / "molle.csv", layers((3, 400), (1, 35), (5, 400)))
    study = study_of(folder, {"profiles[0].layers": "molle.csv"}, vs_sigma=0.4, realisations=8)
    found, records = study.profiles[0].uncertainty("SLV"), study.motion_set("SLV").records
    runs = [propagate(found.experiment.profile(index), records, strain_ratio=0.6) for index in range(8)]
    assert 0 < found.overstrained == sum(any(one.max_strain.max() > 0.01 for one in run) for run in runs)


def test_spectra_that_cannot_be_regularised_are_counted(folder):
    more = {"analysis.regularization": "peak", "profiles[0].corners.SLV.tb": 0.3}  # some realisations have a lower TC
    study = study_of(folder, more, vs_sigma=0.3)
    found = study.profiles[0].uncertainty("SLV")
    assert 0 < found.not_regularized == 12 - found.results()["regularized"]["tc"]["count"] < 12
    assert levels(study)["realisations_not_regularized"] == "warning"


def test_a_study_with_no_site_response_says_so(folder):
    assert levels(study_of(folder, {"analysis.method": "simplified"})) == {"uncertainty_not_run": "info"}
    assert levels(study_of(folder, {"profiles": None})) == {"uncertainty_not_run": "info"}


@pytest.mark.parametrize(
    ("given", "more", "words"),
    [
        ({"vs_sigma": 15}, {}, "uncertainty.vs_sigma.*al più 1"),
        ({"realisations": 10**6}, {}, "al più 5000"),
        ({"design_percentile": 90}, {}, "50 o 84"),
        ({"limit_states": "SLC"}, {}, "SLC non è fra gli stati limite analizzati"),
        ({"bedrock_sigma": 0.1, "bedrock_range": [15, 25]}, {}, "non entrambi"),
        ({"site_class": "C"}, {}, "USGS C"),
        ({"design_percentile": 84}, {"analysis.method": "simplified"}, "non ha percentili"),
        ({"design_percentile": 84}, {"profiles": None}, "richiede un profilo"),
        ({"bedrock_range": [15, 25]}, {"profiles[1].layers": "strati.csv"}, "un solo profilo"),
    ],
)
def test_bad_settings_are_refused(folder, given, more, words):
    with pytest.raises(InputError, match=words):
        study_of(folder, more, **given).results()

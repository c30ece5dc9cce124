"""A whole study: its numbers from first principles, and the valid studies that are hard to calculate."""

import shutil
from pathlib import Path

import numpy as np
import pytest

from rslkit import InputError, Study
from rslkit.files import to_json
from tests.checks.studies import (
    IMPORTED,
    LIBRARY,
    PROPAGATED,
    SET,
    Case,
    layers,
    record_set,
    signals,
    table,
)

ONE_RECORD = record_set(1)
VERY_SOFT = layers((40, 90), (60, 150), 800, curve="Vucetic & Dobry (1991) PI 15")
SIMULATED = {"analysis.method": "equivalent_linear", "motions.count": 1}
ELASTIC = {
    "strati.csv": table(
        [
            {"thickness_m": 20, "vs_m_s": 200, "unit_weight_kn_m3": 18, "damping_pct": 0},
            {"thickness_m": "", "vs_m_s": 1000, "unit_weight_kn_m3": 22, "damping_pct": 0},
        ]
    )
}


def slv(study):
    return study.results()["profiles"][0]["limit_states"]["SLV"]


def closed_form_pga(record, depth, motion):
    """One elastic layer on elastic rock, over the outcropping rock's motion."""
    size = 8 * record.npts
    k = 2 * np.pi * np.fft.rfftfreq(size, record.dt) / 200
    surface = 1 / (np.cos(20 * k) + 1j * (18 * 200) / (22 * 1000) * np.sin(20 * k))
    transfer = surface * (np.cos(k * depth) if motion == "within" else np.exp(1j * k * depth))
    return np.abs(np.fft.irfft(transfer * np.fft.rfft(record.acceleration, size))).max()


@pytest.mark.parametrize("motion", ["outcrop", "within"])
def test_the_motion_at_the_reference_depth_matches_the_closed_form(motion, tmp_path):
    at_depth = {"profiles[0].reference_depth": 8, "analysis.output_motion": motion, "site.topography": "T2"}
    study = Case(PROPAGATED | at_depth, record_set(1, scale=0.4) | ELASTIC).study(tmp_path)
    record = signals()[0].scaled(0.4)
    assert slv(study)["pga"] == pytest.approx(closed_form_pga(record, 8, motion), rel=2e-3)
    assert study.surface_acceleration >= 1.2 * closed_form_pga(record, 0, motion) * (1 - 2e-3)


@pytest.mark.parametrize("method", ["ord55", "ord55_amax", "peak"])
def test_topography_counts_once(method, tmp_path):
    overrides = PROPAGATED | {"analysis.regularization": method}
    level = Case(overrides, ONE_RECORD).study(tmp_path)
    hill = Study(tmp_path, overrides | {"site.topography": "T4", "site.height_ratio": 0.5})  # ST = 1.2
    flat, raised = slv(level), slv(hill)
    assert {**raised, "design": None} == {**flat, "design": None}
    assert raised["design"] == pytest.approx(flat["design"] | {key: 1.2 * flat["design"][key] for key in ("amax", "s")})
    for rule in ("anchor", "pga", "larger"):
        assert hill.acceleration("SLV", rule).amax == pytest.approx(1.2 * level.acceleration("SLV", rule).amax)


def test_results_are_the_same_bytes_cold_warm_and_moved_and_follow_an_edit(tmp_path, monkeypatch):
    monkeypatch.setenv("RSLKIT_CACHE", str(tmp_path / "cache"))
    cold = to_json(Case(PROPAGATED, ONE_RECORD).study(tmp_path / "a").results())
    monkeypatch.chdir(shutil.move(tmp_path / "a", tmp_path / "città nuova"))
    assert to_json(Study(".", PROPAGATED).results()) == cold
    for file, old, new in (("strati.csv", "250", "260"), ("gruppo/index.csv", "A,1", "A,2")):
        before = slv(Study(".", PROPAGATED))["pga"]
        Path(file).write_text(Path(file).read_text(encoding="utf-8").replace(old, new), encoding="utf-8")
        assert slv(Study(".", PROPAGATED))["pga"] != before


def test_sardinia_is_far_from_any_source_zone_and_still_gets_its_motions(tmp_path):
    cagliari = {"site.latitude": 39.22, "site.longitude": 9.11, "site.comune": None, "disaggregation": None}
    study = Case(SIMULATED | cagliari).study(tmp_path)
    assert study.scenarios["SLV"].distance > 300
    assert slv(study)["converged"]


def test_a_spectrum_that_the_method_cannot_represent_is_enveloped(tmp_path):
    study = Case(PROPAGATED, VERY_SOFT).study(tmp_path)
    surface = study.profiles[0].surface("SLV")
    with pytest.raises(InputError):
        study.profiles[0].regularize("SLV", surface.mean)
    ratios = surface.regularized.spectrum(surface.mean.periods) / surface.mean.values
    assert slv(study)["enveloped"]
    assert ratios.min() == pytest.approx(1)


def test_soft_ground_that_damps_the_shaking_does_not_exclude_liquefaction(tmp_path):
    study = Case(PROPAGATED, VERY_SOFT).study(tmp_path)
    assert study.surface_acceleration < 0.1 < study.limit_states["SLV"].hazard.ag
    assert study.liquefaction[0] is None
    weak = {"site.hazard.SLV": {"ag": 0.05, "f0": 2.5, "tc_star": 0.3}, "site.soil_category": "C"}  # amax = 0.075
    assert Study(tmp_path, weak).liquefaction[0] is True


@pytest.mark.parametrize(
    ("overrides", "says"),
    [
        (LIBRARY | {"motions.classes": "B"}, "«motions.library»"),
        (SET | {"motions.tolerance": [1, 0.3]}, "«motions.tolerance»"),
        (SIMULATED | {"disaggregation.magnitude": 9}, "«disaggregation»"),
        (SIMULATED | {"profiles[0].reference_depth": 200}, "«profiles[0].reference_depth»"),
        (SIMULATED | {"analysis.regularization": "peak", "profiles[0].corners.SLV.tc": 3}, "corners.SLV»"),
        ({"profiles[0].input_spectra.SLV": "spettro.csv"}, "«spectra» no"),
        ({"profiles[1]": {"layers": "strati.csv", "name": "Profilo 1"}}, "due profili"),
        ({"slope": {"section": "sezione.toml", "profile": "Nord"}}, "Scegliere fra: Profilo 1"),
    ],
)
def test_a_refusal_names_the_project_file_and_the_key(overrides, says, tmp_path):
    with pytest.raises(InputError) as refused:
        Case(overrides).study(tmp_path).results()
    assert refused.value.file == "project.toml"
    assert says in str(refused.value)


@pytest.mark.parametrize(
    ("key", "value"),
    [
        ("site.height_ratio", 0.5),
        ("motions.SLD", "assente"),
        ("motions.exclude", "r0.csv"),
        ("profiles[0].program", "Strata"),
        ("profiles[0].spectra.SLO", "spettro.csv"),
        ("profiles[0].corners.SLC", {"tb": 0.1}),
        ("report.spectrum_states", "SLO"),
    ],
)
def test_a_key_without_effect_is_noted(key, value, tmp_path):
    def notes(study):
        return [one.message for one in study.findings if one.code == "key_without_effect"]

    [note] = notes(Case({key: value}).study(tmp_path))
    assert f"«{key}»" in note
    assert notes(Study(tmp_path)) == []


def test_a_slope_takes_a_profile_by_its_default_name(tmp_path):
    study = Case({"slope": {"section": "sezione.toml", "profile": "Profilo 1"}}).study(tmp_path)
    assert study.acceleration("SLV", profile=study.settings.slope.profile) == study.acceleration("SLV") is not None


@pytest.mark.parametrize("typed", ["SLD,SLV", "[SLD, SLV]", ("sld", "slv")])
def test_limit_states_as_a_shell_leaves_them(typed, tmp_path):
    assert Case({"analysis.limit_states": typed}).study(tmp_path).analysed == ("SLD", "SLV")


def test_a_spectrum_may_be_named_by_a_path(tmp_path):
    by_text = slv(Case(IMPORTED).study(tmp_path))
    assert slv(Study(tmp_path, IMPORTED | {"profiles[0].spectra": {"SLV": Path("spettro.csv")}})) == by_text


def test_sites_in_one_comune_have_different_names_and_are_opened_once(tmp_path):
    first, second = Case({"sites": [{"topography": "T1"}, {"topography": "T2"}]}).study(tmp_path).sites
    assert (first.name, second.name) == ("Fermo, sito 1", "Fermo, sito 2")
    assert second.sites[0] is first


def test_the_inputs_have_an_index_by_any_of_its_names_and_no_folder(tmp_path):
    Case(SET, ONE_RECORD).study(tmp_path)
    (tmp_path / "gruppo" / "index.csv").rename(tmp_path / "gruppo" / "Indice.txt")
    assert "gruppo/Indice.txt" in Study(tmp_path, SET).inputs
    with pytest.raises(InputError, match="è una cartella"):
        _ = Study(tmp_path, {"report.logo": "gruppo"}).inputs

"""Each panel's own edits. What it shows is compared with a Study of the saved files, as the report makes one."""

import pytest

from rslkit.project.blank import start_study
from rslkit.project.creation import create_study
from rslkit.readers.table import Stored
from rslkit.study import Study
from rslkit.units import italian
from tests.readers.records.files import zipped
from tests.widgets.studies import MATRIX, control, enter, has_class, made_up_records, opened, press, settled, text_of

SECTION = """\
# Sezione di prova
method = "bishop"
circles = [[30, 50, 25]]
water_table = [[20, 20], [70, 20]]

[[layers]]
top = [[20, 25], [30, 25], [50, 35], [70, 35]]
unit_weight = 20
cohesion = 3  # dal taglio diretto
friction_angle = 19.6
"""


def saved(panel):
    assert not press(panel, panel.save).session.unsaved, panel.message.value
    return Study(panel.draft.file)


def test_hazard_of_a_new_study_matches_the_fermo_report(tmp_path):
    panel = opened(start_study(tmp_path), "hazard")
    assert "Fermo" not in text_of(panel.results["findings"])
    enter(panel, "site-comune", "Fermo")
    assert "centro del territorio comunale" in text_of(panel.results["findings"])
    assert Study(panel.draft.project()).hazard.place.comune == "Fermo"
    enter(panel, "site-latitude", "13,67691")
    assert has_class(control(panel, "site-latitude").widget, "bad")
    assert "Non salvato" in press(panel, panel.save).message.value
    typed = {"latitude": "43,12245", "longitude": "13.67691", "datum": "ED50", "soil_category": "C"}
    for key, value in typed.items():
        control(panel, f"site-{key}").inputs[0].value = value
    enter(panel, "structure-use_class", "III, rilevante")
    assert "SLV 10 712 0,210 2,461 0,332" in text_of(panel.results["states"])
    assert saved(panel).category == "C"


def test_the_site_is_chosen_among_several(tmp_path):
    panel = opened(create_study(tmp_path, "ss78"), "hazard")
    panel.site.input.index = 1
    assert control(panel, "site-comune").inputs[0].value == "Amandola"
    sites = saved(enter(panel, "site-soil_category", "C")).sites
    assert [site.category for site in sites] == ["B", "C"]


def test_a_pasted_disaggregation_gives_the_scenario(study):
    panel = enter(opened(study, "disaggregation"), "disaggregation-SLV", "non è una tabella")
    assert has_class(control(panel, "disaggregation-SLV").widget, "bad")
    enter(panel, "disaggregation-SLV", MATRIX)
    assert "M = 5,18, R = 9,66 km" in text_of(panel.results["verdict"])
    assert saved(panel).scenarios["SLV"].source == "matrix"


def test_records_are_taken_out_and_kept_in(study):
    panel = enter(opened(study, "disaggregation"), "motions-tolerance", "12,5")
    files = [row[0] for row in panel.records.sheet.content["rows"]]
    panel.records.sheet.handle("edit", 0, 6, "mai")
    found = saved(settled(panel))
    assert {one.info.file for one in found.motion_set("SLV").records} == set(files[1:])
    assert found.settings.motions.tolerance == (0.125, 0.3)
    assert f"dal {italian(100 * found.motion_set('SLV').fit.ratio_min, 1)} al" in text_of(panel.results["verdict"])
    panel.records.sheet.handle("edit", 3, 6, "sempre")
    given = saved(settled(panel)).settings.motions
    assert (given.keep, given.exclude) == ((files[0],), ())


def test_uploads_never_replace_a_file_and_are_read_first(study):
    panel, library = opened(study, "disaggregation"), study.parent / "segnali"
    before = {file.name: file.read_bytes() for file in library.iterdir()}
    *_, new, _ = made_up_records(5)
    for file, cause in ((Stored(new.data, "r0.csv"), "c'è già"), (Stored(b"%PDF-1.7", "nota.pdf"), "nota.pdf")):
        panel.upload.receive([file])
        assert cause in text_of(settled(panel).message)
    assert {file.name: file.read_bytes() for file in library.iterdir()} == before
    panel.upload.receive([Stored(zipped({new.name: new.data}), "altri.zip")])
    assert len(settled(panel).records.sheet.content["rows"]) == 5
    panel.upload_set.receive([new])
    assert saved(settled(panel)).motion_set("SLV").source == "set"


def test_a_changed_velocity_is_really_propagated(study):
    panel = opened(study, "propagation")
    before = {name: panel.results[name].value for name in ("column", "spectrum", "transfer", "depth")}
    panel.layers.slider.move(300)
    enter(panel, "profiles-reference_depth", "2,5")
    assert all(panel.results[name].value not in (old, "") for name, old in before.items())
    [profile] = saved(panel).profiles
    assert (profile.soil.layers[0].vs, profile.settings.reference_depth) == (300, 2.5)
    assert f"PGA media {italian(profile.surface('SLV').mean.pga, 3)} g" in text_of(panel.results["summary"])


def test_corners_are_free_in_one_method_only(study):
    panel = enter(opened(study, "regularization"), "analysis-regularization", "Sul picco, con TB e TC liberi")
    enter(enter(panel, "profiles-tc", "0,45"), "profiles-tb", "0,11")
    assert "0,110 0,450" in text_of(panel.results["parameters"])
    assert saved(panel).profiles[0].surface("SLV").regularized.tc == 0.45
    enter(panel, "analysis-regularization", "Ordinanza 55, con TD da ag")
    assert saved(panel).settings.profiles[0].corners == {}


def test_uncertainty_needs_the_authors_sigma(study):
    panel = enter(opened(study, "uncertainty"), "uncertainty", True)
    assert "manca" in control(panel, "uncertainty-vs_sigma").cause.value
    enter(enter(panel, "uncertainty-realisations", "5"), "uncertainty-vs_sigma", "0,2")
    percentiles = saved(panel).profiles[0].uncertainty("SLV").spreads["pga"].percentiles
    assert " ".join(italian(value, 3) for value in percentiles) in text_of(panel.results["percentiles"])
    assert saved(enter(panel, "uncertainty", False)).settings.uncertainty is None


@pytest.fixture
def slope(study):
    (study.parent / "sezione.toml").write_text(SECTION, encoding="utf-8")
    study.write_text(
        f'{study.read_text(encoding="utf-8")}method = "simplified"\n[slope]\nsection = "sezione.toml"\n',
        encoding="utf-8",
    )
    return opened(study, "slope")


def test_strength_water_and_kh_act_on_the_slope_and_are_saved(slope):
    factors = [slope.session.study().slope.cases[1].fs]
    for edit in (
        lambda: slope.soils.sheet.handle("edit", 0, 3, "1,5"),
        lambda: slope.water.slider.move(10),
        lambda: enter(slope, "kh", "0,2"),
    ):
        edit()
        factors.append(settled(slope).session.study().slope.cases[-1].fs)
    assert factors == sorted(set(factors), reverse=True)
    assert f"Fs = {italian(factors[-1], 3)}" in text_of(slope.results["factor"])
    assert [(case.name, case.kh) for case in saved(slope).slope.cases] == [("Statica", 0), ("Sismica", 0.2)]
    assert Study(slope.draft.file).slope.cases[1].fs == factors[-1]
    assert "cohesion = 1.5  # dal taglio diretto" in (slope.draft.folder / "sezione.toml").read_text(encoding="utf-8")
    assert not list(slope.draft.folder.glob(".*"))


def test_a_bad_strength_is_marked_and_not_saved(slope):
    slope.soils.sheet.handle("edit", 0, 4, "95")
    assert (settled(slope).soils.sheet.fault, "al più 60" in text_of(slope.soils.cause)) == ([0, 4], True)
    slope.soils.sheet.handle("paste", 0, 3, "0\t0\n")
    assert "non ha resistenza" in text_of(settled(slope).soils.cause)
    assert "Non salvato" in press(slope, slope.save).message.value

import re

import numpy as np
import pytest

from rslkit import read_record
from rslkit.files import shipped, write_atomically
from rslkit.readers.spectrum import read_spectrum
from rslkit.readers.table import Stored
from rslkit.report.exports import exports
from rslkit.study import Study
from tests.checks.studies import IMPORTED, PROPAGATED, Case, hazard, layers, record_set, signals
from tests.reference import printed


def columns(content):
    return np.loadtxt(content.decode("ascii").splitlines(), skiprows=1).T


def guide(exported):
    return " ".join(exported.files["LEGGIMI.txt"].decode("utf-8-sig").split())


def test_the_elastic_spectrum_reads_back_as_the_sarnano_report_prints_it():
    content = exports(Study(shipped("examples") / "sarnano")).files["spettri/SLV_orizzontale_elastico.txt"]
    rows = printed("sarnano", "spectrum_45pt_SLV")
    periods, expected = np.array([(row["T_s"], row["Se_g"]) for row in rows], float).T
    assert read_spectrum(Stored(content, "spettro.txt"))(periods) == pytest.approx(expected, abs=0.0015)


def test_topography_is_once_in_the_design_spectra_and_not_in_the_mean(tmp_path):
    level = exports(Case(IMPORTED).study(tmp_path))
    ridge = exports(Case(IMPORTED | {"site.topography": "T4"}).study(tmp_path))
    for name, factor in (
        ("orizzontale_elastico", 1.4),
        ("verticale_elastico", 1.4),
        ("spostamento", 1.4),
        ("medio", 1),
    ):
        flat, steep = (columns(one.files[f"spettri/SLV_{name}.txt"])[1] for one in (level, ridge))
        assert steep == pytest.approx(factor * flat, abs=2e-6)
    assert "NON è compresa: per il progetto moltiplicare per ST = 1,4. spettri/SLV_medio.txt" in guide(ridge)


def test_only_a_behaviour_factor_gives_a_reduced_spectrum(tmp_path):
    exported = exports(Case({"structure.q": 3, "analysis.limit_states": None}).study(tmp_path))
    reduced = [name for name in exported.files if "progetto" in name]
    assert reduced == ["spettri/SLV_orizzontale_progetto.txt", "spettri/SLC_orizzontale_progetto.txt"]
    design, elastic = (
        columns(exported.files[f"spettri/SLV_orizzontale_{kind}.txt"])[1] for kind in ("progetto", "elastico")
    )
    assert (design[0], design[30], design[-1]) == pytest.approx(
        (elastic[0], elastic.max() / 3, 0.2 * hazard().ag), abs=1e-4
    )
    assert f"{reduced[0]} q = 3" in guide(exported)


def test_the_displacement_spectrum_is_in_metres_and_ends_at_dg(tmp_path):
    study = Case().study(tmp_path)
    periods, values = columns(exports(study).files["spettri/SLV_spostamento.txt"])
    code = study.simplified.coefficients["SLV"]
    anchor = code.ag * code.s * 9.81
    assert np.interp(1, periods, values) == pytest.approx(anchor * code.f0 * code.tc / (2 * np.pi) ** 2, abs=1e-6)
    assert (periods[-1], values[-1]) == pytest.approx((10, 0.025 * anchor * code.tc * code.td), abs=1e-6)


def test_with_no_category_the_displacement_spectrum_stops_at_four_seconds(tmp_path):
    files = exports(Case(IMPORTED, layers((40, 90), 800)).study(tmp_path)).files
    assert columns(files["spettri/SLV_spostamento.txt"])[0, -1] == 4


def test_accelerograms_read_back_without_topography(tmp_path):
    overrides = PROPAGATED | {"profiles[0].reference_depth": 3, "site.topography": "T2"}
    study = Case(overrides, record_set(1, scale=1.1)).study(tmp_path)
    files = exports(study).files
    [response] = study.profiles[0].surface("SLV").propagation.responses
    expected = {"substrato": signals()[0].scaled(1.1), "superficie": response.surface, "riferimento": response.output}
    for place, record in expected.items():
        content = files[f"accelerogrammi/SLV_{place}_1.txt"]
        write_atomically(tmp_path / "letto.txt", content)
        found = read_record(tmp_path / "letto.txt")
        assert (found.dt, found.warnings) == (record.dt, ())
        assert found.acceleration == pytest.approx(record.acceleration, rel=1e-5)
        assert (b"ST = 1,2" in content) == (place != "substrato")
        assert b"PRELIMINARE" in content


def test_names_are_safe_on_windows_and_distinct(tmp_path):
    names = ["CON", "con", "../../a\\b:c*?", "Città à.", "Citta a", "東", "x" * 200]
    exported = exports(Case({"profiles": [{"name": name, "layers": "strati.csv"} for name in names]}).study(tmp_path))
    spectra = [name for name in exported.files if name.endswith("SLV_orizzontale_elastico.txt")]
    assert len({name.casefold() for name in spectra}) == len(names)
    assert all(re.fullmatch(r"spettri/\d\w{0,29}/\w+\.txt", name, re.ASCII) for name in spectra)
    assert "4_Citta_a/ Città à." in guide(exported)


def test_the_guide_names_every_file_and_calls_only_a_preliminary_study_so(tmp_path):
    sound = exports(Case(PROPAGATED).study(tmp_path))
    assert [name for name in sound.files if name not in guide(sound)] == ["LEGGIMI.txt"]
    assert not [name for name, content in sound.files.items() if b"PRELIMINARE" in content]
    on_rock = exports(Case({"profiles": None}).study(tmp_path))
    assert "PRELIMINARE, e non va usato per il progetto, perché non è definito il sottosuolo" in guide(on_rock)
    assert not [name for name in on_rock.files if name.startswith("sismica")]
    assert on_rock.notes[0] in guide(on_rock)


def test_a_design_percentile_is_named_in_the_guide_and_in_the_review(tmp_path):
    uncertain = {"uncertainty": {"realisations": 10, "vs_sigma": 0.1, "design_percentile": 84}}
    study = Case(PROPAGATED | uncertain, record_set(1)).study(tmp_path)
    assert "per il percentile 84" in guide(exports(study))
    assert "design_percentile" in [finding.code for finding in study.findings]

import json
from dataclasses import replace

import numpy as np
import pytest
import typer
from pytest import approx  # noqa: PT013
from typer.testing import CliRunner

from rslkit.checks.slope import review_slope
from rslkit.cli.slope import slope as command
from rslkit.errors import InputError
from rslkit.files import shipped
from rslkit.slope.surfaces import Search
from rslkit.study.pseudostatic import SiteAcceleration
from rslkit.study.slope import check_slope
from tests.reference import printed
from tests.slope import peer
from tests.slope.sections import ACADS_1A, LEAST_FORM, least_fs

ACTION = SiteAcceleration("SLV", ag=0.185, amax=0.325, category="C", source="anchor")
LAYER = LEAST_FORM[LEAST_FORM.index("[[layers]]") :].replace("cohesion = 3", "cohesion = 15")


@pytest.fixture(scope="module")
def castelnovo():
    return check_slope(shipped("examples") / "castelnovo" / "sezione.toml", ACTION)


@pytest.fixture
def section(tmp_path):
    def write(text):
        (tmp_path / "sezione.toml").write_text(text, encoding="utf-8")
        return tmp_path / "sezione.toml"

    return write


def run(*arguments):
    app = typer.Typer()
    app.command()(command)
    return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)


def codes(study):
    return {finding.code for finding in review_slope(study)}


def test_castelnovo_cases_have_the_reports_actions_and_verdicts(castelnovo):
    for case, row in zip(castelnovo.cases, printed("castelnovo", "slope_results"), strict=True):
        assert (case.kh, case.kv) == approx((float(row["kh"]), float(row["kv"])), abs=1e-4)
        assert (case.required, case.verified) == (float(row["Fs_required"]), True)


def test_castelnovo_design_strengths_match_the_report(castelnovo):
    for case, table in zip(castelnovo.cases, ("M2", "characteristic"), strict=False):
        found = [(soil.friction_angle, soil.cohesion, soil.undrained_strength) for soil in case.section.materials]
        rows = printed("castelnovo", f"slope_strata_{table}")
        expected = [[float(row[key]) for key in ("phi_deg", "c_kPa", "cu_kPa")] for row in rows]
        assert np.array(found) == approx(np.array(expected), abs=0.005)


def test_castelnovo_downhill_searches_are_within_a_tenth_of_ssap(castelnovo):
    assert [case.fs for case in castelnovo.cases[:2]] == approx([1.3926, 1.23], rel=0.10)


def test_castelnovo_uphill_minimum_is_below_ssaps_and_xslope_confirms_it(castelnovo):
    static, seismic = castelnovo.cases[2:]
    assert static.fs < 2.0874
    assert seismic.fs < 1.7874
    for case in (static, seismic):
        surface = case.critical.surface
        expected = peer.factor_of_safety(case.section, surface, "spencer", case.kh)
        assert least_fs(case.section, "spencer", [surface], case.kh) == approx(expected, rel=0.005)


def test_castelnovo_review(castelnovo):
    assert codes(castelnovo) == {"slope_search_limit", "slope_circles_lower", "slope_piles_twice"}


def test_the_least_form_runs_alone(section):
    results = json.loads(run(section(LEAST_FORM), "--json").stdout)
    assert results["fs"] == approx(least_fs(ACADS_1A, "spencer", Search(), 0.15), rel=1e-3)
    assert results["surface"][0] == approx([30, 25], abs=0.1)
    [case] = results["cases"]
    assert (case["kh"], case["kv"], case["verified"], case["critical_kh"]) == (0.15, 0, None, 0)
    assert [check["code"] for check in results["checks"]] == ["slope_not_verified"]


def test_the_command_takes_kh_and_prints_a_table(section):
    lines = run(section(f'work = "cut"\n{LAYER}'), "--kh", "0,2").stdout.splitlines()
    assert lines[1].split()[:2] == ["Statica", "0,0000"]
    assert lines[2].split()[:2] == ["Sismica", "0,2000"]
    assert lines[2].endswith("NON VERIFICATO")


def test_a_seismic_case_alone_takes_its_studys_action(section):
    file = section(f'work = "cut"\n{LAYER}[[cases]]\nseismic = true')
    with pytest.raises(InputError, match=r"caso «Caso 1».*manca il coefficiente sismico"):
        run(file)
    file.with_name("project.toml").write_text(
        'format = 1\n[site]\nsoil_category = "A"\ntopography = "T2"\n[site.hazard]\n'
        "SLV = { ag = 0.2, f0 = 2.5, tc_star = 0.3 }\n"
        '[structure]\nnominal_life = 50\nuse_class = "II"\n[slope]\nsection = "sezione.toml"',
        encoding="utf-8",
    )
    assert json.loads(run(file, "--json").stdout)["cases"][0]["kh"] == approx(0.38 * 1.2 * 0.2)


def test_a_natural_slope_has_its_own_beta_and_no_partial_factors(section):
    file = section(f'work = "natural"\nrequired = 1.3\n{LAYER}')
    static, seismic = check_slope(file, ACTION).cases
    assert static.section.materials[0].cohesion == 15
    assert (seismic.kh, seismic.kv) == approx((0.24 * 0.325, 0.12 * 0.325))
    with pytest.raises(InputError, match="fino a 0,4 g"):
        check_slope(file, replace(ACTION, ag=0.45))


def test_an_undrained_case_matches_the_moment_of_its_circle(section):
    head = 'work = "cut"\ndrainage = "undrained"\ncircles = [38, 45, 22]\nwater_table = [[20, 25], [30, 25], [70, 30]]'
    [case] = check_slope(section(f"{head}\n{LAYER}undrained_strength = 70")).cases
    (start, _), *_, (end, _) = case.critical.surface.points
    x = np.linspace(start, end, 2001)
    depth = np.interp(x, *np.transpose(case.section.ground)) - 45 + np.sqrt(22**2 - (x - 38) ** 2)
    angle = np.arcsin((end - 38) / 22) - np.arcsin((start - 38) / 22)
    assert case.fs == approx(70 / 1.4 * 22**2 * angle / np.trapezoid(20 * depth * (x - 38), x), rel=0.002)


def test_a_case_with_no_surface_is_refused(section):
    with pytest.raises(InputError, match=r"caso «Statica».*nessuna superficie"):
        check_slope(section(f"min_depth = 200\n{LAYER}"))


@pytest.mark.parametrize(
    ("head", "expected"),
    [
        ("", set()),
        ("kh = 0.05", {"slope_kh_lower"}),
        ("kh = 0.1235\nkv = 0", {"slope_kh_lower"}),
        ("kh = 0.15", {"slope_kh_higher"}),
        ("kh = 0", {"slope_static_only"}),
        ("required = 2", {"slope_not_verified"}),
        ("entry = [60, 70]", {"slope_search_limit"}),
        ("circles = [[34, 43, 18.5], [60, 38, 5]]", {"slope_unsolved_surfaces"}),
    ],
)
def test_review(section, head, expected):
    assert codes(check_slope(section(f"{head}\n{LAYER}"), ACTION)) == expected


def test_reassessing_equals_a_file_with_the_new_values(section):
    head = 'work = "cut"\nwater_table = [[20, {0}], [70, {0}]]\n'
    study = check_slope(section(head.format(22) + LAYER), ACTION)
    changed = check_slope(section(head.format(25) + LAYER.replace("= 15", "= 9")), kh=0.2)
    expected = changed.cases[1].fs
    assert expected * 0.999 <= changed.reassess(study.cases[1], kh=0.2).fs <= expected * 1.03
    assert study.reassess(study.cases[0]).fs == approx(study.cases[0].fs)

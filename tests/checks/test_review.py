import re
from pathlib import Path

import pytest

import rslkit.checks
from rslkit.checks import review
from rslkit.checks.wording import listed
from tests.checks import ground_cases, hazard_cases, motions_cases, regularization_cases, response_cases
from tests.checks.studies import IMPORTED, LIBRARY, PROPAGATED, SET, Case, layers

CHAPTERS = {
    "hazard": hazard_cases,
    "motions": motions_cases,
    "ground": ground_cases,
    "response": response_cases,
    "regularization": regularization_cases,
}
CHECKS = [(chapter, check) for chapter, cases in CHAPTERS.items() for check in cases.CHECKS]


@pytest.mark.parametrize(("chapter", "check"), CHECKS, ids=str)
def test_check_fires(chapter, check, tmp_path):
    check.assert_fires(tmp_path, chapter)


@pytest.mark.parametrize(("chapter", "check"), CHECKS, ids=str)
def test_check_stays_silent(chapter, check, tmp_path):
    check.assert_silent(tmp_path, chapter)


def test_every_code_is_tested_and_documented():
    files = [
        Path(rslkit.checks.__file__).with_name(f"{name}.py") for name in (*CHAPTERS, "scenario", "records", "surveys")
    ]
    sources = "".join(file.read_text(encoding="utf-8") for file in files)
    codes = set(re.findall(r'(?:\(\s*|else )"([a-z]+(?:_[a-z]+)+)",\s+message=', sources))
    manual = (Path(__file__).parents[2] / "docs" / "checks.md").read_text(encoding="utf-8")
    assert codes == {check.code for _, check in CHECKS}
    assert [code for code in codes if f"| `{code}` " not in manual] == []


@pytest.mark.parametrize("overrides", [{}, IMPORTED, PROPAGATED, PROPAGATED | LIBRARY | {"motions.SLV": None}])
def test_a_sound_study_has_nothing_but_notes(overrides, tmp_path):
    study = Case(overrides).study(tmp_path)
    assert [finding for finding in study.findings if finding.level != "info"] == []
    assert study.preliminary == ()


def test_the_hazard_chapter_reads_no_profile_record_or_matrix(tmp_path):
    absent = {"profiles[0].layers": "assente.csv", "motions.library": "assente", "disaggregation.SLV": "assente.txt"}
    assert review(Case(absent).study(tmp_path), "hazard") == ()


def test_the_chapters_before_the_response_propagate_nothing(tmp_path):
    study = Case(PROPAGATED, layers((40, 300), 800, curve="")).study(tmp_path)  # a layer that cannot be propagated
    assert review(study, "hazard", "motions", "ground") == ()
    with pytest.raises(rslkit.errors.InputError):
        review(study, "response")


def test_profiles_that_share_a_fault_share_one_finding(tmp_path):
    profiles = [{"name": name, "layers": "strati.csv"} for name in ("Nord", "Sud")]
    profiles.append({"name": "Scavo", "layers": "strati.csv", "reference_depth": 15})
    [finding] = review(Case({"profiles": profiles, "site.soil_category": "B"}).study(tmp_path), "ground")
    assert finding.message.startswith("«Nord» e «Sud». ")


def test_limit_states_that_share_a_fault_share_one_finding_and_one_reason(tmp_path):
    study = Case(SET | {"motions.SLO": "gruppo", "motions.SLD": "gruppo", "analysis.limit_states": None}).study(
        tmp_path
    )
    [finding] = [one for one in study.findings if one.code == "set_out_of_tolerance"]
    assert re.findall("SL.", finding.message) == ["SLO", "SLD"]
    assert len(study.preliminary) == 1


def test_a_long_list_is_cut_with_the_count_of_the_rest():
    assert listed("aab") == "a e b"
    assert listed("abcdefg") == "a, b, c, d, e, f e g"
    assert listed("abcdefghi") == "a, b, c, d, e, f e altri 3"

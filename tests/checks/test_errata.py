"""The errors of the five reference reports that a check can catch. docs/validation.md lists them all."""

import pytest

from rslkit.checks import review
from rslkit.files import shipped
from rslkit.study import Study

QUICK = {"analysis.method": "simplified"}
PUBLISHED_ONLY = {
    "slope": None,
    "profiles": [{"layers": "stratigrafia.csv", "spectra": {"SLV": "spettro_medio_SLV.csv"}}],
}


@pytest.mark.parametrize(
    ("site", "overrides", "code", "level", "says"),
    [
        ("sarnano", {}, "coordinates_outside_comune", "warning", "dichiarato, Sarnano"),
        ("amandola", {}, "topography_without_amplification", "warning", "T2"),
        ("amandola", {"site.province": "Ascoli Piceno"}, "province_mismatch", "warning", "provincia di Fermo"),
        ("scandale", {"site.comune": "Crotona"}, "comune_unknown", "warning", "comune di Scandale"),
        ("scandale", {}, "return_period_capped", "warning", "2475 anni anziché 3899"),
        ("scandale", {}, "disaggregation_unpublished_period", "info", "120 anni allo SLO, 1898 anni allo SLV"),
        ("scandale", {}, "records_outside_scenario", "warning", "4 su 7 allo SLV (M 4-6,5, R 0-20 km) e 2 su 7"),
        ("scandale", {}, "large_scale_factors", "warning", "25,30"),
        ("fermo", QUICK, "disaggregation_return_period", "warning", "30 anni anziché 45 allo SLO e 50 anni anziché 75"),
        ("fermo", QUICK, "disaggregation_nearest_period", "info", "475 anni anziché 712"),
        ("fermo", QUICK, "survey_profile_mismatch", "warning", "344 m/s) è più rigido"),
        ("fermo", QUICK, "surveys_disagree", "info", "248-317 m/s"),
        ("castelnovo", PUBLISHED_ONLY, "marginal_category", "warning", "358 m/s, substrato a 31 m"),
        ("castelnovo", PUBLISHED_ONLY, "velocity_inversion", "warning", "da 200 a 150 m/s a 3 m"),
        ("castelnovo", PUBLISHED_ONLY, "anchor_below_pga", "warning", "0,325 g contro 0,386 g"),
        ("castelnovo", PUBLISHED_ONLY, "plateau_below_peak", "info", "0,951 g contro 1,274 g"),
        ("ferrandina", {}, "amplification_below_one", "warning", "«Microzona 3» (S = 0,9"),
        ("ferrandina", {}, "imported_spectrum_mismatch", "warning", "«Microzona 2»"),
        ("ferrandina", {}, "anchor_below_pga", "warning", "0,099 g contro 0,139 g"),
        ("ferrandina", {}, "records_not_documented", "warning", "SLV"),
    ],
)
def test_an_error_of_a_reference_report_is_caught(site, overrides, code, level, says):
    [finding] = [one for one in review(Study(shipped("examples") / site, overrides)) if one.code == code]
    assert finding.level == level
    assert says in finding.message


def test_amandola_passes_once_its_one_error_is_mended():
    assert Study(shipped("examples") / "amandola", {"site.height_ratio": 1}).findings == ()

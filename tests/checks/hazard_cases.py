from rslkit.files import shipped
from tests.checks.studies import Case, Check

NO_COMUNE = {"site.comune": None}
SARDINIA = {"site.latitude": 39.22, "site.longitude": 9.12, "site.comune": None}
NOWHERE = {"site.latitude": None, "site.longitude": None}
ZONES = {"zone.csv": "Comune;Zona sismica\nFermo;2A-2B\nAmandola;2\n"}
OTHER_ZONES = {"zone.csv": "Comune;Zona sismica\nSarnano;2\nAmandola;2\n"}
ZONE_LIST = {"site.zone_list": "zone.csv"}


def typed(**ags):
    return {"site.hazard": {name: {"ag": ag, "f0": 2.45, "tc_star": 0.32} for name, ag in ags.items()}}


def structure(nominal_life, use_class):
    return {"structure.nominal_life": nominal_life, "structure.use_class": use_class}


BLANK = (shipped("templates") / "nuovo_studio" / "project.toml").read_text(encoding="utf-8")

CHECKS = [
    Check(
        "example_coordinates",
        "warning",
        "di esempio",
        Case(files={"project.toml": BLANK}),
        Case(files={"project.toml": BLANK.replace("43.12245", "43.2").replace("13.67691", "13.6")}),
        preliminary=True,
    ),
    Check(
        "site_outside_italy",
        "warning",
        "in mare",
        Case({**NO_COMUNE, "site.latitude": 43.18, "site.longitude": 13.82}),
        Case(NO_COMUNE),
    ),
    Check("island_constants", "info", "Sardegna", Case(SARDINIA), Case({**SARDINIA, **typed(SLV=0.05)})),
    Check(
        "comune_unknown", "warning", "comune di Fermo", Case({"site.comune": "Fermmo"}), Case({"site.comune": "FERMO"})
    ),
    Check("coordinates_outside_comune", "warning", "dichiarato, Amandola", Case({"site.comune": "Amandola"}), Case()),
    Check(
        "province_mismatch",
        "warning",
        "in provincia di Fermo",
        Case({**NO_COMUNE, "site.province": "AP"}),
        Case({"site.province": "FM"}),
    ),
    Check(
        "seismic_zone_mismatch",
        "warning",
        "zona 2A-2B",
        Case({**ZONE_LIST, "site.seismic_zone": "3"}, ZONES),
        Case({**ZONE_LIST, "site.seismic_zone": "2B"}, ZONES),
    ),
    Check("comune_not_in_zone_list", "warning", "indeterminata", Case(ZONE_LIST, OTHER_ZONES), Case(ZONE_LIST, ZONES)),
    Check(
        "comune_not_in_zone_list",
        "info",
        "non è riscontrata",
        Case({**ZONE_LIST, "site.seismic_zone": "2"}, OTHER_ZONES),
        Case({"site.seismic_zone": "2"}),
    ),
    Check(
        "typed_hazard_order",
        "warning",
        "0,2 g allo SLD e 0,08 g allo SLV",
        Case({**NOWHERE, **typed(SLD=0.2, SLV=0.08)}),
        Case({**NOWHERE, **typed(SLD=0.08, SLV=0.2)}),
    ),
    Check("typed_hazard_mismatch", "warning", "ag = 0,250 g", Case(typed(SLV=0.25)), Case(typed(SLV=0.19))),
    Check(
        "minimum_reference_period",
        "info",
        "vale 10 anni",
        Case(structure(10, "II")),
        Case({**structure(10, "II"), "structure.minimum_reference_period": False}),
    ),
    Check(
        "return_period_capped", "warning", "allo SLO si adottano 30 anni anziché 21", Case(structure(50, "I")), Case()
    ),
    Check(
        "topography_without_amplification",
        "warning",
        "T4",
        Case({"site.topography": "T4", "site.height_ratio": 0}),
        Case({"site.topography": "T4", "site.height_ratio": 0.1}),
    ),
]

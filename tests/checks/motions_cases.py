from rslkit.files import shipped
from tests.checks.hazard_cases import NOWHERE, structure, typed
from tests.checks.studies import IMPORTED, LIBRARY, LISTED, SET, Case, Check, listing, record_set, signal_text

NO_SCENARIO = {"disaggregation": None}
SIMULATED = {"analysis.method": "equivalent_linear", "motions.count": 1}
WIDE = {"motions.magnitude": [4, 7.5], "motions.distance": [0, 80]}


def matrix(old="", new="", state="SLV", **overrides):
    """Fermo's: for 475 years, at a node 2 km away, with means M 5.18 and 9.66 km."""
    text = (shipped("examples") / "fermo" / "disaggregazione_SLV.txt").read_text(encoding="utf-8")
    assert old in text
    return Case({"disaggregation": {state: "matrice.txt"}, **overrides}, {"matrice.txt": text.replace(old, new)})


def with_header(peak):
    """The set, with an ESM file that states its peak in cm/s² in place of the first record."""
    header = f"EVENT_NAME: X\nSAMPLING_INTERVAL_S: 0.01\nNDATA: 400\nUNITS: cm/s^2\nPGA_CM/S^2: {peak}\n"
    return Case(SET, {"gruppo/r0.csv": header + "DATA_TYPE: ACCELERATION\n" + "0.0\n150.0\n0.0\n-150.0\n" * 100})


def listed(count=7, every=None, overrides=None, **first):
    return Case(LISTED | (overrides or {}), listing(count, every, **first))


def scaled(factor, overrides=None):
    return Case(SET | (overrides or {}), record_set(every={"scale": factor}))


CHECKS = [
    Check(
        "scenario_assumed",
        "warning",
        "6,14, la massima della zona sismogenetica 917",
        Case(LISTED | NO_SCENARIO),
        listed(),
    ),
    Check("scenario_borrowed", "info", "allo SLV quella dello SLC", matrix(state="SLC", **LISTED), matrix(**LISTED)),
    Check(
        "scenario_unknown",
        "info",
        "Non è noto",
        Case(LISTED | NOWHERE | typed(SLV=0.18) | NO_SCENARIO),
        Case(LISTED | NOWHERE | typed(SLV=0.18)),
    ),
    Check(
        "disaggregation_return_period",
        "warning",
        "475 anni anziché 949 allo SLV",
        matrix(**structure(50, "IV")),
        matrix(**structure(50, "III")),
    ),
    Check("disaggregation_nearest_period", "info", "475 anni anziché 712", matrix(**structure(50, "III")), matrix()),
    Check("disaggregation_unpublished_period", "info", "712 anni", matrix("in 50 anni", "in 75 anni"), matrix()),
    Check("disaggregation_distant_node", "warning", "dista 57 km", matrix("43.135", "43.635"), matrix()),
    Check("disaggregation_means", "warning", "M 6,18 a 9,7 km", matrix("5.18", "6.18"), matrix()),
    Check("scale_factors_incomplete", "warning", "1 su 7 allo SLV", Case(SET, record_set(scale="")), Case(SET)),
    Check("simulated_motions", "warning", "allo SLV", Case(SIMULATED), Case(SET), preliminary=True),
    Check(
        "no_compatible_set",
        "error",
        "0,1 % in difetto",
        Case(LIBRARY | {"motions.tolerance": [0.001, 0.001]}),
        Case(LIBRARY),
        preliminary=True,
    ),
    Check("set_out_of_tolerance", "error", "allo SLV", scaled(0.8), scaled(1.2), preliminary=True),
    Check(
        "tolerance_wider_than_code",
        "warning",
        "Il rapporto fra",
        scaled(0.8, {"motions.tolerance": [0.3, 0.3]}),
        scaled(0.8),
        preliminary=True,
    ),
    Check(
        "tolerance_wider_than_code",
        "info",
        "40 % in eccesso",
        scaled(1, {"motions.tolerance": [0.1, 0.4]}),
        scaled(1, {"motions.tolerance": [0.1, 0.2]}),
    ),
    Check(
        "compatibility_range",
        "warning",
        "2,5 s",
        Case(LISTED | {"structure.periods": [0.5, 2.5]}),
        Case(LISTED | {"structure.periods": [0.05, 0.55]}),
    ),
    Check(
        "compatibility_range",
        "info",
        "fra 0,15 e 1 s",
        Case(LISTED | {"motions.periods": [0.15, 1.0]}),
        Case(LISTED | {"motions.periods": [0.1, 2.0]}),
    ),
    Check("few_records", "warning", "6 allo SLV", Case(SET, record_set(6)), Case(SET), preliminary=True),
    Check("few_records", "warning", "3 allo SLV", listed(3), listed(8), preliminary=True),
    Check("records_not_documented", "warning", "SLV", Case(IMPORTED | {"motions.record_list": None}), Case(IMPORTED)),
    Check("record_metadata_missing", "warning", "magnitudo per 1 su 7", listed(Mw=""), listed(Repi_km=0)),
    Check("records_not_on_rock", "warning", "categoria B sono 1 su 7", listed(EC8="B"), listed(EC8="A*")),
    Check("records_not_on_rock", "warning", "categoria C", Case(SET, record_set(EC8="", Vs30=250)), Case(SET)),
    Check(
        "records_outside_scenario", "warning", "1 su 7 allo SLV (M 4,5-6,5, R 0-30 km)", listed(Mw=6.6), listed(Mw=6.5)
    ),
    Check(
        "records_outside_scenario",
        "info",
        "terremoto di scenario",
        listed(overrides=WIDE, Repi_km=60),
        listed(overrides=WIDE),
    ),
    Check("large_scale_factors", "warning", "1,00-12,00 allo SLV", listed(scale=12), listed(scale=5)),
    Check("large_scale_factors", "warning", "media 6,0", listed(every={"scale": 6}), listed(every={"scale": 5})),
    Check("large_scale_factors", "info", "0,15-1,00", listed(scale=0.15), listed(scale=0.2)),
    Check("input_pga_mismatch", "warning", "0,090 g contro", listed(every={"scale": 0.5}), listed()),
    Check("input_pga_mismatch", "warning", "allo SLV", scaled(1.5), scaled(1.2)),
    Check("record_pga_high", "info", "0,270 g contro", listed(scale=1.5), listed(scale=1.2)),
    Check(
        "duplicate_record",
        "warning",
        "r0.csv e r1.csv allo SLV",
        Case(SET, {"gruppo/r0.csv": lambda: signal_text(1, -0.7)}),
        Case(SET),
    ),
    Check(
        "duplicate_record",
        "warning",
        "Evento 2 ST2 allo SLV",
        listed(event="Evento 2", date="2001-02-02", station="ST2"),
        listed(event="Evento 2", date="2001-02-02", station="ST2", component="N"),
    ),
    Check("records_share_event", "info", "2 su 7", listed(event="Evento 2", date="2001-02-02"), listed()),
    Check("record_quality", "warning", "r0.csv: il picco dei campioni", with_header(50.0), with_header(150.0)),
    Check("library_files_left_out", "info", "appunti.txt", Case(SET, {"gruppo/appunti.txt": "Da rivedere"}), Case(SET)),
]

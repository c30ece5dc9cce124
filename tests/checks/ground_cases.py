import numpy as np

from tests.checks.studies import IMPORTED, Case, Check, layers, table

NO_PROFILE = {"profiles": None}
PEAT = layers((40, 90), 800)
MARGINAL = layers((40, 365), 800)
INVERTED = layers((5, 300), (5, 200), (30, 400), 800)
ONE_LAYER = layers((40, 320), 900)  # Vs/4H is 2 Hz


def declared(category):
    return {"site.soil_category": category}


def surveys(*velocities):
    return {"ground.surveys": [{"name": f"MASW{n}", "vs_eq": vs} for n, vs in enumerate(velocities, 1)]}


def station(**given):
    return {"ground.hvsr": [{"name": "HV1", **given}]}


def curve(height=4.0, **given):
    """An H/V curve with a peak at 2 Hz."""
    frequencies = np.geomspace(0.2, 20, 101)
    mean = 1 + (height - 1) * np.exp(-((np.log(frequencies / 2) / 0.2) ** 2))
    rows = [
        {"Frequency": f, "Average": a, "Min": a / 1.2, "Max": a * 1.2} for f, a in zip(frequencies, mean, strict=True)
    ]
    return Case(
        station(file="hv.csv", **{"window_length": 20, "windows": 30, "sigma_f": 0.05} | given), {"hv.csv": table(rows)}
    )


def resonant(*periods, **overrides):
    return Case(station(peaks=[2.0]) | {"structure.periods": list(periods)} | overrides)


CHECKS = [
    Check(
        "no_ground_model", "error", "affioramento", Case(NO_PROFILE), Case(NO_PROFILE | declared("B")), preliminary=True
    ),
    Check("no_category_applies", "error", "90 m/s", Case(declared("D"), PEAT), Case(IMPORTED, PEAT), preliminary=True),
    Check(
        "category_mismatch",
        "warning",
        "308 m/s, substrato a 40 m) ricade nella C",
        Case(declared("B")),
        Case(declared("C")),
    ),
    Check("category_mismatch", "info", "ricade nella B", Case(declared("C"), MARGINAL), Case(declared("B"), MARGINAL)),
    Check("category_mismatch", "warning", "nella C", Case(declared("B"), layers((40, 355), 800)), Case()),
    Check("marginal_category", "warning", "B e C", Case(files=MARGINAL), Case(files=layers((40, 380), 800))),
    Check("marginal_category", "warning", "B e C", Case(IMPORTED, MARGINAL), Case(IMPORTED)),
    Check(
        "no_bedrock",
        "warning",
        "35 m su un terreno con Vs = 600",
        Case(IMPORTED, layers((35, 250), 600)),
        Case(IMPORTED),
    ),
    Check("no_bedrock", "warning", "prolungato per 22 m", Case(files=layers((8, 250), 400)), Case()),
    Check("no_bedrock", "info", "senza raggiungere", Case(files=layers((35, 250), 600)), Case()),
    Check(
        "soft_half_space",
        "warning",
        "Vs = 600",
        Case(IMPORTED, layers((35, 250), (10, 900), 600)),
        Case(IMPORTED, layers((35, 250), (10, 900), 800)),
    ),
    Check(
        "reference_depth_in_bedrock",
        "warning",
        "a 45 m",
        Case({"profiles[0].reference_depth": 45}),
        Case({"profiles[0].reference_depth": 2}, layers((5, 900), 1200)),
    ),
    Check(
        "velocity_inversion",
        "warning",
        "da 300 a 200 m/s a 5 m",
        Case(files=INVERTED),
        Case(files=layers((5, 300), (5, 280), (30, 400), 800)),
    ),
    Check("velocity_inversion", "warning", "ne tiene conto", Case(IMPORTED, INVERTED), Case(IMPORTED)),
    # Cv = 900/320, so that the limit of h/l is 0.65/√1.8125 = 0.483 and the least half-width 82.8 m.
    Check(
        "valley_not_one_dimensional",
        "warning",
        "h/l = 0,50, oltre il limite di 0,48",
        Case({"profiles[0].valley_half_width": 80}, ONE_LAYER),
        Case({"profiles[0].valley_half_width": 85}, ONE_LAYER),
    ),
    Check(
        "topography_not_modelled",
        "info",
        "ST = 1,40",
        Case(IMPORTED | {"site.topography": "T4"}),
        Case({"site.topography": "T4"}),
    ),
    Check("profile_reading", "info", "Valore insolito", Case(files=layers((40, 45), 800)), Case()),
    Check("survey_profile_mismatch", "warning", "meno rigido", Case(surveys(380, 400)), Case(surveys(300, 480))),
    Check(
        "survey_category_mismatch",
        "warning",
        "la C in MASW1",
        Case(NO_PROFILE | declared("B") | surveys(300)),
        Case(NO_PROFILE | declared("B") | surveys(400)),
    ),
    Check(
        "survey_category_mismatch",
        "info",
        "la C in MASW2",
        Case(NO_PROFILE | declared("B") | surveys(400, 350)),
        Case(NO_PROFILE | declared("C") | surveys(300, 350)),
    ),
    Check(
        "surveys_disagree",
        "info",
        "400 m/s",
        Case(surveys(300) | station(vs_eq=400)),
        Case(surveys(300) | station(vs_eq=330)),
    ),
    Check(
        "frequency_mismatch",
        "warning",
        "(3,00 Hz)",
        Case(station(peaks=[3.0]), ONE_LAYER),
        Case(station(peaks=[2.3]), ONE_LAYER),
    ),
    Check(
        "frequency_mismatch",
        "warning",
        "2,00 Hz",
        Case(station(peaks=[[1.0, 1.2]]), layers((40, 320), 900, curve="")),
        Case(station(peaks=[[1.0, 1.4]]), layers((40, 320), 900, curve="")),
    ),
    Check("hvsr_unreliable", "warning", "HV1 (pochi cicli)", curve(windows=4), curve(windows=6)),
    Check("hvsr_unclear_peak", "info", "HV1 (2,00 Hz)", curve(1.5), curve()),
    Check("hvsr_incomplete", "info", "HV1", curve(windows=None), curve()),
    Check("double_resonance", "warning", "2,0-2,8 Hz", resonant(0.1, 0.4), resonant(0.1, 0.3)),
    Check("double_resonance", "info", "2,5-10,0 Hz", resonant(0.1, 0.4, **IMPORTED), resonant(0.6, 1.0, **IMPORTED)),
]

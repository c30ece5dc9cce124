from tests.checks.studies import PROPAGATED, Case, Check, layers, record_set, table

SOFT = layers((10, 250), (2, 70), 800, curve="Vucetic & Dobry (1991) PI 0")


def one_record(scale=1, files=None, **analysis):
    options = {f"analysis.{key}": value for key, value in analysis.items()}
    return Case(PROPAGATED | {"analysis.regularization": "peak"} | options, record_set(1, scale=scale) | (files or {}))


def curve_up_to(strain):
    points = [("modulus", 0.0001, 1.0), ("modulus", strain, 0.8), ("damping", 0.0001, 1), ("damping", strain, 5)]
    rows = [{"curve": "Limo", "property": kind, "strain_pct": at, "value": value} for kind, at, value in points]
    case = one_record(files={"curve.csv": table(rows), **layers((20, 250), 800, curve="Limo")})
    case.overrides["profiles[0].curves"] = "curve.csv"
    return case


CHECKS = [
    Check(
        "not_converged", "error", "1 accelerogramma su 1", one_record(max_iterations=1), one_record(), preliminary=True
    ),
    Check("strain_beyond_method", "error", "l'1 % allo SLV", one_record(2, SOFT), one_record(2), preliminary=True),
    Check("strain_beyond_linear", "warning", "0,1 %", one_record(3, method="linear"), one_record(0.5, method="linear")),
    Check("strain_beyond_curve", "warning", "(strato 1)", curve_up_to(0.005), curve_up_to(1)),
    Check("within_input", "warning", "moto interno", one_record(input_motion="within"), one_record()),
]

import numpy as np

from tests.checks.response_cases import one_record
from tests.checks.studies import IMPORTED, PROPAGATED, Case, Check, layers, spectrum

VERY_SOFT = layers((40, 90), (60, 150), 800, curve="Vucetic & Dobry (1991) PI 15")
WITH_INPUT = IMPORTED | {"profiles[0].input_spectra": {"SLV": "ingresso.csv"}}


def imported(factor=1.0, **shape):
    return Case(IMPORTED, spectrum(factor, **shape))


def with_input(factor):
    return Case(WITH_INPUT, spectrum(factor, "A", "ingresso.csv"))


def with_pga(factor):
    """The anchor follows SA(0.01 s), and so not the ordinate at zero."""
    return imported(change=lambda periods, values: np.where(periods == 0, factor, 1) * values)


def with_spike(factor):
    return imported(change=lambda periods, values: np.where(periods == 0.3, factor, 1) * values)


CHECKS = [
    Check(
        "imported_spectrum_mismatch", "warning", "vale 0,60 volte", imported(0.6, category="A"), imported(category="A")
    ),
    Check("imported_spectrum_mismatch", "warning", "(picco di", imported(2.5), imported(1.5)),
    Check("imported_spectrum_mismatch", "warning", "picco in ingresso", with_input(1.4), with_input(1.2)),
    Check("amplification_below_one", "warning", "S = 0,7", imported(0.5), imported()),
    Check("amplification_below_one", "info", "S = 0,", one_record(0.3), one_record()),
    Check("strong_deamplification", "warning", "S = 0,", one_record(0.3), one_record()),
    Check("regularization_enveloped", "warning", "massimo a", Case(PROPAGATED, VERY_SOFT), Case(PROPAGATED)),
    Check("anchor_below_pga", "warning", "allo SLV", with_pga(1.25), with_pga(1.1)),
    Check("plateau_below_peak", "info", "allo SLV", with_spike(1.4), with_spike(1.1)),
    Check(
        "imported_spectrum_missing",
        "info",
        "allo SLD in «Profilo 1»",
        Case(IMPORTED | {"analysis.limit_states": ["SLD", "SLV"]}),
        Case(IMPORTED),
    ),
]

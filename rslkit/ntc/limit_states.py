"""Reference period and return periods (NTC 2018 §2.4 and §3.2.1)."""

import math

PROBABILITY = {"SLO": 0.81, "SLD": 0.63, "SLV": 0.10, "SLC": 0.05}  # of exceedance in VR, Tab. 3.2.I
LIMIT_STATES = tuple(PROBABILITY)
USE_COEFFICIENT = {"I": 0.7, "II": 1.0, "III": 1.5, "IV": 2.0}  # Tab. 2.4.II
MINIMUM_REFERENCE_PERIOD = 35.0  # years, Circolare 7/2019 Tab. C2.4.I


def reference_period(nominal_life: float, use_class: str, minimum: bool = True) -> float:
    """VR = VN·CU in years, at least 35 unless `minimum` is off."""
    period = nominal_life * USE_COEFFICIENT[use_class]
    return max(period, MINIMUM_REFERENCE_PERIOD) if minimum else period


def return_period(vr: float, name: str) -> float:
    """TR = −VR / ln(1 − PVR) in years, neither rounded nor capped."""
    return -vr / math.log1p(-PROBABILITY[name])

"""The circumstances under which the liquefaction check may be left out (NTC 2018 §7.11.3.4.2)."""

LEAST_AMAX = 0.1  # g
DEEP_WATER_TABLE = 15.0  # m
DENSE_N1_60 = 30.0
DENSE_QC1N = 180.0


def exclusions(
    amax: float | None,
    water_table: float | None,
    n1_60: float | None,
    qc1n: float | None,
    grading_outside: bool | None,
) -> tuple[bool | None, bool | None, bool | None, bool | None]:
    """Whether each holds, or None if unknown: weak shaking, deep water, dense clean sand, grading. One is enough."""
    dense = [value > limit for value, limit in ((n1_60, DENSE_N1_60), (qc1n, DENSE_QC1N)) if value is not None]
    return (
        None if amax is None else bool(amax < LEAST_AMAX),
        None if water_table is None else bool(water_table > DEEP_WATER_TABLE),
        any(dense) if dense else None,
        grading_outside,
    )

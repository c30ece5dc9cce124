import pytest

from rslkit.errors import InputError
from rslkit.soil.characteristic import Geotechnics, Parameter, Value, characteristic_values


def row(name, symbol, *ranges, kind="value", unit="kg/cm2"):
    return Parameter(name, symbol, unit, kind, tuple(ends and Value("", *ends) for ends in ranges))


def values(*rows):
    return characteristic_values(Geotechnics(("a", "b"), rows, "parametri.csv"))


def test_schneider_lowers_the_middle_of_fermos_ranges():
    found = values(row("Cu", "cu", (0.9, 1.8), (2.2, 2.8)), row("φ'", "phi", (22, 25), (23, 27), unit="°"))
    assert [value.adopted for value in found] == pytest.approx([1.35 * 0.8, 2.5 * 0.8, 23.5 * 0.95, 25 * 0.95])
    assert [(value.name, value.soil_unit, value.given) for value in found[:2]] == [("Cu", "a", None), ("Cu", "b", None)]


def test_the_authors_value_overrides_cell_by_cell():
    a, b = values(
        row("c'", "c", (0, 0.5), (0.3, 0.5)), row("c'k", "c", None, (0.3, 0.4), kind="characteristic", unit="kg/cm²")
    )
    assert (a.given, a.adopted) == (None, pytest.approx(0.2))
    assert (b.schneider, b.given, b.adopted) == pytest.approx((0.32, 0.3, 0.3))


def test_an_override_of_zero_counts():
    [found] = values(row("c'", "c", (0.1, 0.1), None), row("c'k", "c", (0, 0), None, kind="characteristic"))
    assert found.adopted == 0


def test_of_two_moduli_only_the_namesake_is_overridden():
    young, oedometric = values(
        row("E", "modulus", (100, 100), None),
        row("Ed", "modulus", (200, 200), None),
        row("Ed,k", "modulus", (150, 150), None, kind="characteristic"),
    )
    assert (young.adopted, oedometric.adopted) == (80, 150)


def test_an_override_in_another_unit_is_refused():
    with pytest.raises(InputError, match=r"parametri\.csv.*stessa unità"):
        values(row("Cu", "cu", (1, 2), None), row("Cuk", "cu", (120, 120), None, kind="characteristic", unit="kPa"))


def test_words_residual_strengths_and_other_parameters_are_left_alone():
    assert not values(
        row("γ", "", (19, 19), None),
        row("φr", "phi", (19, 20), None, kind="residual"),
        row("Cu", "cu", (None, None), None),
    )

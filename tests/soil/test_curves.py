import numpy as np
import pytest

from rslkit.errors import InputError
from rslkit.soil.curves import Curve, Darendeli, IshibashiZhang, Menq

STRAINS = np.logspace(-6, -2, 9)


def test_tables_are_linear_in_log_strain_and_held_outside():
    curve = Curve("prova", [1e-5, 1e-3], [1, 0.4], [1e-4, 1e-2], [0.02, 0.2])
    assert curve.modulus_at([0, 1e-5, 1e-4, 1]) == pytest.approx([1, 1, 0.7, 0.4])
    assert curve.damping_at([1e-5, 1e-3, 1]) == pytest.approx([0.02, 0.11, 0.2])
    assert curve.last_strain == 1e-3


@pytest.mark.parametrize(
    ("strain", "modulus", "damping", "cause"),
    [
        ([1e-3, 1e-4], [1, 0.5], [0, 0.1], "crescenti"),
        ([0, 1e-4], [1, 0.5], [0, 0.1], "positive"),
        ([1e-4, 1e-3], [1], [0, 0.1], "tanti valori"),
        ([1e-4, 1e-3], [1, 0], [0, 0.1], "G/Gmax"),
        ([1e-4, 1e-3], [1, 0.5], [1, 10], "tra 0 e 50 %"),
    ],
)
def test_bad_tables_are_refused_by_name(strain, modulus, damping, cause):
    with pytest.raises(InputError, match=f"curva «prova».*{cause}"):
        Curve("prova", strain, modulus, strain, damping)


@pytest.mark.parametrize("stress", [20, 400])
@pytest.mark.parametrize(("index", "ocr"), [(0, 1), (40, 3)])
def test_darendeli_matches_pystrata(index, ocr, stress):
    theirs = pytest.importorskip("pystrata").site.DarendeliSoilType(18, index, ocr, stress, strains=STRAINS)
    curve = Darendeli(index, ocr).at_stress(stress)
    assert curve.modulus_at(STRAINS) == pytest.approx(theirs.mod_reduc.values, rel=1e-6)
    assert curve.damping_at(STRAINS) == pytest.approx(theirs.damping.values, rel=1e-3)


@pytest.mark.parametrize("stress", [20, 400])
def test_menq_matches_pystrata(stress):
    theirs = pytest.importorskip("pystrata").site.MenqSoilType(18, 8, 3, stress, strains=STRAINS)
    curve = Menq(8, 3).at_stress(stress)
    assert curve.modulus_at(STRAINS) == pytest.approx(theirs.mod_reduc.values, rel=1e-6)
    assert curve.damping_at(STRAINS) == pytest.approx(theirs.damping.values, rel=1e-3)


@pytest.mark.parametrize(
    ("index", "modulus", "damping_pct"),
    [
        (0, [0.8379, 0.4469, 0.1061], [3.836, 14.175, 28.055]),
        (15, [0.9733, 0.5282, 0.1056], [1.327, 9.300, 22.640]),
        (30, [1.0000, 0.6457, 0.1315], [0.844, 5.309, 17.448]),
    ],
)
def test_ishibashi_zhang_matches_values_worked_out_from_its_equations(index, modulus, damping_pct):
    curve = IshibashiZhang(index).at_stress(100)
    assert curve.modulus_at([1e-4, 1e-3, 1e-2]) == pytest.approx(modulus, abs=5e-5)
    assert 100 * curve.damping_at([1e-4, 1e-3, 1e-2]) == pytest.approx(damping_pct, abs=5e-4)


@pytest.mark.parametrize("stress", [-5, 0, 1e4])
@pytest.mark.parametrize("model", [Darendeli(0), Darendeli(200, 100), Menq(1, 0.05), Menq(200, 100), IshibashiZhang(0)])
def test_models_stay_physical_at_their_limits(model, stress):
    curve = model.at_stress(stress)
    assert (np.diff(curve.damping) >= 0).all()
    assert (np.diff(curve.modulus_ratio) <= 0).all()
    assert curve.modulus_ratio[0] <= 1


def test_parameters_out_of_range_are_refused():
    with pytest.raises(InputError, match="OCR deve stare tra 1 e 100"):
        Darendeli(15, 0.5)

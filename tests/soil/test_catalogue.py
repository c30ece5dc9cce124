import tomllib
from pathlib import Path

import pytest

from rslkit.errors import InputError
from rslkit.soil.catalogue import curve_names, find_curve
from rslkit.soil.curves import Curve, Darendeli, IshibashiZhang, Menq


@pytest.mark.parametrize("name", curve_names())
def test_every_listed_curve_is_found_and_credited(name):
    curve = find_curve(name)
    assert curve.name == name
    assert curve.source.split()[0] == name.split()[0]


def test_tables_are_those_that_pystrata_publishes():
    path = Path(pytest.importorskip("pystrata").__file__).parent / "data" / "published_curves.toml"
    theirs = {model["name"]: model for model in tomllib.loads(path.read_text(encoding="utf-8"))["models"]}
    checked = set()
    for name, model in theirs.items():
        if isinstance(curve := find_curve(name), Curve):
            assert curve.modulus_strain.tolist() == model["mod_reduc"]["strains"]
            assert curve.modulus_ratio.tolist() == model["mod_reduc"]["values"]
            assert curve.damping_strain.tolist() == model["damping"]["strains"]
            assert curve.damping.tolist() == model["damping"]["values"]
            checked.add(curve.name)
    assert checked == {name for name in curve_names() if isinstance(find_curve(name), Curve)}


@pytest.mark.parametrize(
    ("typed", "name"),
    [
        ("vucetic-dobry IP=30", "Vucetic & Dobry (1991) PI 30"),
        ("Vucetic e Dobry 91, PI30", "Vucetic & Dobry (1991) PI 30"),
        ("IDRISS 1990 argilla", "Idriss (1990) clay"),
        ("Seed e Idriss sabbia media", "Seed & Idriss (1970) sand mean"),
        ("epri 20-50 ft", "EPRI (1993) 20-50 ft"),
    ],
)
def test_spellings(typed, name):
    assert find_curve(typed).name == name


@pytest.mark.parametrize(
    ("typed", "model"),
    [
        ("Darendeli PI=26,1", Darendeli(26.1)),
        ("darendeli 2001 ocr 2 ip 1", Darendeli(1, 2)),
        ("Ishibashi-Zhang IP 93", IshibashiZhang(93)),
        ("Menq Cu=12 D50=2.5 mm", Menq(12, 2.5)),
    ],
)
def test_models_take_their_parameters_from_the_name(typed, model):
    assert find_curve(typed) == model


@pytest.mark.parametrize("typed", ["", "Rollins 1998", "EPRI rock", "Vucetic Dobry PI 20", "Idriss"])
def test_no_near_match_is_taken(typed):
    assert find_curve(typed) is None


@pytest.mark.parametrize("typed", ["Darendeli", "Darendeli PI 15 K0 1", "Menq Cu 10", "Darendeli PI=-5"])
def test_a_model_with_wrong_parameters_is_refused(typed):
    with pytest.raises(InputError, match="curva «"):
        find_curve(typed)

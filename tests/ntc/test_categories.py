import pytest
from hypothesis import given
from hypothesis import strategies as st

from rslkit.errors import InputError
from rslkit.ntc.categories import category_of, classify, topographic_factor
from tests.ntc.cases import ground, printed_profile


@pytest.mark.parametrize(
    ("profile", "depth", "vs_eq", "category", "marginal"),
    [
        (printed_profile("scandale"), 1.5, 253.56, "C", ""),  # printed; the others are worked from the printed layers
        (printed_profile("scandale"), 0, 243.53, "C", ""),
        (printed_profile("castelnovo"), 0, 357.95, "C", "B"),
        (printed_profile("fermo"), 0, 343.64, "C", ""),
        (printed_profile("ferrandina", "MZ1"), 0, 437.38, "B", ""),
        (printed_profile("ferrandina", "MZ2"), 0, 427.44, "B", ""),
        (printed_profile("ferrandina", "MZ3"), 0, 375.57, "B", ""),
        (ground((2, 120), (11.51, 274.4), 721.2), 0, 368.20, "B", "C"),
        (ground((6, 180), (14, 320), 800), 0, 259.46, "E", ""),
    ],
)
def test_vs_eq_of_the_reference_profiles(profile, depth, vs_eq, category, marginal):
    found = classify(profile, depth)
    assert (found.vs_eq, found.category, found.marginal) == (pytest.approx(vs_eq, abs=0.01), category, marginal)


@pytest.mark.parametrize(
    ("vs", "category"),
    [(99.9, None), (100, "D"), (179.9, "D"), (180, "C"), (359.9, "C"), (360, "B"), (799.9, "B"), (800, "A")],
)
def test_a_velocity_on_a_bound_takes_the_stiffer_category(vs, category):
    assert classify(ground((0.1, vs), (7.3, vs), (11.9, vs), vs)).category == category


@pytest.mark.parametrize(
    ("layers", "category", "depth"),
    [
        (((3, 150), 900), "A", 3),
        (((0.1, 150), (2.7, 200), (0.2, 250), 900), "A", 3),
        (((3.1, 150), 900), "E", 3.1),
        (((3.1, 400), 900), "B", 3.1),
        (((12, 500), 1200), "B", 12),
        (((30, 250), 800), "E", 30),
        (((0.1, 250),) * 300 + (800,), "E", 30),
        (((30.1, 250), 800), "C", 30),
        (((20, 120), 800), "E", 20),
        (((20, 90), 800), None, 20),
    ],
)
def test_depth_of_the_bedrock(layers, category, depth):
    found = classify(ground(*layers))
    assert (found.category, found.depth) == (category, depth)


@pytest.mark.parametrize("reference_depth", [10, 10.5, 200])
def test_reference_level_on_or_in_the_bedrock(reference_depth):
    found = classify(ground((10, 200), 950), reference_depth)
    assert (found.category, found.vs_eq, found.bedrock_depth, found.extended) == ("A", pytest.approx(950), 0, False)
    assert "affiorante" in found.reason


def test_reference_level_moves_the_cover_and_the_30_m():
    profile = ground((32, 200), 950)
    assert [classify(profile, depth).category for depth in (0, 2, 28.9, 29)] == ["C", "E", "E", "A"]


def test_short_profile_extends_its_last_layer():
    found = classify(ground((5, 200), 400), 1)
    assert (found.slices, found.extended, found.bedrock_depth) == (((4, 200), (26, 400)), True, None)
    assert not classify(ground((35, 200), 400)).extended


def test_stiff_crust_over_soft_soil_is_not_rock():
    found = classify(ground((2, 900), (40, 150), 850))
    assert (found.category, found.bedrock_depth, found.inversions) == ("D", 42, ((2, 900, 150),))
    assert found.vs_eq == pytest.approx(30 / (2 / 900 + 28 / 150))
    assert "non è considerato substrato" in found.reason


def test_stiff_lens_is_not_bedrock_but_its_category_is_named():
    found = classify(ground((5, 250), (1, 900), (40, 250), 850))
    assert (found.category, found.marginal) == ("C", "E")


def test_thick_rock_is_bedrock_though_softer_ground_follows():
    assert classify(ground((25, 1200), 700)).category == "A"
    assert classify(ground((10, 250), (25, 850), 500)).category == "E"


def test_no_category_calls_for_a_site_analysis():
    found = classify(ground((40, 80), 900))
    assert found.category is None
    assert "risposta sismica locale" in found.reason


def test_bedrock_near_30_m_is_marginal():
    assert classify(ground((31, 250), 900)).marginal == "E"
    assert classify(ground((29, 250), 900)).marginal == "C"
    assert classify(ground((10, 790), 900)).marginal == ""


def test_category_of_a_survey_without_layers():
    assert [category_of(vs) for vs in (90, 150, 263, 800, 801)] == [None, "D", "C", "B", "A"]


@given(st.lists(st.tuples(st.floats(0.1, 25), st.floats(60, 1500)), max_size=6), st.floats(60, 1500), st.floats(0, 40))
def test_cutting_layers_in_two_changes_nothing(layers, rock, depth):
    whole = classify(ground(*layers, rock), depth)
    cut = classify(ground(*((h / 2, vs) for h, vs in layers for _ in range(2)), rock), depth)
    assert (cut.category, cut.vs_eq) == (whole.category, pytest.approx(whole.vs_eq, rel=1e-4))


def test_topographic_factor_falls_to_one_at_the_foot():
    assert [topographic_factor(name) for name in ("T1", "T2", "T3", "T4")] == pytest.approx([1, 1.2, 1.2, 1.4])
    assert (topographic_factor("T2", 0), topographic_factor("T4", 0.5)) == pytest.approx((1, 1.2))


def test_impossible_levels_are_refused():
    with pytest.raises(InputError, match="h/H"):
        topographic_factor("T2", 1.5)
    with pytest.raises(InputError, match="piano di riferimento"):
        classify(ground(300), -1)

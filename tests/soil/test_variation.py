import math
import pickle

import numpy as np
import pytest

from rslkit.errors import InputError
from rslkit.soil.curves import Curve, Darendeli
from rslkit.soil.profile import Layer, Profile
from rslkit.soil.variation import TORO, Variation, realise, toro_class, variates, vs_correlations

STRAINS = np.logspace(-7, 0, 281)
HYPERBOLA = Curve("hyperbola", STRAINS, 1 / (1 + STRAINS / 1e-3), STRAINS, np.full(STRAINS.size, 0.05))
ROCK = Layer(math.inf, 900, 22, damping=0.01)
PROFILE = Profile(
    (
        Layer(4, 180, 19, HYPERBOLA),
        Layer(8, 250, 20, HYPERBOLA),
        Layer(10, 400, 20, Darendeli(15)),
        Layer(18, 600, 21, damping=0.02),
        ROCK,
    ),
    water_table=3,
)
EVERYTHING = Variation(vs_sigma=0.2, thickness_sigma=0.1, bedrock_sigma=0.2, curve_sigma=0.3, damping_sigma=0.3)
DRAWS = 2000
ERROR = 4 / math.sqrt(DRAWS)  # four standard errors of a mean, in sigmas


def sample(variation, measure, profile=PROFILE):
    return np.array([measure(realise(profile, variation, 1, index)) for index in range(DRAWS)])


def numbers(profile):
    return [
        (layer.thickness, layer.vs, layer.damping, layer.curve and float(layer.curve.at_stress(50).modulus_at(1e-3)))
        for layer in profile.layers
    ]


@pytest.fixture(scope="module")
def pystrata():
    return pytest.importorskip("pystrata")


def test_zero_variance_gives_the_profile_itself():
    assert realise(PROFILE, Variation(), 3, 7) is PROFILE
    assert variates(PROFILE, Variation(), 3, 7) == {}


def test_bare_rock_has_nothing_to_vary():
    rock = Profile((ROCK,))
    assert realise(rock, EVERYTHING, 0, 0) is rock


def test_a_realisation_depends_on_seed_and_index_alone():
    forwards = [numbers(realise(PROFILE, EVERYTHING, 5, index)) for index in range(4)]
    elsewhere = pickle.loads(pickle.dumps(PROFILE))
    assert [numbers(realise(elsewhere, EVERYTHING, 5, index)) for index in (3, 2, 1, 0)] == forwards[::-1]
    assert len({str(layers) for layers in [*forwards, numbers(realise(PROFILE, EVERYTHING, 6, 0))]}) == 5


def test_one_input_does_not_disturb_the_draws_of_another():
    alone = variates(PROFILE, Variation(curve_sigma=0.1), 2, 9)
    assert list(alone) == ["curve"]
    assert (alone["curve"] == variates(PROFILE, EVERYTHING, 2, 9)["curve"]).all()


def test_the_variates_are_those_that_make_the_profile():
    drawn, layers = variates(PROFILE, EVERYTHING, 1, 0), realise(PROFILE, EVERYTHING, 1, 0).layers
    assert [values.size for values in drawn.values()] == [4, 4, 1, 3, 3]
    assert layers[1].vs == pytest.approx(250 * math.exp(0.2 * drawn["vs"][1]))
    assert sum(layer.thickness for layer in layers[:-1]) == pytest.approx(40 * math.exp(0.2 * drawn["bedrock"][0]))
    assert layers[0].curve is layers[1].curve
    assert layers[3].damping == pytest.approx(0.02 * math.exp(0.3 * drawn["damping"][2]))
    model = layers[2].curve.at_stress(100)
    strain = 1e-3 * math.exp(0.3 * drawn["curve"][1])
    assert model.modulus_at(strain) == pytest.approx(Darendeli(15).at_stress(100).modulus_at(1e-3), abs=1e-3)
    assert layers[-1] is ROCK


def test_inputs_are_independent():
    firsts = [[values[0] for values in variates(PROFILE, EVERYTHING, 0, index).values()] for index in range(DRAWS)]
    assert np.corrcoef(np.transpose(firsts)) == pytest.approx(np.eye(5), abs=ERROR)


def test_velocities_follow_toro():
    ln_vs = np.log(sample(Variation(vs_sigma=0.2), lambda profile: [layer.vs for layer in profile.layers[:-1]]))
    assert ln_vs.mean(axis=0) == pytest.approx(np.log([180, 250, 400, 600]), abs=0.2 * ERROR)
    assert ln_vs.std(axis=0) == pytest.approx(0.2, rel=ERROR / math.sqrt(2))
    rho, sampled = vs_correlations(PROFILE), np.corrcoef(ln_vs.T)
    assert np.diag(sampled, 1) == pytest.approx(rho, abs=ERROR)
    assert np.diag(sampled, 2) == pytest.approx(rho[:-1] * rho[1:], abs=ERROR)


def test_correlation_of_unequal_layers_by_the_formula():
    by_depth = 0.98 * (5 / 200) ** 0.344  # the middles are at 2 and 8 m
    assert vs_correlations(PROFILE)[0] == pytest.approx((1 - by_depth) * 0.99 * math.exp(-6 / 3.9) + by_depth)


@pytest.mark.parametrize("site_class", TORO)
def test_correlations_match_pystrata(pystrata, site_class):
    """On equal layers: on others pystrata averages the distance t over three layers."""
    soil = pystrata.site.SoilType("", 20, None, 0.02)
    theirs = pystrata.site.Profile([pystrata.site.Layer(soil, thickness, 300) for thickness in [5] * 50 + [0]])
    expected = pystrata.variation.ToroVelocityVariation.generic_model(site_class)._calc_corr(theirs)
    ours = vs_correlations(Profile((*[Layer(5, 300, 20)] * 50, ROCK)), site_class)
    assert ours[:-1] == pytest.approx(expected[:-2], rel=1e-12)


def test_curves_match_the_spid_model_of_pystrata_on_a_hyperbola(pystrata):
    variation = Variation(curve_sigma=0.3, damping_sigma=0.3)
    drawn, curve = variates(PROFILE, variation, 0, 4), realise(PROFILE, variation, 0, 4).layers[0].curve
    modulus, damping = pystrata.variation.SpidVariation(0)._get_varied(
        (drawn["curve"][0], drawn["damping"][0]), HYPERBOLA.modulus_ratio, HYPERBOLA.damping
    )
    assert curve.modulus_at(STRAINS) == pytest.approx(modulus, abs=1e-4)
    assert curve.damping_at(STRAINS) == pytest.approx(damping)


@pytest.mark.parametrize(("vs", "expected"), [(150, "USGS D"), (300, "USGS C"), (500, "USGS B"), (790, "USGS A")])
def test_class_from_vs30(vs, expected):
    assert toro_class(Profile((Layer(40, vs, 20), ROCK))) == expected


def test_thicknesses_vary_above_a_fixed_bedrock():
    thickness = np.diff(sample(Variation(thickness_sigma=0.15), lambda profile: profile.tops))
    assert thickness.sum(axis=1) == pytest.approx(40)
    ratio = np.log(thickness[:, 0] / thickness[:, 1])
    assert ratio.mean() == pytest.approx(math.log(4 / 8), abs=0.15 * math.sqrt(2) * ERROR)
    assert ratio.std() == pytest.approx(0.15 * math.sqrt(2), rel=ERROR / math.sqrt(2))


def test_bedrock_depth_is_lognormal():
    ln_depth = np.log(sample(Variation(bedrock_sigma=0.4), lambda profile: profile.bedrock_depth))
    assert ln_depth.mean() == pytest.approx(math.log(40), abs=0.4 * ERROR)
    assert ln_depth.std() == pytest.approx(0.4, rel=ERROR / math.sqrt(2))


def test_bedrock_depth_is_uniform_in_a_range():
    depth = sample(Variation(bedrock_range=(10, 60)), lambda profile: profile.bedrock_depth)
    assert np.percentile(depth, [0, 25, 50, 75, 100]) == pytest.approx([10, 22.5, 35, 47.5, 60], abs=25 * ERROR)


@pytest.mark.parametrize(("depth", "expected"), [(2, [2]), (12, [4, 8]), (15, [4, 8, 3]), (50, [4, 8, 10, 28])])
def test_the_bedrock_cuts_or_lengthens_the_cover_and_keeps_the_rock_below(depth, expected):
    layered_rock = Profile((*PROFILE.layers[:-1], Layer(7, 850, 22, damping=0.01), ROCK))
    realised = realise(layered_rock, Variation(bedrock_range=(depth, depth)), 0, 0)
    assert np.diff(realised.tops) == pytest.approx([*expected, 7])


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"vs_sigma": 15}, "scrivere 0.15"),
        ({"curve_sigma": -0.1}, "curve_sigma"),
        ({"thickness_sigma": math.nan}, "thickness_sigma"),
        ({"bedrock_range": (40, 20)}, "minima e la massima"),
        ({"bedrock_range": (20, 40), "bedrock_sigma": 0.1}, "non entrambi"),
        ({"site_class": "C"}, "USGS C"),
    ],
)
def test_bad_settings_are_refused(arguments, cause):
    with pytest.raises(InputError, match=cause):
        Variation(**arguments)


def test_a_negative_seed_is_refused():
    with pytest.raises(InputError, match="seme"):
        realise(PROFILE, EVERYTHING, -1, 0)

import csv
import math
import subprocess
import sys
from dataclasses import astuple

import numpy as np
import pytest

from rslkit.errors import InputError
from rslkit.hazard.coordinates import Point, to_ed50
from rslkit.hazard.grid import cell_nodes, interpolate
from rslkit.hazard.islands import island_of
from rslkit.hazard.places import Place, outlines
from rslkit.hazard.shapes import DATA
from rslkit.hazard.site import site_hazard
from rslkit.ntc.limit_states import LIMIT_STATES, return_period
from rslkit.units import round_half_up
from tests.reference import printed

SCANDALE = (39.113415, 16.994690)
CASTELNOVO = (44.4345, 10.4149)


def misprints(hazards, rows):
    """The printed values that ours do not round to."""
    return [
        (row["TR_years"], name)
        for hazard, row in zip(hazards, rows, strict=True)
        for name, value in zip(("ag_g", "F0", "Tc_star_s"), astuple(hazard)[1:], strict=True)
        if float(round_half_up(value, 3)) != float(row[name])
    ]


@pytest.mark.parametrize(
    ("name", "point", "method", "vr"),
    [
        ("castelnovo", CASTELNOVO, "weighted", 75),
        ("fermo", (43.12245, 13.67691), "weighted", 75),
        ("sarnano", (43.0247, 13.1506), "ruled", 100),
        ("amandola", (43.0011, 13.3306), "ruled", 100),
    ],
)
def test_limit_states_match_every_printed_digit(name, point, method, vr):
    site = site_hazard(*point, "ED50", method)
    assert misprints([site.at(return_period(vr, state)) for state in LIMIT_STATES], printed(name, "limit_states")) == []


def test_scandale_matches_every_digit_once_tr_is_rounded_as_it_does():
    site, rows = site_hazard(*SCANDALE, "ED50"), printed("scandale", "limit_states")
    years = [return_period(200, state) for state in LIMIT_STATES]
    assert misprints([site.at(round(tr)) for tr in years], rows) == []
    assert len(misprints([site.at(tr) for tr in years], rows)) == 1


def test_nine_return_periods_match_scandale():
    assert (
        misprints(site_hazard(*SCANDALE, "ED50", "ruled").table, printed("scandale", "hazard_9_return_periods")) == []
    )


@pytest.mark.parametrize(("name", "point"), [("scandale", SCANDALE), ("castelnovo", CASTELNOVO)])
def test_nodes_match_the_reports(name, point):
    nodes = {node.id: node for node in site_hazard(*point, "ED50").nodes}
    for row in printed(name, "grid_nodes"):
        node = nodes.pop(int(row["node_id"]))
        assert (node.latitude, node.longitude) == pytest.approx(
            (float(row["lat_ED50_deg"]), float(row["lon_ED50_deg"])), abs=1e-4
        )
        assert "distance_m" not in row or node.distance == pytest.approx(float(row["distance_m"]), abs=0.05)
    assert not nodes


def test_wgs84_is_shifted_before_interpolating():
    shifted, direct = site_hazard(39.1124, 16.9939), site_hazard(*SCANDALE, "ED50")
    assert astuple(shifted.at(475)) == pytest.approx(astuple(direct.at(475)), rel=1e-6)
    assert astuple(direct.wgs84) == pytest.approx((39.1124, 16.9939), abs=1e-6)
    assert (direct.place.comune, direct.island, direct.warnings) == ("Scandale", "", ())


def test_edge_cells_and_a_node_match_the_ministry_workbook(outside_data):
    with (outside_data / "hazard" / "spettri_ntc_points.csv").open(encoding="utf-8") as stream:
        rows = list(csv.DictReader(stream))
    assert len(rows) == 45
    for row in rows:
        site = site_hazard(float(row["lat_ed50"]), float(row["lon_ed50"]), "ED50", row["interpolation"])
        assert len(site.nodes) == (1 if row["cell"] == "exact node" else 3)
        expected = [float(row[name]) for name in ("TR", "ag_g", "F0", "Tc_star_s")]
        assert astuple(site.at(expected[0])) == pytest.approx(expected, rel=1e-4)


def test_every_node_matches_an_independent_copy_of_the_grid(outside_data):
    published = np.loadtxt(outside_data / "hazard" / "ntc_grid.csv", delimiter=",", skiprows=2, usecols=range(1, 31))
    published[:, 3::3] /= 10
    found = []
    for longitude, latitude in published[:, 1:3].tolist():
        [node] = cell_nodes(Point(latitude, longitude), "weighted")
        values = [value for hazard in node.table for value in (hazard.ag, hazard.f0, hazard.tc_star)]
        found.append([node.id, node.longitude, node.latitude, *values])
    assert len(found) == 10751
    np.testing.assert_allclose(found, published, rtol=1e-12)


@pytest.mark.parametrize("method", ["weighted", "ruled"])
def test_a_site_on_a_node_takes_its_values_and_one_beside_it_nearly(method):
    [node] = cell_nodes(Point(39.13012, 16.96695), method)
    assert (node.id, node.weight, interpolate([node])) == (40569, 1, node.table)
    beside = site_hazard(39.13015, 16.96695, "ED50", method)
    assert (len(beside.nodes), sum(node.weight for node in beside.nodes)) == (4, pytest.approx(1))
    assert beside.at(475).ag == pytest.approx(node.table[6].ag, rel=1e-3)


def test_return_period_is_logarithmic_and_capped():
    site = site_hazard(*SCANDALE)
    assert site.at(math.sqrt(475 * 975)).ag == pytest.approx(math.sqrt(site.at(475).ag * site.at(975).ag))
    assert (site.at(5), site.at(3899)) == (site.table[0], site.table[-1])
    with pytest.raises(InputError, match="periodo di ritorno"):
        site.at(math.nan)


ISLANDS = {  # ag at 475 years (Tabella 2): places, with the point at sea where it says so
    0.0500: {
        "Cagliari": (39.22, 9.12),
        "Asinara": (41.08, 8.31),
        "La Maddalena": (41.23, 9.41),
        "Carloforte": (39.14, 8.28),
        "Tavolara": (40.905, 9.71),
        "sea off Cagliari": (39.17, 9.13),
        "Elba": (42.78, 10.28),
        "Cavo, facing Piombino": (42.858, 10.415),
        "Gorgona": (43.429, 9.899),
        "sea off Gorgona": (43.43, 9.94),
        "Capraia": (43.04, 9.82),
        "Montecristo": (42.33, 10.31),
        "Giglio": (42.36, 10.90),
        "Giannutri": (42.255, 11.10),
        "Favignana": (37.93, 12.32),
        "Marettimo": (37.97, 12.06),
        "Pantelleria": (36.79, 11.99),
        "Lampedusa": (35.51, 12.60),
        "Linosa": (35.865, 12.867),
        "Ponza": (40.895, 12.955),
    },
    0.0600: {"Ventotene": (40.795, 13.428), "Santo Stefano": (40.79, 13.454)},
    0.1500: {"Ustica": (38.705, 13.175), "San Domino": (42.114, 15.487)},
    0.2471: {"Alicudi": (38.543, 14.353), "Filicudi": (38.571, 14.563), "sea off Alicudi": (38.54, 14.31)},
    0.2200: {
        "Lipari": (38.48, 14.94),
        "Stromboli": (38.79, 15.215),
        "Salina": (38.56, 14.83),
        "Vulcano": (38.39, 14.97),
    },
}


@pytest.mark.parametrize(
    ("name", "point", "ag"), [(name, point, ag) for ag, group in ISLANDS.items() for name, point in group.items()]
)
def test_islands_take_the_decrees_constants(name, point, ag):
    site = site_hazard(*point)
    assert (site.at(475).ag, site.nodes, len(site.table)) == (ag, (), 9)
    assert site.island
    assert bool(site.warnings) == name.startswith("sea")


@pytest.mark.parametrize(
    ("comune", "point"),
    [
        ("Palermo", (38.12, 13.36)),
        ("Trapani", (38.02, 12.53)),
        ("Ischia", (40.735, 13.945)),
        ("Capri", (40.55, 14.24)),
        ("Procida", (40.76, 14.02)),
        ("Venezia", (45.435, 12.335)),
        ("Livorno", (43.55, 10.32)),
        ("Piombino", (42.93, 10.52)),
        ("Monte Argentario", (42.40, 11.15)),
    ],
)
def test_other_islands_and_the_facing_coasts_stay_on_the_grid(comune, point):
    site = site_hazard(*point)
    assert (site.place.comune, site.island, len(site.nodes) >= 3) == (comune, "", True)


def test_every_piece_of_italy_is_either_on_the_grid_or_a_listed_island():
    with (DATA / "comuni.csv").open(encoding="utf-8") as stream:
        places = [Place(**row) for row in csv.DictReader(stream)]
    for place, outline in zip(places, outlines("comune"), strict=True):
        for ring in outline.rings:
            point = Point(*ring[0, ::-1].tolist())
            island, nodes = island_of(place, point), cell_nodes(to_ed50(point), "weighted")
            assert bool(island) != bool(nodes) or place.comune == "Favignana", place  # Formica lies on the grid's rim


@pytest.mark.parametrize(
    "point", [(43.935, 12.45), (41.9035, 12.4525), (43.18, 13.82)], ids=["San Marino", "Vatican", "sea"]
)
def test_at_sea_or_abroad_is_only_warned_of(point):
    site = site_hazard(*point)
    assert (site.place, len(site.nodes)) == (None, 4)
    assert "in mare o fuori dal territorio italiano" in site.warnings[0]


@pytest.mark.parametrize(
    "point",
    [
        (48.85, 2.35),
        (41.39, 9.16),
        (40, 12),
        (35.9, 14.5),
        (-43.1, 13.6),
        (43.1, -13.6),
        (43.1, 29),
        (0, 0),
        (90, 0),
        (4775000, 392000),
        (math.nan, 13),
        (43, math.inf),
    ],
)
def test_off_the_grid_is_refused(point):
    with pytest.raises(InputError, match=r"fuori dal reticolo.*gradi decimali"):
        site_hazard(*point)


@pytest.mark.parametrize(("point", "comune"), [((13.676, 43.1215), "Fermo"), ((9.12, 39.22), "Cagliari")])
def test_swapped_coordinates_get_a_hint(point, comune):
    with pytest.raises(InputError, match=f"scambiate.*{comune}"):
        site_hazard(*point)


@pytest.mark.parametrize("options", [{"datum": "Roma40"}, {"interpolation": "nearest"}])
def test_unknown_options_are_refused(options):
    with pytest.raises(InputError, match="Scegliere tra"):
        site_hazard(*SCANDALE, **options)


def test_hazard_loads_no_slow_library():
    script = "import sys; from rslkit.hazard.site import site_hazard; site_hazard(43, 13); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout.split()
    assert "numpy" in loaded
    assert not {"scipy", "pyproj", "shapely", "pandas", "numba", "matplotlib"} & set(loaded)

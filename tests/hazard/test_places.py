import csv

import numpy as np
import pytest

from rslkit.hazard import polygons
from rslkit.hazard.coordinates import Point
from rslkit.hazard.places import Place, centre_of, comune_names, distance_to, find_comuni, outlines, place_at
from tests.reference import printed

FERMO = Place("Fermo", "Fermo", "FM", "Marche", "109006")
SQUARE = np.array([(0, 0), (3, 0), (3, 3), (0, 3), (0, 0)], dtype=float)


@pytest.mark.parametrize(
    ("point", "comune", "code"),
    [
        ((43.1215, 13.676), "Fermo", "FM"),
        ((44.4335, 10.4139), "Castelnovo ne' Monti", "RE"),
        ((43.0001, 13.3297), "Amandola", "FM"),
        ((39.1124, 16.9939), "Scandale", "KR"),
        ((45.969, 8.973), "Campione d'Italia", "CO"),
    ],
)
def test_sites_fall_in_their_comune(point, comune, code):
    place = place_at(Point(*point))
    assert (place.comune, place.province_code) == (comune, code)
    assert distance_to(place, Point(*point)) == 0


def test_sarnanos_printed_longitude_lies_outside_sarnano():
    [sarnano], point = find_comuni("Sarnano"), Point(43.0237, 13.1497)
    assert place_at(point) != sarnano
    assert 5 < distance_to(sarnano, point) < 12  # the town is 12 km away


def test_a_few_metres_across_a_border_change_the_comune():
    [outline] = [found for found in outlines("comune", (13.3, 43, 13.4, 43.1)) if found.name == "Amandola"]
    ring = outline.rings[0]
    steps = np.diff(ring, axis=0)
    for edge in np.argsort(-np.hypot(*steps.T))[:20]:
        left = 5e-5 * steps[edge, ::-1] * (-1, 1) / np.hypot(*steps[edge])
        inside, outside = (place_at(Point(*(ring[edge] + steps[edge] / 2 + side)[::-1])) for side in (left, -left))
        assert inside.comune == "Amandola" != outside.comune


@pytest.mark.parametrize(
    ("typed", "comune"),
    [
        (" FERMO ", "Fermo"),
        ("forli'", "Forlì"),
        ("Castelnovo ne’ Monti", "Castelnovo ne' Monti"),
        ("l aquila", "L'Aquila"),
        ("Bozen", "Bolzano/Bozen"),
        ("Reggio Emilia", "Reggio nell'Emilia"),
        ("Reggio Calabria", "Reggio di Calabria"),
        ("None", "None"),
    ],
)
def test_names_are_found_as_people_type_them(typed, comune):
    assert [place.comune for place in find_comuni(typed)] == [comune]


def test_namesakes_are_told_apart_by_province():
    assert {place.province_code for place in find_comuni("Samone")} == {"TO", "TN"}
    assert find_comuni("Samone", "tn") == find_comuni("Samone", "Trento") != ()
    assert find_comuni("Fermo", "AP") == find_comuni("Atlantide") == find_comuni("") == ()
    assert find_comuni("Fermo", "FM") == (FERMO,)


def test_codes_agree_with_the_protezione_civile_list(outside_data):
    with (outside_data / "hazard" / "classificazione2024.csv").open(encoding="utf-8-sig") as stream:
        rows = list(csv.DictReader(stream, delimiter=";"))
    agreeing = [
        row
        for row in rows
        if int(row["COD_ISTAT_COMUNE"]) in {int(place.istat) for place in find_comuni(row["COMUNE"])}
    ]
    assert len(agreeing) > 0.998 * len(rows)  # the list is a year younger


def test_centres_lie_inside_even_a_ring_shaped_or_scattered_comune():
    for name in (*comune_names()[::40], "Lipari", "Venezia", "Roma", "Monreale", "Arzana", "Ponza"):
        for place in find_comuni(name):
            assert place_at(centre_of(place)) == place


def test_outlines_of_each_kind():
    assert len(outlines("region")) == 20
    assert "Marche" in [outline.name for outline in outlines("region", (13.6, 43.1, 13.7, 43.2))]
    assert outlines("comune", (0, 0, 1, 1)) == []
    [marche] = [outline for outline in outlines("region") if outline.name == "Marche"]
    for row in printed("sarnano", "seismic_zone_by_municipality"):
        assert all(polygons.contains(marche.rings, centre_of(place)) for place in find_comuni(row["comune"], "MC"))


def test_polygon_with_a_hole():
    rings = [SQUARE, SQUARE[::-1] / 3 + 1]
    assert [polygons.contains(rings, Point(1.5, east)) for east in (-1, 0.5, 1.5, 2.5, 4)] == [0, 1, 0, 1, 0]
    assert polygons.contains(rings, Point(1, 0.5))  # level with a vertex
    assert polygons.distance(rings, Point(-1, 1.5)) == pytest.approx(111.195, abs=1e-3)
    assert polygons.distance(rings, Point(1.1, 1.5)) == pytest.approx(11.1195, abs=1e-4)
    assert polygons.inner_point(rings) == Point(1.5, 0.5)

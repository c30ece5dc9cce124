import pytest

from rslkit.readers.zones import ZoneEntry, find_zone, read_zone_list
from tests.readers.saving import refusal, stored
from tests.reference import CASES, printed

LIST = """Provincia;Sigla;Comune;Codice ISTAT;Zona sismica
Bergamo;BG;Castro;16065;3
Lecce;LE;Castro;075096;4
Bolzano;BZ;Aldino/Aldein;21001;4
Napoli;NA;Sant'Agnello;63071;Zona 3
"""


def test_sarnano_list():
    entries = read_zone_list(CASES / "sarnano/seismic_zone_by_municipality.csv")
    rows = printed("sarnano", "seismic_zone_by_municipality")
    assert [(entry.comune, entry.zone) for entry in entries] == [tuple(row.values()) for row in rows]
    assert find_zone(entries, "SARNANO", "043049", "Macerata") == ZoneEntry("Sarnano", "", "", "", "", "2")


def test_protezione_civile_list(outside_data):
    entries = read_zone_list(outside_data / "hazard/classificazione2024.csv")
    assert len(entries) == 7899
    assert find_zone(entries, "None") == ZoneEntry("None", "Torino", "TO", "Piemonte", "001168", "3")
    assert find_zone(entries, "Roma").zone == "2A-3A-3B"


@pytest.mark.parametrize(
    ("query", "code"),
    [
        (("Castro", "075096"), "LE"),
        (("Castro", "", "Bergamo"), "BG"),
        (("castro", "", "le"), "LE"),
        (("Aldein", "", "Bolzano/Bozen"), "BZ"),
        (("Sant’Agnello",), "NA"),
        (("Castro", "", "Viterbo"), None),
        (("Fermo",), None),
    ],
)
def test_finding_a_comune(query, code):
    entry = find_zone(read_zone_list(stored(LIST)), *query)
    assert (entry and entry.province_code) == code


def test_namesakes_in_different_zones_are_not_guessed():
    assert "più zone per «Castro»" in refusal(lambda source: find_zone(read_zone_list(source), "Castro"), LIST)


@pytest.mark.parametrize(
    ("row", "cause"), [(";;Fermo;;5", "non è una zona"), (";;;;2", "manca"), (";;Fermo;x;2", "ISTAT")]
)
def test_bad_rows_are_refused(row, cause):
    assert cause in refusal(read_zone_list, LIST + row)


def test_a_last_comune_is_not_taken_for_a_note():
    for comune in ("Fonte", "Somma Vesuviana"):
        assert read_zone_list(stored(f"Comune;Zona\nFermo;2\n{comune};2\nFonte: DPC;"))[-1].comune == comune

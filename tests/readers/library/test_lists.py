import pytest
from hypothesis import given
from hypothesis import strategies as st

from rslkit import InputError
from rslkit.readers.library.lists import read_record_list
from rslkit.readers.table import Pasted
from tests.reference import CASES

LIST = (
    "Stato limite;Evento;Data;Ora;Mw;Distanza (km);PGA (m/s2);Fattore di scala\nSLV;A;6/4/2009;1.32;6,3;5;0,981;1,5\n;B"
)


def test_scandale_has_seven_records_for_each_limit_state():
    sets = read_record_list(CASES / "scandale" / "records.csv")
    assert {state: len(records) for state, records in sets.items()} == dict.fromkeys(["SLO", "SLD", "SLV", "SLC"], 7)
    info = sets["SLO"][1].info
    assert (info.waveform_id, info.event, info.date, info.mechanism) == (
        "368",
        "Lazio Abruzzo",
        "1984-05-07",
        "normale",
    )
    assert (info.magnitude, info.distance, info.station, info.ground_class) == (5.9, 22, "ST143", "A")


def test_castelnovo_has_factors_and_no_limit_state():
    records = read_record_list(CASES / "castelnovo" / "records_SLV.csv")[""]
    assert [record.scale for record in records] == [2.92, 1.92, 2.12, 1.61, 0.90, 1.73, 2.38]
    assert (records[1].info.file, records[1].info.source) == ("RSN146_COYOTELK_G01320.AT2", "NGA")


def test_italian_headings_and_a_merged_limit_state():
    first, second = read_record_list(Pasted(LIST))["SLV"]
    assert (first.info.time, first.pga, first.scale, second.scale) == ("01:32", pytest.approx(0.1), 1.5, None)


@pytest.mark.parametrize(
    ("right", "wrong"), [("SLV", "SLX"), ("6/4/2009", "4/16/2009"), ("1.32", "25:00"), ("1,5", "0")]
)
def test_a_wrong_cell_is_named(right, wrong):
    with pytest.raises(InputError, match=f"riga 2.*«{wrong}»"):
        read_record_list(Pasted(LIST.replace(right, wrong)))


@given(st.integers(0, len(LIST)), st.integers(0, 5), st.text(';,.\n"09-e', max_size=4))
def test_damage_gives_sound_data_or_our_error(start, removed, added):
    try:
        sets = read_record_list(Pasted(LIST[:start] + added + LIST[start + removed :]))
    except InputError:
        return
    assert all(one.scale is None or one.scale > 0 for records in sets.values() for one in records)
    assert all(0 <= (one.info.magnitude or 0) <= 10 for records in sets.values() for one in records)

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from rslkit import InputError
from rslkit.readers.esm.flatfile import read_flatfile

ORDINATES = ";".join(f"{side}_t{second}_000" for side in "uv" for second in range(1, 11))
HEADINGS = "esm_event_id;mw;ml;network_code;station_code;location_code;channel_code;ec8_code;epi_dist;sensor_depth_m"
HEADINGS += f";u_channel_code;v_channel_code;u_pga;v_pga;{ORDINATES}\n"
FLATFILE = (
    HEADINGS + f"E1;;4.5;XX;A;00;HN;;;;E;N;-98.1;{';49.05' * 20}\nE1;5;;XX;B;;HN;A;9;80;E;N;1;1{';1' * 20}\nE1;5;;XX;C"
).encode()


def test_empty_cells_keep_a_row_but_a_borehole_or_a_missing_peak_does_not():
    [offer] = read_flatfile(FLATFILE)
    info = offer.candidate.info
    assert (info.file, offer.location, info.magnitude, info.distance) == (
        "XX.A.00.HNE.D.E1.ACC.MP.ASC",
        "00",
        4.5,
        None,
    )
    assert offer.candidate.spectrum[:2] == pytest.approx([0.1, 0.05])


def test_the_2018_flatfile(outside_data):
    offers = read_flatfile((outside_data / "esm_flatfile" / "esm_sa_flatfile_2018.csv").read_bytes())
    assert len(offers) == 2 * (98 - 7)  # seven were triggered late
    one = next(o.candidate for o in offers if o.candidate.info.file == "AC.FIER..HNE.D.AL-2014-0005.ACC.MP.ASC")
    assert (one.info.magnitude, one.info.distance, one.info.ground_class, one.info.vs30) == (4.07, 65.3, "B", 374)
    assert np.interp([0, 0.2, 10], one.periods, one.spectrum) * 981 == pytest.approx([0.17398, 0.608854, 0.001501])


def test_the_comma_separated_flatfile(outside_data):
    offers = read_flatfile((outside_data / "esm_flatfile" / "esm_url_test_file.csv").read_bytes())
    info = offers[0].candidate.info
    assert (len(offers), info.station, info.ground_class, info.mechanism) == (18, "IMMV", "A*", "trascorrente")


@given(st.integers(0, len(FLATFILE)), st.integers(0, 9), st.binary(max_size=3) | st.sampled_from([b'"', b"inf", b"\r"]))
def test_damage_gives_sound_data_or_our_error(start, removed, added):
    try:
        offers = read_flatfile(FLATFILE[:start] + added + FLATFILE[start + removed :])
    except InputError:
        return
    assert all(0 < value < np.inf for offer in offers for value in offer.candidate.spectrum)

import pytest

from rslkit.readers.hvsr import read_hvsr
from rslkit.readers.table import Stored
from tests.readers.saving import plain, refusal, stored

GRILLA = """Site ID:   \tProva
Sampling rate: \t 128 Hz

freq.          H/V            Std.Dev.       95%conf.int.   Vel.Ampl.Spec. Vel.Ampl.Spec.
     [Hz]                                                   NS [(mm/s)/Hz] EW [(mm/s)/Hz]
0.25\t0.0\t0.0\t0\t0\t0
0.5\t1.0\t1.5\t0\t1\t1
1.0\t4.0\t0.5\t0\t1\t1
2.0\t2.0\t0.5\t0\t1\t1
"""


def test_geopsy_file_and_its_log(outside_data):
    curve = read_hvsr(outside_data / "hvsr/UT_STN11_c050.hv")
    assert (len(curve.mean), curve.f0, curve.windows, curve.window_length) == (2048, 0.707604, 30, 59.99)
    assert curve.sigma_f == pytest.approx(0.833503 - 0.713548, abs=1e-6)
    assert (curve.frequencies[0], curve.mean[0], curve.lower[0], curve.upper[0]) == (0.3, 1.44719, 1.04639, 2.00152)


def test_geopsy_file_without_statistics(outside_data):
    curve = read_hvsr(outside_data / "hvsr/ex4.hv")
    assert curve.peak == pytest.approx((0.703, 5.961), abs=5e-4)
    assert (curve.windows, curve.sigma_f, curve.window_length) == (60, None, None)


def test_grilla_export_with_and_without_its_separator(outside_data):
    data = (outside_data / "hvsr/sito_06.asc").read_bytes()
    curve = read_hvsr(Stored(data, "sito.asc"))
    assert (curve.frequencies[-1], curve.mean[-1]) == (62.48474, 2.6443326077)
    assert plain(read_hvsr(Stored(data.replace(b"header_data_separation", b""), "sito.asc"))) == plain(curve)


@pytest.mark.parametrize(
    "text", [GRILLA, GRILLA.replace(".", ","), "f (Hz);H/V;Dev. std.\n0,5;1;1,5\n1;4;0,5\n2;2;0,5"]
)
def test_a_deviation_is_added_and_taken_away(text):
    curve = read_hvsr(stored(text))
    assert plain([curve.frequencies, curve.lower, curve.upper]) == [[0.5, 1, 2], [0, 3.5, 1.5], [2.5, 4.5, 2.5]]


def test_two_bare_columns():
    assert read_hvsr(stored("0.5 1\n1 4\n2 2")).peak == (1, 4)


def test_windows_of_varying_length_give_none(tmp_path):
    file = tmp_path / "a.hv"
    file.write_text("# Number of windows = 9\n# Frequency\tAverage\n1\t1\n2\t3\n3\t1", encoding="utf-8")
    for longest, expected in ((20, 20), (40, None)):
        file.with_suffix(".log").write_text(
            f"WINDOW_MIN_LENGTH(s)=20\nWINDOW_MAX_LENGTH(s)={longest}", encoding="utf-8"
        )
        assert read_hvsr(file).window_length == expected


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("f;H/V\n1;1\n3;2\n2;1", "riga 4: la frequenza"),
        ("f;H/V\n1;1\n2;-2\n3;1", "non è un valore plausibile"),
        ("f;H/V;Min;Max\n1;1;0,5;2\n2;2;3;1\n3;1;0,5;2", "riga 3: la media"),
        ("# f0 from average\t7\n# Frequency\tAverage\n1\t1\n2\t2\n3\t3", "fuori dalla curva"),
        ("T;Sa\n1;1\n2;2\n3;1", "«Frequenza»"),
    ],
)
def test_bad_curves_are_refused(text, cause):
    assert cause in refusal(read_hvsr, text)

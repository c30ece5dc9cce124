import numpy as np
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from rslkit import InputError, read_record
from rslkit.readers.records import limits, parse_record
from tests.readers.records.files import DT, FORMATS, SIGNAL, block, columns, esm, knet, peer, zipped

SAVINGS = {
    "plain": str.encode,
    "notepad": lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "blank lines around": lambda text: f"\n\n{text}\n\n".encode(),
    "no last line end": lambda text: text.rstrip().encode(),
}
ONE_COLUMN = block(SIGNAL, 1, "%.7f")


def parsed(text, **given):
    return parse_record(text if isinstance(text, bytes) else text.encode(), "moto.txt", **given)


def assert_is_the_signal(record):
    assert record.dt == DT
    np.testing.assert_allclose(record.acceleration, SIGNAL, atol=1e-6)


@pytest.mark.parametrize("saving", SAVINGS)
@pytest.mark.parametrize("name", FORMATS)
def test_every_format_is_recognised_by_content(name, saving):
    assert_is_the_signal(parsed(SAVINGS[saving](FORMATS[name])))


@pytest.mark.parametrize(
    "text",
    [
        columns("Tempo (s);Accelerazione (m/s²)", "{:.2f};{:.7f}", 9.81).replace(".", ","),
        columns("Time (s) Acc (cm/s2)", "  {:.2f}   {:.5f}", 981),
        columns("t a[g]", "{:.2f} {:.7f}").replace(".", ","),
        columns("t\ta\ns\tgal", "{:.2f}\t{:.5f}", 981),
        columns('"t (s)","a (g)"', '"{:.2f}","{:.7f}"').replace(".", ","),
        columns("Sisma del 2001\n\n;tempo;acc (g);", ";{:.2f};{:.7f};"),
        columns("acc (g),time", "{1:.7f},{0:.2f}"),
        columns("t,vel (cm/s),acc (g)", "{0:.2f},7.0,{1:.7f}"),
        columns("# units: g", "{:.2f} {:.7f}").replace("-", "−"),
        columns("t (ms),a (g)", "{:.2f}e3,{:.7f}"),
        columns("Acceleration in g\n400 0.01", "{:.2f} {:.7f}"),
        columns("t;a (g);nota", "{:.2f};{:.7f};buono").replace(".", ","),
        "dt: 0.01\nunits: g\n400\n" + ONE_COLUMN,
        columns("units: g\nKobe 1995", "{:.2f} {:.7f}"),
        "# dt = 0.01\naccel_g\n" + ONE_COLUMN,
        esm().replace(".", ","),
    ],
    ids=lambda text: ascii(text[:24]),
)
def test_columns_as_people_save_them(text):
    assert_is_the_signal(parsed(text))


def test_a_workbook(tmp_path):
    book = openpyxl.Workbook()
    for row in [("t (s)", "a (g)"), *((index * DT, value) for index, value in enumerate(SIGNAL))]:
        book.active.append(row)
    book.save(tmp_path / "moto.xlsx")
    assert_is_the_signal(read_record(tmp_path / "moto.xlsx"))


def test_units_and_step_serve_only_a_file_that_states_none():
    assert_is_the_signal(parsed(ONE_COLUMN.replace(".", ","), units="g", dt=DT))
    assert_is_the_signal(parsed(esm(), units="g", dt=0.02))
    assert "controllare l'unità" in parsed(ONE_COLUMN, units="cm/s2", dt=DT).warnings[0]


@pytest.mark.parametrize(
    ("text", "given", "cause"),
    [
        (esm(DATA_TYPE="VELOCITY", UNITS="cm/s"), {}, "velocità"),
        (esm(DATA_TYPE="DISPLACEMENT", UNITS="cm"), {}, "spostamento"),
        (esm(DATA_TYPE="ACCELERATION RESPONSE SPECTRUM"), {}, "spettro"),
        (esm(UNITS="counts"), {}, "«counts» non è un'unità"),
        (esm(NDATA=300), {}, "ne dichiara 300"),
        (esm(NDATA=10**9), {}, "più di 1000000 campioni"),
        (esm(SAMPLING_INTERVAL_S=5), {}, "passo di campionamento"),
        (esm(SIGNAL * 0), {}, "tutti uguali"),
        (esm() + "nan\n", {}, "riga 421"),
        (peer(quantity="VELOCITY TIME SERIES IN UNITS OF CM/S"), {}, "velocità"),
        (peer().rstrip()[:-4], {}, "troncato"),
        (columns("t,vel"), {"units": "g"}, "velocità"),
        (columns("t (s),x (cm)"), {"units": "g"}, "spostamento"),
        (columns("T (s),Sa (g)"), {}, "spettro"),
        (block(np.abs(SIGNAL), 1, "%e"), {"units": "g", "dt": DT}, "spettro"),
        (columns("t,acc (mg)"), {"units": "g"}, "non è ammessa"),
        (columns("t,ax (g),ay (g)", "{0},{1},{1}"), {}, "più colonne"),
        (columns("", "{0},{1},{1}"), {"units": "g"}, "non si riconosce"),
        (columns(""), {}, "non dichiara l'unità"),
        (ONE_COLUMN, {"units": "g"}, "non dichiara il passo"),
        (columns("", factor=981), {"units": "g"}, "Controllare l'unità"),
        ("".join(np.delete(columns().splitlines(True), 200)), {}, "riga 201: i tempi non crescono"),
        (columns("500 0.01", "{:.2f} {:.7f}"), {"units": "g"}, "troncato"),
        (columns("t,a (gal)\n#RIF!,0.1"), {"units": "g"}, "riga 2"),
        ("accel_gal\nNaN\n" + ONE_COLUMN, {"units": "g", "dt": DT}, "riga 2"),
        (columns() + "4.00\n", {}, "riga 402"),
        ("0.1\n" * 1_100_000, {}, "più di 1000000 campioni"),
        (zipped({"a.asc": esm()}), {}, "archivio zip"),
        ("", {}, "vuoto"),
        ("0", {}, "non un accelerogramma"),
        (block(SIGNAL, 100, "%e "), {}, "oltre 50 colonne"),
    ],
    ids=lambda value: ascii(value)[:20],
)
def test_refusals_name_the_file_and_the_cause(text, given, cause):
    with pytest.raises(InputError, match=cause) as refusal:
        parsed(text, **given)
    assert str(refusal.value).startswith("moto.txt")


def test_a_file_past_the_limit_is_refused_unread(tmp_path):
    with (tmp_path / "big").open("wb") as stream:
        stream.truncate(limits.RECORD_BYTES + 1)
    with pytest.raises(InputError, match="limite di 50 MB"):
        read_record(tmp_path / "big")


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (esm(BASELINE_CORRECTION="BASELINE NOT REMOVED"), "non corretta"),
        (esm(SENSOR_DEPTH_M=100), "in foro"),
        (knet("2"), "in foro"),
        (esm(STREAM="HNZ"), "verticale"),
        (knet("U-D"), "verticale"),
        (esm(**{"PGA_CM/S^2": 98.1}), "già scalato"),
    ],
    ids=lambda value: value[:12],
)
def test_warnings(text, warning):
    assert warning in " ".join(parsed(text).warnings)


def test_metadata():
    record, info = parsed(esm()), parsed(peer()).info
    assert record.warnings == ()
    assert (record.info.date, record.info.time, record.info.mechanism) == ("2001-02-03", "04:05:06", "normale")
    assert (record.info.magnitude, record.info.distance, record.info.ground_class) == (5.9, 12.5, "A*")
    assert (info.event, info.date, info.station, info.component) == ("Prova-01", "2001-02-03", "Stazione, Nord", "270")
    assert parsed(knet("5")).info.distance == pytest.approx(111.2)  # a degree of latitude


@pytest.mark.parametrize("name", [name for name in FORMATS if name != "columns"])
@given(st.floats(0, 1))
def test_a_cut_file_is_refused_or_whole(name, fraction):
    text = FORMATS[name]
    try:
        record = parsed(text[: round(len(text) * (1 - fraction**6))], units="g", dt=DT)
    except InputError:
        return
    assert_is_the_signal(record)


@pytest.mark.parametrize("name", FORMATS)
@given(
    st.lists(
        st.tuples(
            st.floats(0, 1),
            st.integers(0, 30),
            st.binary(max_size=4) | st.sampled_from([b"\n", b"-", b"e999", b",", b"0", b":"]),
        ),
        min_size=1,
        max_size=3,
    )
)
def test_damage_gives_sound_data_or_our_error(name, edits):
    data = FORMATS[name].encode()
    for place, removed, added in edits:
        start = round(len(data) * place**3)
        data = data[:start] + added + data[start + removed :]
    try:
        record = parsed(data, units="g", dt=DT)
    except InputError:
        return
    assert 0 < record.pga <= limits.LARGEST_PGA
    assert limits.TIME_STEPS[0] <= record.dt <= limits.TIME_STEPS[1]

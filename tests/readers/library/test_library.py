import hashlib
import io
import os
import zipfile

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from rslkit import InputError
from rslkit.readers import library
from rslkit.readers.library import holdings, read_library
from rslkit.readers.library.sets import write_set
from rslkit.readers.records import limits
from tests.motions.made_up import burst
from tests.readers.records.files import SIGNAL, block, esm, peer, write, zipped

PLAIN = block(burst(9) * 981, 1, "%.4f")
DOWNLOAD = {
    "e.ASC": esm(),
    "n.ASC": esm(burst(1), STREAM="HNN"),
    "z.ASC": esm(burst(2), STREAM="HNZ"),
    "raw.ASC": esm(burst(3), BASELINE_CORRECTION="BASELINE NOT REMOVED"),
    "vel.ASC": esm(DATA_TYPE="VELOCITY"),
    "f copia.AT2": esm(),
    "cut.AT2": peer(values=SIGNAL[:99]),
    "README.txt": "Grazie",
    "__MACOSX/._e.ASC": b"\x00\x05",
}


def files_of(found):
    return [one.info.file for one in found.candidates]


@pytest.mark.parametrize(
    ("files", "root", "prefix"),
    [
        (DOWNLOAD, "", ""),
        ({"d.zip": zipped(DOWNLOAD)}, "d.zip", ""),
        ({"2001/d": zipped({"dentro\\i.zip": zipped(DOWNLOAD)})}, "", "2001/d/dentro/i.zip/"),
    ],
    ids=["folder", "zip", "nested"],
)
def test_a_mixed_download_gives_its_horizontal_accelerations_and_says_so(tmp_path, files, root, prefix):
    found = read_library(write(tmp_path, files) / root)
    assert files_of(found) == [f"{prefix}e.ASC", f"{prefix}n.ASC"]
    np.testing.assert_allclose(found.record(f"{prefix}n.ASC").acceleration, burst(1), atol=1e-8)
    assert found.checksums[f"{prefix}e.ASC"] == hashlib.sha256(esm().encode()).hexdigest()
    reasons = {
        "cut.AT2": "troncato",
        "z.ASC": "verticali",
        "vel.ASC": "velocità",
        "raw": "non corrette",
        "f c": "copie",
    }
    assert len(found.notes) == len(reasons)
    for name, reason in reasons.items():
        assert any(prefix + name in note and reason in note for note in found.notes)


def test_the_index_adds_to_the_headers(tmp_path):
    index = "File;Magnitudo;Vs30 (m/s);dt;Unità;Data\nSUB\\p.txt;6,1;900;0,02;gal;06/04/2009\ne.ASC;5,5\nperso.AT2;5\n"
    files = {"set/index.csv": index.encode("cp1252"), "set/sub/p.txt": PLAIN, "set/altro/e.ASC": esm()}
    found = read_library(write(tmp_path, {"s.zip": zipped(files)}) / "s.zip", units="g", dt=0.01)
    plain, headed = found.record("set/sub/p.txt"), found.record("set/altro/e.ASC")
    assert (plain.dt, plain.pga, plain.info.ground_class, plain.info.date) == (
        0.02,
        pytest.approx(0.2),
        "A*",
        "2009-04-06",
    )
    assert (headed.info.magnitude, headed.info.distance) == (5.5, 12.5)
    assert "perso.AT2" in found.notes[0]


def test_a_plain_file_named_as_vertical_is_left_out(tmp_path):
    found = read_library(write(tmp_path, {"TMZ-UP": PLAIN, "e": esm()}), units="cm/s2", dt=0.01)
    assert found.notes == ("File esclusi perché sono componenti verticali (1): TMZ-UP.",)


@pytest.mark.parametrize(
    ("files", "cause"),
    [
        ({}, "non contiene accelerogrammi"),
        ({"p.txt": PLAIN}, "p.txt: il file non dichiara"),
        ({"d.zip": zipped(DOWNLOAD)[:-200]}, "d.zip: l'archivio zip è troncato"),
        ({"d.zip": zipped({"a": zipped({"b": zipped({"c": zipped(DOWNLOAD)})})})}, "uno dentro l'altro"),
        ({"e": esm(), "index.csv": "file,scale\ne,1\nf,2"}, "manca «f»"),
        ({"e": esm(), "f": esm(NDATA=500), "index.csv": "file,scale\ne,1\nf,2"}, "f: il file è troncato"),
        ({"a/e": esm(), "b/e": esm(), "index.csv": "file,Mw\ne,5"}, "indica più file"),
        ({"e": esm(), "index.csv": "file,Mw\ne,5\nE,6"}, "riga 3.*due volte"),
        ({"e": esm(), "index.csv": "file,Mw\ne,59"}, "riga 2.*magnitudo"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals(tmp_path, files, cause):
    with pytest.raises(InputError, match=cause):
        read_library(write(tmp_path, files))


def test_limits_stop_an_archive_before_any_record_is_parsed(tmp_path, monkeypatch):
    monkeypatch.delattr(holdings, "parse_record")
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name in "abc":
            archive.writestr(name, esm())
            archive.getinfo(name).file_size = limits.LIBRARY_BYTES // 2
    write(tmp_path, {"big.zip": stream.getvalue(), "many.zip": zipped(dict.fromkeys("abcde", ""))})
    with pytest.raises(InputError, match="limite di 4000 MB"):
        read_library(tmp_path / "big.zip")
    monkeypatch.setattr(limits, "FILES", 4)
    with pytest.raises(InputError, match="più di 4 file"):
        read_library(tmp_path / "many.zip")


def test_a_repeated_run_opens_nothing_and_a_change_parses_only_what_is_new(tmp_path, monkeypatch):
    monkeypatch.setattr(library, "_SETTLED", 0)
    parsed, parse = [], holdings.parse_record
    monkeypatch.setattr(holdings, "parse_record", lambda *args, **given: parsed.append(1) or parse(*args, **given))
    first = read_library(write(tmp_path, {"a": esm(burst(20)), "b": esm(burst(21))}))
    with monkeypatch.context() as patch:
        patch.delattr(library, "Walk")
        assert read_library(tmp_path).checksums == first.checksums
    os.utime(write(tmp_path, {"b": esm(burst(21, pga=0.3))}) / "b", (1, 1))
    assert read_library(tmp_path).candidates[1].pga == pytest.approx(0.3)
    assert len(parsed) == 3
    with pytest.raises(InputError, match="è cambiato"):
        first.record("b")


def test_a_written_set_outlives_its_library_and_is_never_overwritten(tmp_path):
    members = {"a/x.txt": esm(EVENT_NAME="=1+1; Città"), "b/X.txt": PLAIN, "c": esm(burst(4))}
    source = write(tmp_path, {"l.zip": zipped(members)}) / "l.zip"
    before = read_library(source, units="cm/s2", dt=0.005)
    write_set(tmp_path / "SLV", before, ["a/x.txt", "b/X.txt"], [1 / 3, 1.125])
    source.unlink()
    after = read_library(tmp_path / "SLV")
    assert after.scales == {"x.txt": 1 / 3, "2_X.txt": 1.125}
    assert (after.content("2_X.txt"), after.record("2_X.txt").dt) == (PLAIN.encode(), 0.005)
    assert vars(after.record("x.txt").info) == vars(before.candidates[0].info) | {"file": "x.txt"}
    assert b"'=1+1" in (tmp_path / "SLV" / "index.csv").read_bytes()
    with pytest.raises(InputError, match="non viene sovrascritta"):
        write_set(tmp_path / "SLV", after, ["x.txt"], [2.0])


def test_a_zip_cannot_write_outside_its_folder(tmp_path):
    names = ["../../fuori", "/assoluto", "..\\..\\finestre", "C:disco", "nul.txt"]
    write(tmp_path, {"a/b/l.zip": zipped({name: esm(burst(seed)) for seed, name in enumerate(names)})})
    found = read_library(tmp_path / "a/b/l.zip")
    write_set(tmp_path / "a/b/set", found, files_of(found), [1.0] * 5)
    written = {path.relative_to(tmp_path / "a/b").as_posix() for path in tmp_path.rglob("*") if path.is_file()}
    inside = ("fuori", "assoluto", "finestre", "C_disco", "_nul.txt", "index.csv")
    assert written == {"l.zip", *(f"set/{name}" for name in inside)}


@given(st.floats(0, 1), st.binary(min_size=1, max_size=4))
def test_a_damaged_zip_gives_sound_records_or_our_error(tmp_path_factory, place, noise):
    data = zipped({zipfile.ZipInfo("e"): esm(SIGNAL[190:210]), zipfile.ZipInfo("index.csv"): "file,Mw\ne,5\n"})
    start = round(len(data) * (1 - place**2))
    folder = write(tmp_path_factory.mktemp("zip"), {"d.zip": data[:start] + noise + data[start + len(noise) :]})
    try:
        found = read_library(folder)
    except InputError:
        return
    np.testing.assert_allclose(found.record(files_of(found)[0]).acceleration, SIGNAL[190:210], atol=1e-8)

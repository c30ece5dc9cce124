"""Real files of each format, against an independent reader's values and INGV's own spectra."""

import csv

import numpy as np
import pytest

from rslkit import InputError, read_record
from rslkit.readers.library import read_library
from rslkit.readers.records import parse_record

AQK, ARL = "IT.AQK..HNE.D.20090406.013240.C", "IT.ARL..HGE.D.20140120.071240.C"


@pytest.fixture(scope="module")
def formats(outside_data):
    return outside_data / "records" / "formats"


def rows(path):
    with path.open(encoding="utf-8", newline="") as stream:
        return list(csv.DictReader(stream))


def test_every_sample_matches_the_independent_reader(formats):
    expected = rows(formats / "expected.csv")
    assert len(expected) == 26
    for row in expected:
        given = {"units": "g"} if "NOT stated" in row["note"] else {}
        given |= {"units": "g", "dt": 0.005} if row["file"].startswith("text_1col") else {}
        record = parse_record((formats / row["file"]).read_bytes(), "senza_estensione", **given)
        assert (record.npts, record.dt) == (int(row["npts"]), float(row["dt"])), row["file"]
        assert record.pga == pytest.approx(float(row["pga_g"]), rel=1e-3), row["file"]
        warnings = " ".join(record.warnings)
        assert ("non corretta" in warnings) == any(mark in row["file"] for mark in (".CV.", "X.DAT", "knet/"))


def test_the_pool_matches_its_index(outside_data):
    pool = outside_data / "records" / "pool"
    library = read_library(pool)
    assert library.notes == ()
    found = {one.info.file: one.pga for one in library.candidates}
    assert found == pytest.approx({row["file"]: float(row["PGA_g"]) for row in rows(pool / "index.csv")}, rel=1e-3)


@pytest.mark.parametrize(
    ("pattern", "cause"),
    [
        ("not_acceleration/*.V*", "velocità"),
        ("not_acceleration/*.DIS.*", "spostamento"),
        ("spectra_oracle/*", "spettro"),
    ],
)
def test_other_quantities_are_refused_by_name(formats, pattern, cause):
    paths = list(formats.glob(pattern))
    assert paths
    for path in paths:
        with pytest.raises(InputError, match=cause):
            read_record(path, units="g", dt=0.005)


def test_truncated_samples_are_refused_by_name(formats):
    for row in rows(formats / "expected.csv"):
        if not row["file"].startswith("text_"):
            data = (formats / row["file"]).read_bytes()
            with pytest.raises(InputError, match="troncato"):
                parse_record(data[: len(data) // 4], row["file"])


def test_an_itaca_download_gives_its_two_horizontal_accelerations(formats):
    library = read_library(formats / "itaca_zip")
    assert [one.info.component for one in library.candidates] == ["E", "N"]
    for words in ("velocità (3)", "spostamento (3)", "spettro (9)", "verticali (1)"):
        assert words in " ".join(library.notes)


def against_ingv(formats, name, kind):
    """The periods from 0.1 s, and our pseudo-acceleration over INGV's ordinate, in cm/s².

    The usual method joins the samples with straight lines and takes peaks at the samples. At n samples a period
    these lose up to (2π/n)²/12 and (2π/n)²/8: 2 % at 0.1 s, which is the tolerance.
    """
    record = read_record(formats / "esm_asc" / f"{name}.ACC.ASC")
    lines = (formats / "spectra_oracle" / f"{name}.{kind}.ASC").read_text(encoding="utf-8").splitlines()
    table = np.loadtxt([line for line in lines if ":" not in line])
    periods, theirs = table[table[:, 0] >= 0.1].T
    return periods, 981 * record.spectrum(periods) / theirs


@pytest.mark.parametrize(("kind", "power"), [("PSV", 1), ("SD", 2)])
def test_spectra_agree_with_ingv(formats, kind, power):
    periods, ratio = against_ingv(formats, AQK, kind)
    assert ratio * (periods / (2 * np.pi)) ** power == pytest.approx(1, rel=0.02)


@pytest.mark.parametrize("name", [AQK, ARL])
def test_ingv_absolute_acceleration_meets_ours_at_short_periods_and_bounds_it_at_long_ones(formats, name):
    periods, ratio = against_ingv(formats, name, "SA")
    assert ratio[periods <= 0.5] == pytest.approx(1, rel=0.02)
    assert ratio.max() <= 1.02

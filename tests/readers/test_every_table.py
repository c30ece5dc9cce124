"""What holds for every reader of tables: any way of saving gives one result, and damage gives no other error."""

import math
import random

import numpy as np
import pytest

from rslkit import InputError
from rslkit.readers.curves import read_curves
from rslkit.readers.disaggregation import read_disaggregation
from rslkit.readers.geotechnics import read_geotechnics
from rslkit.readers.history import read_history
from rslkit.readers.hvsr import read_hvsr
from rslkit.readers.profile import read_profile, read_velocities
from rslkit.readers.spectrum import read_spectrum
from rslkit.readers.table import Stored
from rslkit.readers.zones import read_zone_list
from tests.readers.saving import WAYS, damaged, plain, refusal, rows_of, stored, workbook
from tests.reference import CASES


def case(name, lines=None):
    return "\n".join((CASES / name).read_text(encoding="utf-8").splitlines()[:lines])


def sound_profile(profile):
    *soil, rock = profile.layers
    assert rock.thickness == math.inf
    assert all(0 < layer.thickness <= 20_000 for layer in soil)
    assert all(20 <= layer.vs <= 5000 and 8 <= layer.unit_weight <= 35 for layer in profile.layers)


def sound_curves(curves):
    assert curves
    for curve in curves.values():
        assert 0 < curve.modulus_ratio.min() <= curve.modulus_ratio.max() <= 1.2
        assert 0 <= curve.damping.min() <= curve.damping.max() <= 0.5


def sound_spectrum(spectrum):
    assert spectrum.periods[0] <= 0.1
    assert np.all(np.diff(spectrum.periods) > 0)
    assert 0 <= spectrum.values.min() < spectrum.values.max() <= 10


def sound_matrix(matrix):
    assert matrix.weights.sum() == pytest.approx(100, abs=1)
    assert 2 <= matrix.mean[0] <= 10
    assert matrix.return_period is None or 0 < matrix.return_period < math.inf


def sound_history(history):
    for event in history.events:
        assert event.intensity
        assert 0 < event.year <= 2200
        assert event.grade is None or 1 <= event.grade <= 12
        assert event.mw is None or 1 <= event.mw <= 9.5


def sound_zones(entries):
    assert all(entry.comune and entry.zone[0] in "1234" and len(entry.istat) in (0, 6) for entry in entries)


def sound_hvsr(curve):
    assert curve.mean.min() > 0
    assert curve.frequencies[0] <= curve.peak[0] <= curve.frequencies[-1]


def sound_geotechnics(table):
    for parameter in table.parameters:
        assert len(parameter.cells) == len(table.units)
        assert all(-math.inf < c.low <= c.high < math.inf for c in parameter.cells if c and c.low is not None)


DEPTHS = "Da (m),A (m),Vs (m/s),Densità (kg/m³),Smorzamento (%)\n0,2.5,180,1850,5\n2.5,12,360,1900,2.5\n12,,1250,2200,1"
LONG = "curve,property,strain_pct,value\n" + "".join(
    f"argilla,modulus_ratio,{strain},{ratio}\nargilla,damping_pct,{strain},{damping}\n"
    for strain, ratio, damping in [(0.0001, 1, 1.5), (0.01, 0.9, 3), (0.1, 0.45, 10), (1, 0.1, 20)]
)
ZONES = (
    "REGIONE,SIGLA_PROV,COMUNE,COD_ISTAT_COMUNE,ZONA_SISMICA\nPiemonte,TO,Agliè,1001,3\nLazio,RM,Roma,58091,2A-3A-3B"
)
GEOPSY = "# Number of windows = 30\n# f0 from average\t2\n# Frequency\tAverage\tMin\tMax\n" + "".join(
    f"{f}\t{a}\t{a / 2}\t{a * 2}\n" for f, a in [(0.5, 1.0), (1, 1.5), (2, 4.0), (4, 1.2), (8, 0.8)]
)
SAMPLES = {
    "profile": (read_profile, case("scandale/soil_profile.csv"), sound_profile),
    "depths": (read_profile, DEPTHS, sound_profile),
    "velocities": (read_velocities, case("fermo/soil_profile.csv"), sound_profile),
    "curve": (read_curves, case("fermo/curves_ALS-COS.csv"), sound_curves),
    "long_curves": (read_curves, LONG, sound_curves),
    "spectrum": (read_spectrum, case("castelnovo/surface_mean_spectrum_SLV.csv", 12), sound_spectrum),
    "matrix": (read_disaggregation, case("fermo/disaggregation_SLV.csv"), sound_matrix),
    "ingv": (read_disaggregation, case("fermo/raw/ingv_disaggregation_SLV.txt"), sound_matrix),
    "dbmi_download": (read_history, case("fermo/raw/dbmi15_download.txt", 16), sound_history),
    "dbmi_web": (read_history, case("sarnano/raw/dbmi15_web_table.txt", 8), sound_history),
    "zones": (read_zone_list, ZONES, sound_zones),
    "hvsr": (read_hvsr, GEOPSY, sound_hvsr),
    "geotechnics": (read_geotechnics, case("fermo/geotechnical_parameters.csv"), sound_geotechnics),
}


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize("sample", SAMPLES)
def test_every_way_of_saving_gives_the_clean_files_result(sample, way):
    read, text, _ = SAMPLES[sample]
    assert plain(read(WAYS[way](rows_of(text)))) == plain(read(stored(text)))


@pytest.mark.parametrize("sample", SAMPLES)
def test_damaged_text_gives_sound_data_or_our_error(sample):
    read, text, check = SAMPLES[sample]
    generator = random.Random(sample)
    messages = []
    for _ in range(120):
        try:
            result = read(Stored(damaged(text.encode(), generator), "rotto.csv"))
        except InputError as error:
            messages.append(str(error))
        else:
            check(result)
    assert 0 < len(messages) < 120
    assert all(message.startswith("rotto.csv") and "\n" not in message for message in messages)


def test_a_damaged_workbook_gives_the_same_data_or_our_error():
    whole, generator = workbook(rows_of(DEPTHS)), random.Random(1)
    for _ in range(60):
        try:
            profile = read_profile(Stored(damaged(whole.data, generator), whole.name))
        except InputError:
            continue
        assert profile == read_profile(whole)


@pytest.mark.parametrize("text", ["", "\n;;\n", "Relazione geologica", "a,b\nc,d"])
@pytest.mark.parametrize("sample", SAMPLES)
def test_a_file_without_the_table_is_refused_by_name(sample, text):
    assert refusal(SAMPLES[sample][0], text).startswith("tabella.csv")

import math
from dataclasses import astuple, replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from rslkit.errors import InputError
from rslkit.ntc.grids import MEAN_PERIODS, table_periods
from rslkit.regularization import Spectrum, regularize, shape
from rslkit.regularization.factors import Icms
from rslkit.regularization.shape import METHODS
from rslkit.units import GRAVITY
from tests.ntc.cases import STATES, column, row_of
from tests.regularization.cases import MICROZONES, castelnovo, ferrandina, scandale

AG = 0.185  # Castelnovo, SLV


def resampled(periods):
    return Spectrum(periods, castelnovo()(periods))


def through(*points):
    return Spectrum(MEAN_PERIODS, np.interp(MEAN_PERIODS, *zip(*points, strict=True)))


def with_printed_means(monkeypatch, site, case):
    """The reports' SVm cannot be recomputed from their tables, so the steps after it start from the printed one."""
    ta, sam, tv, svm = (row_of(site, "icms_factors", name)[case] for name in ("Tao", "Samo", "Tvo", "Svmo"))
    monkeypatch.setattr(shape, "icms", lambda _: Icms(ta, sam / GRAVITY, tv, svm / GRAVITY))


def test_ord55_matches_every_digit_of_castelnovo():
    found = regularize(castelnovo(), AG)
    assert (found.amax, found.plateau) == pytest.approx((0.325, 0.951), abs=5e-4)
    assert (found.tb, found.tc) == pytest.approx((0.1027, 0.3081), abs=5e-5)
    assert (found.s, found.f0, found.td) == pytest.approx((1.76, 2.93, 2.34), abs=5e-3)
    periods = table_periods(found.spectrum, 400)
    assert periods == pytest.approx(column("castelnovo", "regularised_spectrum_SLV", "T_s"), abs=1e-4)
    assert found.spectrum(periods) == pytest.approx(column("castelnovo", "regularised_spectrum_SLV", "Sa_g"), abs=1e-3)


@pytest.mark.parametrize("zone", MICROZONES)
def test_ord55_amax_matches_ferrandina_from_its_mean_spectrum(zone):
    row, found = row_of("ferrandina", "normalised_params", zone), regularize(ferrandina(zone), 0.196, "ord55_amax")
    assert found.plateau == pytest.approx(row["SeTB_g"], abs=5e-4)
    assert found.amax == pytest.approx(row["Ag_g"], abs=0.003)
    assert found.f0 == pytest.approx(row["F0"], rel=0.02)
    assert (found.tb, found.tc) == pytest.approx((row["TB_s"], row["TC_s"]), rel=0.05)


@pytest.mark.parametrize("zone", MICROZONES)
def test_ord55_amax_matches_ferrandina_given_its_svm(zone, monkeypatch):
    with_printed_means(monkeypatch, "ferrandina", zone)
    row, found = row_of("ferrandina", "normalised_params", zone), regularize(ferrandina(zone), 0.196, "ord55_amax")
    expected = [row[name] for name in ("Ag_g", "SeTB_g", "TB_s", "TC_s", "TD_s")]
    assert (found.amax, found.plateau, found.tb, found.tc, found.td) == pytest.approx(expected, abs=0.001)
    assert (found.s, found.f0) == (pytest.approx(row["S"], abs=0.002), pytest.approx(row["F0"], abs=0.005))
    unbranched = replace(found.spectrum, td=1e9)  # the printed table lacks the 1/T² branch
    expected = column("ferrandina", "surface_normalised_spectra", f"Sa_{zone}_g")
    assert unbranched(table_periods(unbranched, 124)) == pytest.approx(expected, abs=0.001)


@pytest.mark.parametrize("state", STATES[:3])
def test_ord55_amax_matches_fermo_given_its_means_and_anchor(state, monkeypatch):
    with_printed_means(monkeypatch, "fermo", state)
    row, ag = row_of("fermo", "normalised_params", state), row_of("fermo", "limit_states", state)["ag_g"]
    tb, tc = (row_of("fermo", "icms_factors", name)[state] for name in ("TB", "TC"))
    start = row["Ag_g"] + (row["SeTB_g"] - row["Ag_g"]) * 0.01 / tb  # no spectrum is printed
    found = regularize(Spectrum([0.01, 0.02], [start, start]), ag, "ord55_amax")
    assert (found.tb, found.tc) == pytest.approx((tb, tc), abs=0.002)
    assert (found.td, found.plateau) == (pytest.approx(row["TD_s"], abs=0.003), pytest.approx(row["SeTB_g"], abs=0.001))
    assert (found.s, found.f0) == (pytest.approx(row["S"], abs=0.01), pytest.approx(row["F0"], abs=0.015))


@pytest.mark.parametrize("state", STATES)
def test_peak_matches_scandale(state):
    row = row_of("scandale", "normalised_params", state)
    found = regularize(scandale(state), row["ag_g"], "peak", f0=row["F0"], tb=row["TB_s"], tc=row["TC_s"])
    expected = [row[name] for name in ("Sa0_g", "SaTB_g", "S", "F0", "TD_s")]
    assert (found.amax, found.plateau, found.s, found.f0, found.td) == pytest.approx(expected, abs=0.001)
    periods = table_periods(found.spectrum, 28)
    assert periods == pytest.approx(column("scandale", "normalised_28pt_horizontal", f"T_{state}_s"), abs=0.001)
    assert found.spectrum(periods) == pytest.approx(
        column("scandale", "normalised_28pt_horizontal", f"Sa_{state}_g"), abs=0.001
    )
    unbranched = replace(found.spectrum, td=1e9).scaled(GRAVITY)
    expected = column("scandale", "surface_normalised_spectra", f"Sa_{state}_m_s2")
    assert unbranched(table_periods(unbranched, 124)) == pytest.approx(expected, abs=0.001)
    default = regularize(scandale(state), row["ag_g"], "peak", f0=row["F0"])
    assert (default.tb, default.tc) == pytest.approx((row["TB_s"], row["TC_s"]), abs=0.015)


def test_peak_envelops_a_jagged_spectrum():
    mean = castelnovo()
    found = regularize(mean, AG, "peak", f0=2.5)
    periods = mean.periods[(mean.values > 0.55 * mean.values.max()) | (mean.periods > found.tc)]
    periods = periods[periods <= found.td]
    assert (found.spectrum(periods) / mean(periods)).min() == pytest.approx(1)


def test_topography_scales_the_ordinates_and_leaves_the_periods():
    level = regularize(castelnovo(), AG, "ord55_amax")
    assert level.times(1.2).spectrum(MEAN_PERIODS) == pytest.approx(1.2 * level.spectrum(MEAN_PERIODS))
    assert level.times(1.2).s == pytest.approx(1.2 * level.s)


def test_a_row_for_t_zero_or_a_longer_table_changes_nothing():
    expected = pytest.approx(astuple(regularize(castelnovo(), AG)))
    for periods in (np.r_[0, MEAN_PERIODS], np.r_[0.001, MEAN_PERIODS], MEAN_PERIODS[:200]):
        assert astuple(regularize(resampled(periods), AG)) == expected


@pytest.mark.parametrize(
    "periods",
    [np.arange(0, 4, 0.05), np.arange(0, 4, 0.1), np.arange(0.02, 4, 0.02), np.geomspace(0.01, 4, 60)],
    ids=["0.05 s", "0.1 s", "from 0.02 s", "logarithmic"],
)
def test_other_programs_periods_come_near_castelnovo(periods):
    found = regularize(resampled(periods), AG)
    assert (found.amax, found.plateau, found.tc) == pytest.approx((0.325, 0.951, 0.3081), rel=0.06)


@pytest.mark.parametrize(
    ("spectrum", "options", "cause"),
    [
        (resampled(np.arange(0, 4, 0.2)), {}, "troppo pochi punti"),
        (resampled(np.arange(0, 4, 0.2)), {"method": "peak", "f0": 2.5}, "troppo pochi punti"),
        (resampled(MEAN_PERIODS[4:]), {}, "inizia a 0,05 s"),
        (resampled(MEAN_PERIODS[:20]), {}, "termina a 0,2 s"),
        (resampled(MEAN_PERIODS[:20]), {"method": "peak", "f0": 2.5, "tb": 0.1, "tc": 0.3}, "termina a 0,2 s"),
        (resampled(MEAN_PERIODS[:36]), {}, "termina a 0,36 s|più esteso"),
        (through((0, 0.2), (0.2, 0.6), (0.5, 0.15), (4, 0.15)), {}, "termina a 4 s"),
        (through((0, 0.2), (0.2, 0.6), (0.5, 0.15), (3.5, 0.15), (4, 0.1)), {}, "più esteso"),
        (through((0, 0.6), (1, 0.1), (4, 0.01)), {}, "massimo al primo periodo"),
        (through((0, 0.6), (1, 0.1), (4, 0.01)), {"method": "peak", "f0": 2.5}, "massimo al primo periodo"),
        (through((0, 0.1), (1, 0.2), (2.2, 0.8), (3.5, 0.1), (4, 0.05)), {}, "TC = 2,.*TD = 2,340"),
        (through((0, 0.1), (0.05, 0.1), (0.1, 1.5), (0.2, 0.05), (4, 0.001)), {}, "ancoraggio positiva"),
        (through((0, 0.5), (0.2, 0.55), (0.3, 0.1), (4, 0.001)), {}, "minore del tratto costante"),
        (through((0, 0.5), (0.2, 0.6), (0.3, 0.1), (4, 0.001)), {"method": "peak", "f0": 2.5}, "Assegnare TB"),
        (Spectrum(MEAN_PERIODS, castelnovo().values * GRAVITY), {}, "unità di misura"),
        (castelnovo(), {"ag": 1.85}, "non è un'accelerazione in g"),
        (castelnovo(), {"ag": math.nan}, "non è un'accelerazione in g"),
        (castelnovo(), {"method": "icms"}, "non è un metodo"),
        (castelnovo(), {"method": "peak"}, "richiede F0"),
        (castelnovo(), {"tb": 0.1}, "solo con il metodo «peak»"),
        (castelnovo(), {"method": "peak", "f0": 2.5, "tb": 0.5, "tc": 0.3}, "crescenti"),
    ],
)
def test_what_cannot_be_regularised_is_refused_with_the_cause(spectrum, options, cause):
    with pytest.raises(InputError, match=cause):
        regularize(spectrum, **{"ag": AG, **options})


@given(st.lists(st.floats(0.01, 2), min_size=12, max_size=12), st.sampled_from(METHODS))
def test_any_spectrum_gives_a_valid_shape_or_a_refusal(ordinates, method):
    periods = np.geomspace(0.01, 4, 12)
    spectrum = through(*zip(periods, np.array(ordinates) * castelnovo()(periods), strict=True))
    try:
        found = regularize(spectrum, AG, method, f0=2.5)
    except InputError:
        return
    assert 0 < found.amax < found.plateau <= spectrum.values.max() * (1 + 1e-12)
    assert 0 < found.tb <= found.tc < found.td

import datetime

import pytest

from rslkit.readers.disaggregation import read_disaggregation
from tests.readers.saving import plain, refusal, rows_of, stored, workbook
from tests.reference import CASES, printed

FERMO = (CASES / "fermo/raw/ingv_disaggregation_SLV.txt").read_text(encoding="utf-8")


def weights(site, table):
    return [[float(text) for text in list(row.values())[2:]] for row in printed(site, table)]


@pytest.mark.parametrize("file", sorted(CASES.glob("*/disaggregation_SL?.csv")), ids=lambda file: file.stem)
def test_plain_tables(file):
    matrix = read_disaggregation(file)
    assert matrix.weights.tolist() == weights(file.parent.name, file.stem)
    assert list(matrix.distance_edges) == list(range(0, 201, 10))
    assert list(2 * matrix.magnitude_edges) == list(range(7, 19))


def test_ingv_layout_with_point_and_means():
    matrix = read_disaggregation(stored(FERMO))
    assert matrix.weights.tolist() == weights("fermo", "disaggregation_SLV")
    assert (matrix.stated_mean, matrix.epsilon, matrix.probability, matrix.exposure) == ((5.18, 9.66), 0.808, 0.1, 50)
    assert (matrix.point.latitude, matrix.point.longitude) == (43.135, 13.696)


def test_ingv_layout_with_the_title_beside_the_distance():
    matrix = read_disaggregation(CASES / "scandale/raw/ingv_disaggregation_SLO.txt")
    assert matrix.weights.tolist() == weights("scandale", "disaggregation_SLO")
    assert (matrix.probability, matrix.exposure, matrix.stated_mean, matrix.point) == (0.81, 200, None, None)


@pytest.mark.parametrize(
    "source",
    [
        stored(FERMO.replace("\t", " ")),
        stored(FERMO.replace("\t", " ").replace("0-", "0 - ").replace(".", ",")),
        stored(FERMO.replace("\n10-20", "\nott-20")),
        stored(FERMO.replace("\t0.0000", "\t")),
        workbook(rows_of(FERMO), lambda sheet: sheet.cell(5, 1, datetime.datetime(2020, 10, 1))),
    ],
    ids=["from a PDF", "spaced ranges", "date in text", "no zeros", "date in a workbook"],
)
def test_other_ways_of_pasting(source):
    assert plain(read_disaggregation(source)) == plain(read_disaggregation(stored(FERMO)))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (FERMO[: FERMO.index("20-30")], "sommano a 91,5"),
        (FERMO.replace("0-10\t0.0000", "0-10"), "riga 4: ha 10 valori"),
        (FERMO.replace("23.6000", "23.6OOO"), "riga 4: «23.6OOO»"),
        (FERMO.replace("\n30-40", "\n35-40"), "riga 7: le classi di distanza"),
        (FERMO.replace("5.18", "518"), "i valori medi"),
        (FERMO + FERMO, "una seconda matrice"),
        ("R;4-5;5-6\n0-10;0,5;0,3\n10-20;0,1;0,1", "frazioni"),
    ],
    ids=range(7),
)
def test_a_matrix_copied_badly_is_refused(text, cause):
    assert cause in refusal(read_disaggregation, text)

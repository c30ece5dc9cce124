import datetime

import pytest

from rslkit.readers.history import Event, read_history
from tests.readers.saving import refusal, stored, workbook
from tests.reference import CASES, printed


@pytest.mark.parametrize(("site", "raw"), [("fermo", "dbmi15_download"), ("sarnano", "dbmi15_web_table")])
def test_both_layouts_give_the_printed_table(site, raw):
    events = read_history(CASES / site / f"raw/{raw}.txt").events
    assert events == read_history(CASES / site / "seismic_history.csv").events
    assert [(e.intensity, e.year, e.area, e.io, e.mw) for e in events] == [
        (row["intensity"], int(row["year"]), row["epicentral_area"], row["Io"], float(row["Mw"]))
        for row in printed(site, "seismic_history")
    ]


def test_the_download_names_its_place_and_has_dates_of_any_length():
    history = read_history(CASES / "fermo/raw/dbmi15_download.txt")
    assert history.place == "Fermo"
    assert history.events[0] == Event("6-7", 1540, 4, 8, None, None, None, "Fermo", 1, "6-7", 4.86)
    assert history.events[-1] == Event("3", 2006, 10, 21, 7, 4, 10, "Anconetano", 287, "5", 4.21)


@pytest.mark.parametrize(
    ("text", "intensity", "grade"),
    [(text, "4-5", 4.5) for text in ("4-5", "4 – 5", "IV-V", "4,5", "04-mag", "5-Apr", "04/05/2024")]
    + [("7", "7", 7), ("7,0", "7", 7), ("nf", "NF", None), ("F", "F", None)],
)
def test_intensities(text, intensity, grade):
    [event] = read_history(stored(f"Int.;Anno\n{text};1703")).events
    assert (event.intensity, event.grade) == (intensity, grade)


def test_dates_in_a_workbook():
    rows = [
        ["Intensity", "Year Mo Da Ho Mi Se"],
        [datetime.datetime(2024, 5, 4), datetime.datetime(1997, 9, 26, 9, 40)],
    ]
    assert read_history(workbook(rows)).events == (Event("4-5", 1997, 9, 26, 9, 40, 0, "", None, "", None),)


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("13;1703;6", "non è un'intensità"),
        ("45416;1703;6", "non è un'intensità"),
        (">6;1703;6", "non è un'intensità"),
        ("04-ott;1703;6", "è una data"),
        ("6;1703 14 01;6", "non può indicare il mese"),
        ("6;04/08/1703;6", "non comincia con l'anno"),
        ("6;;6", "manca l'anno"),
        ("6;1703;692", "non è un valore plausibile"),
    ],
)
def test_bad_rows_are_refused(row, cause):
    assert cause in refusal(read_history, f"Intensità;Data;Mw\n{row}")

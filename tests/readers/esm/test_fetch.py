"""The client against a loopback server. No test reaches the live service."""

from dataclasses import replace

import pytest

from rslkit import InputError, RslkitError
from rslkit.motions.criteria import Criteria
from rslkit.motions.selection import best_set
from rslkit.motions.simulation import simulate_set
from rslkit.readers.esm import Patience, fetch_sets
from rslkit.readers.library import read_library
from tests.motions.made_up import TARGET, rock_spectrum
from tests.readers.esm.server import holdings_of, serving
from tests.readers.records.files import esm, zipped

CRITERIA = Criteria(count=3, magnitude=(5, 6.5), distance=(0, 30))
PATIENCE = Patience(silence=10, attempts=2, pause=0)


@pytest.fixture(autouse=True)
def no_proxy(monkeypatch):
    monkeypatch.setenv("no_proxy", "*")


def file(values, number):
    return esm(values, 0.01, EVENT_ID=f"E{number}", EVENT_TIME_HHMMSS=f"0{number}0000", STATION_CODE=f"S{number}")


@pytest.fixture(scope="module")
def holdings():
    signals = [record.acceleration[::2] for record in simulate_set(TARGET, 6, 20, count=9)]
    north = file(signals[8] / 100, 0).replace("HNE", "HNN")
    return holdings_of([text.encode() for text in (*map(file, signals, range(8)), north)])


@pytest.fixture
def server(holdings):
    with serving(*holdings) as running:
        yield running


def fetch(server, folder, criteria=CRITERIA, targets=None, patience=PATIENCE):
    """The messages shown, once the folder is seen to serve every target."""
    targets, messages = targets or {"SLV": TARGET}, []
    every = dict.fromkeys(targets, criteria)
    fetch_sets(targets, every, folder, base_url=server.url, progress=messages.append, patience=patience)
    assert all(best_set(read_library(folder).candidates, target, criteria) for target in targets.values())
    return " ".join(messages)


def stations_asked(server):
    return [query["station"] for query in server.requests if "station" in query]


def test_only_the_set_is_downloaded_with_its_credit_and_then_all_is_offline(server, tmp_path):
    targets = {"SLV": TARGET, "SLD": rock_spectrum(0.08)}
    fetch(server, tmp_path, targets=targets)
    listing, *downloads = server.requests
    assert (listing["min-magnitude"], listing["max-magnitude"], listing["max-epicentral-distance"]) == (
        "5",
        "6.5",
        "30",
    )
    assert [set(query) for query in downloads] == [{"eventid", "station", "format", "processing-type", "data-type"}] * 3
    library = read_library(tmp_path)
    assert library.notes == ()
    assert {path.name for path in tmp_path.iterdir()} == {*library.checksums, "index.csv", "LICENZA.txt"}
    licence = (tmp_path / "LICENZA.txt").read_text(encoding="utf-8-sig")
    assert (licence.count("CC-BY4_0"), licence.count("Citazione di prova")) == (3, 3)
    fetch(server, tmp_path, targets=targets)
    assert len(server.requests) == 4


@pytest.mark.parametrize("fault", [503, 429, "cut"])
def test_a_passing_fault_is_retried(server, tmp_path, fault):
    server.fault = lambda number, _: fault if number in (1, 3) else None
    assert fetch(server, tmp_path).count("nuovo tentativo") == 2


def test_silence_times_out(server, tmp_path):
    server.fault = lambda *_: "silence"
    with pytest.raises(RslkitError, match=r"2 tentativi \(tempo scaduto\)"):
        fetch(server, tmp_path, patience=replace(PATIENCE, silence=0.05))


def test_an_interrupted_download_resumes_and_keeps_the_users_edits(server, tmp_path):
    server.fault = lambda number, _: "cut" if number > 2 else None
    with pytest.raises(RslkitError, match="ripetere il comando"):
        fetch(server, tmp_path)
    [first] = read_library(tmp_path).candidates
    index = tmp_path / "index.csv"
    index.write_bytes(index.read_bytes().replace(b"PROVA", b"Corretto a mano"))
    server.requests.clear()
    server.fault = lambda *_: None
    fetch(server, tmp_path)
    assert len(server.requests) == len(stations_asked(server)) == 2
    assert first.info.station not in stations_asked(server)
    assert read_library(tmp_path).record(first.info.file).info.event == "Corretto a mano"


@pytest.mark.parametrize(
    "reply", [204, 403, b"", b"<html>", b"PK\x03\x04", zipped({"../x.ASC": esm()})], ids=lambda reply: repr(reply)[:12]
)
def test_a_record_that_cannot_be_had_is_replaced(server, tmp_path, reply):
    server.fault = lambda number, _: reply if number == 2 else None
    assert fetch(server, tmp_path).count("non è disponibile") == 1


def test_a_record_unlike_its_flatfile_row_does_not_enter_the_set(server, tmp_path):
    def weak(number, query):
        signal = simulate_set(rock_spectrum(0.2, 2.5, 0.1), 5, 10, count=1)[0].acceleration[::2]
        return file(signal, int(query["station"][1])).encode() if number == 2 else None

    server.fault = weak
    fetch(server, tmp_path)
    chosen = best_set(read_library(tmp_path).candidates, TARGET, CRITERIA).candidates
    assert stations_asked(server)[0] not in [one.info.station for one in chosen]


def test_kept_and_excluded_names_still_hold_offline(server, tmp_path):
    criteria = replace(CRITERIA, keep=("XX.S7..HNE.D.E7.ACC.MP.ASC",), exclude=("S1",))
    fetch(server, tmp_path, criteria)
    stations = {one.info.station for one in best_set(read_library(tmp_path).candidates, TARGET, criteria).candidates}
    assert stations & {"S1", "S7"} == {"S7"}


def test_renamed_columns_are_asked_for_again_and_read(server, tmp_path):
    server.flatfile = server.flatfile.replace(b"esm_event_id", b"event_id").replace(b"preferred_ec8", b"EC8")
    server.fault = lambda _, query: 400 if "include-fields" in query else None
    fetch(server, tmp_path)
    assert len(server.requests) == 5


@pytest.mark.parametrize(
    ("fault", "cause"),
    [
        (204, "nessuna registrazione"),
        (404, "nessuna registrazione"),
        (b"", "nessuna registrazione"),
        (b"<html>Accedi alla rete</html>", "mancano le colonne esm_event_id"),
        (400, "rifiuta la richiesta"),
        ("huge", "limite di 400 MB"),
    ],
)
def test_a_useless_flatfile_is_explained_and_leaves_nothing(server, tmp_path, fault, cause):
    server.fault = lambda *_: fault
    with pytest.raises(RslkitError, match=cause):
        fetch(server, tmp_path)
    assert list(tmp_path.iterdir()) == []


def test_no_set_downloads_nothing_and_names_the_relaxation(server, tmp_path):
    with pytest.raises(InputError, match=r'ESM, SLV: .*classes = \["A", "B"\]'):
        fetch(server, tmp_path, replace(CRITERIA, classes=("B",)))
    assert stations_asked(server) == []


def test_real_records_through_the_loopback_server(outside_data, tmp_path):
    originals = [path.read_bytes() for path in sorted((outside_data / "records" / "pool" / "esm").iterdir())]
    with serving(*holdings_of(originals)) as server:
        fetch(server, tmp_path, Criteria(classes=("A", "B"), scaling="none"))
    library = read_library(tmp_path)
    print("REAL", len(library.candidates))
    assert 7 <= len(library.candidates) <= 14
    assert all(library.content(name) in originals for name in library.checksums)
    assert "Engineering Strong" in (tmp_path / "LICENZA.txt").read_text(encoding="utf-8-sig")


def test_the_real_flatfile_leads_to_requests_for_its_own_records(outside_data, tmp_path):
    flatfile = (outside_data / "esm_flatfile" / "esm_sa_flatfile_2018.csv").read_bytes()
    with serving(flatfile, {}) as server:
        server.fault = lambda number, _: 503 if number > 8 else None
        with pytest.raises(RslkitError, match="errore 503"):
            fetch(server, tmp_path, Criteria(classes=(), scale_limits=(0.1, 500), periods=(0.15, 1)))
    events = {query["eventid"] for query in server.requests[1:8]}
    assert len(events) == 7
    assert all(f"\n{event};".encode() in flatfile for event in events)

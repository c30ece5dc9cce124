import json
import subprocess
import sys
from contextlib import closing
from multiprocessing import active_children
from multiprocessing.connection import Connection
from types import SimpleNamespace

import pytest
from openpyxl import load_workbook

from rslkit import InputError, Study
from rslkit.batch import Reports, local
from tests.batch.sites import batch, layers, make_study, make_table, stand_in_report, summary, write

MIXED = """
name;project;site.latitude;analysis.max_iterations;analysis.method;profiles[1].layers;site.datum;uncertainty
buona;studio;43,2;;;;ED50
=1+1;studio;;;simplified
in mare;studio;10
ostinata;studio;;1
senza studio;altrove
due profili;studio;;;;strati.csv
simulata;simulato
incerta;studio;;;;;;{vs_sigma = 0.1, realisations = 5, design_percentile = 84}
"""


@pytest.fixture(scope="module")
def mixed(tmp_path_factory):
    """The command, run as a user would, on good and bad rows."""
    root = make_study(tmp_path_factory.mktemp("misto")).parent
    project = (root / "studio" / "project.toml").read_text(encoding="utf-8")
    write(root / "simulato" / "project.toml", project.replace('SLV = "../segnali"', "count = 2"))
    write(root / "simulato" / "strati.csv", layers((10, 300)))
    command = [
        sys.executable,
        "-m",
        "rslkit",
        "batch",
        write(root / "t.csv", MIXED),
        "-o",
        root / "out",
        "--workers",
        "1",
    ]
    return root, subprocess.run(command, capture_output=True, encoding="utf-8", check=False)


def by_name(root):
    return {row["name"]: row for row in summary(root / "out")}


def test_bad_rows_are_told_and_do_not_stop_the_rest(mixed):
    root, done = mixed
    statuses = [row["status"] for row in summary(root / "out")]
    assert statuses == ["ok", "ok", "error", "error", "error", "ok", "ok", "ok", "ok"]
    assert (done.returncode, done.stdout.strip()) == (1, str(root / "out" / "summary.csv"))
    assert "[8/8]" in done.stderr
    assert "con errore: 3" in done.stderr
    assert "Traceback" not in done.stderr
    assert "t.csv, riga 5" in by_name(root)["in mare"]["message"]
    assert "lo studio non esiste" in by_name(root)["senza studio"]["message"]


def test_a_row_has_the_numbers_of_its_study(mixed):
    root, _ = mixed
    results = Study(root / "studio", {"site.latitude": 43.2, "site.datum": "ED50"}).results()
    row, expected = by_name(root)["buona"], results["profiles"][0]["limit_states"]["SLV"]
    for group in ("regularized", "design"):
        assert {key: float(row[f"SLV_{group}_{key}"]) for key in expected[group]} == pytest.approx(
            expected[group], rel=1e-12
        )
    assert float(row["SLV_fa_04_08"]) == expected["fa_bands"]["0.4-0.8"]
    assert float(row["vs_eq"]) == pytest.approx(20 / (8 / 220 + 12 / 350))
    kept = json.loads((root / "out" / row["folder"] / "results.json").read_bytes())
    assert kept["profiles"][0]["limit_states"]["SLV"]["mean_spectrum"] == expected["mean_spectrum"]


def test_doubtful_runs_do_not_look_good(mixed):
    rows = by_name(mixed[0])
    stubborn, simulated, uncertain = rows["ostinata"], rows["simulata"], rows["incerta"]
    assert (stubborn["converged"], stubborn["SLV_design_amax"], stubborn["SLV_fa"]) == ("false", "", "")
    assert "non converge" in stubborn["message"]
    assert (simulated["motions"], simulated["preliminary"]) == ("simulated", "true")
    assert simulated["message"].startswith("PRELIMINARE")
    assert "simulated_motions" in simulated["findings"]
    assert uncertain["percentile"] == "84"
    assert float(uncertain["SLV_fa_01_05_p16"]) < float(uncertain["SLV_fa_01_05_p84"])


def test_a_name_is_never_a_formula(mixed):
    root, _ = mixed
    row = by_name(root)["'=1+1"]
    assert (row["approach"], row["SLV_fa"], row["converged"]) == ("simplified", "", "")
    sheet = load_workbook(root / "out" / "summary.xlsx").active
    assert (sheet["A3"].value, sheet["A3"].data_type) == ("=1+1", "s")
    assert dict(zip(*[list(sheet.values)[i] for i in (0, 2)], strict=True))["latitude"] == 43.12


def test_the_map_is_rfc_7946_in_wgs84(mixed):
    from pyproj import Transformer

    collection = json.loads((mixed[0] / "out" / "summary.geojson").read_bytes())
    assert (collection.keys(), collection["type"]) == ({"type", "features"}, "FeatureCollection")
    first, _, at_sea, *_ = collection["features"]
    expected = Transformer.from_crs(4230, 4326, always_xy=True).transform(13.67, 43.2)
    assert first["geometry"] == {
        "type": "Point",
        "coordinates": pytest.approx(expected, abs=1e-4),
    }  # the datums are 1e-3 apart
    assert first["properties"]["SLV_design_amax"] == float(by_name(mixed[0])["buona"]["SLV_design_amax"])
    assert (at_sea["geometry"], at_sea["properties"].keys()) == (None, first["properties"].keys())


def test_a_killed_run_resumes_and_a_changed_row_is_redone(root):
    table, output = make_table(root, 12), root / "out"
    command = [sys.executable, "-m", "rslkit", "batch", table, "-o", output, "--workers", "1"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, encoding="utf-8") as process:
        assert [process.stderr.readline() for _ in range(3)][-1].startswith("[3/12]")
        process.kill()
        process.communicate(timeout=60)  # the stream closes only when the workers, which share it, have ended too
    finished = {file: file.stat().st_mtime_ns for file in output.glob("siti/V[01]/results.json")}
    write(root / "verticali" / "v2.csv", layers((10, 250)))
    tally = batch(table, output)
    assert (2 <= tally.resumed < 11, tally.problems) == (True, [])
    assert {file: file.stat().st_mtime_ns for file in finished} == finished
    assert [row["name"] for row in summary(output)] == [f"V{index}" for index in range(12)]
    assert float(summary(output)[2]["vs_eq"]) == pytest.approx(250)

    edited = (output / "summary.csv").read_bytes() + b"mia nota\r\n"
    (output / "summary.csv").write_bytes(edited)
    write(root / "verticali" / "v3.csv", "rovinato")
    (root / "verticali" / "v4.csv").rename(root / "altrove.csv")
    tally = batch(table, output)
    assert (tally.resumed, len(tally.problems)) == (10, 2)
    assert not (output / "siti" / "V3" / "results.json").exists()
    assert (output / "siti" / "V4" / "results.json").exists()  # for when its file is back
    assert (output / "summary (copia conservata).csv").read_bytes() == edited


def test_ctrl_c_leaves_a_summary_that_tells_what_is_missing(root):
    def interrupt(step, done, total):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        batch(make_table(root, 2), root / "out", interrupt)
    first, second = summary(root / "out")
    assert (first["status"], second["status"]) == ("ok", "error")
    assert "interrotto" in second["message"]


def test_a_row_that_kills_its_worker_is_reported_alone(root):
    table = write(root / "t.csv", "name,project,report.title\nA,studio,\nB,studio,fatale\nC,studio,")
    tally = batch(table, root / "out", reports=Reports(("html",), stand_in_report))
    assert [row["status"] for row in summary(root / "out")] == ["ok", "error", "ok"]
    assert "si è arrestato" in tally.problems[0]
    assert (root / "out" / "siti" / "C" / "relazione.html").is_file()
    assert batch(write(table, "name,project\nA,studio\nC,studio"), root / "out").resumed == 2


def test_the_output_of_a_single_study_is_not_taken_over(root):
    write(root / "out" / "results.json", "{}")
    with pytest.raises(InputError, match="un solo studio"):
        batch(make_table(root, 1), root / "out")


def test_reports_on_request_are_those_of_each_row(root):
    table = write(root / "t.csv", "name,project,report.title,analysis.method\nA/1,studio,Scuola media,simplified")
    command = [sys.executable, "-m", "rslkit", "batch", table, "-o", root / "out", "--reports", "--format", "html"]
    assert subprocess.run(command, capture_output=True, check=False).returncode == 0
    [row] = summary(root / "out")
    assert "Scuola media" in (root / "out" / row["folder"] / "relazione.html").read_text(encoding="utf-8")


def test_a_worker_that_dies_after_the_wait_is_lost_where_polling_its_pipe_raises_as_on_windows(tmp_path, monkeypatch):
    def broken(*_):
        raise BrokenPipeError

    job, others = SimpleNamespace(project=SimpleNamespace(file=tmp_path, overrides={})), set(active_children())
    with closing(local.LocalPool(1, None)) as pool:
        pool.submit(job)
        [process] = set(active_children()) - others
        process.kill()
        process.join()
        monkeypatch.setattr(local, "wait", lambda *_: [])
        monkeypatch.setattr(Connection, "poll", broken)
        assert list(pool.collect()) == [(job, None)]

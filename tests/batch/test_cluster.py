"""A real scheduler on the loopback interface, with workers in processes of their own."""

import os
import socket
import subprocess
import sys
from pathlib import Path

import pytest

from rslkit import InputError, RslkitError
from rslkit.batch import Reports, cluster
from tests.batch.sites import PROJECT, batch, make_table, stand_in_report, summary, write

distributed = pytest.importorskip("distributed")

REPORTS = Reports(("html",), stand_in_report)


@pytest.fixture
def scheduler():
    options = {"host": "127.0.0.1", "protocol": "tcp://", "scheduler_port": 0, "dashboard_address": "127.0.0.1:0"}
    with distributed.LocalCluster(n_workers=0, scheduler_kwargs={"dashboard": False}, **options) as running:
        yield running


@pytest.fixture
def workers(scheduler, tmp_path):
    options = [
        "--no-nanny",
        "--nthreads",
        "1",
        "--host",
        "127.0.0.1",
        "--no-dashboard",
        "--dashboard-address",
        "127.0.0.1:0",
    ]
    command = [sys.executable, "-m", "distributed.cli.dask_worker", scheduler.scheduler_address, *options]
    command += ["--local-directory", tmp_path / "remoto"]
    environment = {**os.environ, "PYTHONPATH": str(Path(__file__).parents[2])}
    processes = [subprocess.Popen(command, env=environment, stderr=subprocess.DEVNULL) for _ in range(2)]
    try:
        scheduler.wait_for_workers(2, timeout=120)
        yield processes
    finally:
        for process in processes:
            process.kill()
            process.wait()


def test_two_workers_one_killed_give_the_numbers_of_a_local_run(root, scheduler, workers, tmp_path, monkeypatch):
    table = make_table(root, 10)
    write(root / "studio" / "project.toml", PROJECT.replace("../segnali", (root / "segnali").as_posix()))
    write(root / "studio" / "appunti.txt", "non serve al calcolo")
    write(root / "studio" / "templates" / "testi" / "mio.md.j2", "serve alla relazione")
    packed, pack = [], cluster.pack
    monkeypatch.setattr(cluster, "pack", lambda path: packed.append(path.name) or pack(path))

    def kill_one(step, done, total):
        if done == 1:  # from here on, only bytes can bring the signals to a worker
            (root / "segnali" / "s1.csv").rename(root / "s1.csv")
        if done == 3:
            workers[0].kill()

    remote = tmp_path / "dal cluster"
    tally = batch(table, remote, kill_one, scheduler=scheduler.scheduler_address, workers=None, reports=REPORTS)
    assert (tally.problems, workers[0].poll() is None, packed.count("segnali")) == ([], False, 1)
    seen_at, *seen = (remote / "siti" / "V9" / "relazione.html").read_text(encoding="utf-8").split("\n")
    assert Path(seen_at).is_relative_to(tmp_path / "remoto")
    assert seen == ["project.toml", "templates/testi/mio.md.j2"]

    (root / "s1.csv").rename(root / "segnali" / "s1.csv")
    batch(table, tmp_path / "locale", workers=2)
    assert summary(remote) == summary(tmp_path / "locale")
    for name in ("summary.geojson", "siti/V7/results.json"):
        assert (remote / name).read_bytes() == (tmp_path / "locale" / name).read_bytes()


def test_a_scheduler_with_no_worker_is_one_line(root, scheduler, monkeypatch):
    monkeypatch.setattr(cluster, "WORKER_WAIT", 0.1)
    with pytest.raises(RslkitError, match="non ha worker"):
        batch(make_table(root, 1), root / "out", scheduler=scheduler.scheduler_address)


def test_an_unreachable_scheduler_is_one_line(root, monkeypatch):
    monkeypatch.setattr(cluster, "CONNECTION_WAIT", 0.3)
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        with pytest.raises(InputError, match="non risponde"):
            batch(make_table(root, 1), root / "out", scheduler=f"tcp://127.0.0.1:{closed.getsockname()[1]}")
    assert not (root / "out").exists()


def test_a_missing_extra_is_one_line(root, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(InputError, match=r"rslkit\[cluster\]"):
        batch(make_table(root, 1), root / "out", scheduler="tcp://127.0.0.1:8786")

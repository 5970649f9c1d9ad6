"""Killed runs, several cores and a cluster all end with the rows of one unbroken run."""

import asyncio
import json
import multiprocessing
import signal
import socket
import sys
import threading
from concurrent.futures import Future

import numpy as np
import pytest

from hhmbo import InputError
from hhmbo.cli.main import main
from hhmbo.experiments import cluster
from hhmbo.experiments.cores import on_cores
from hhmbo.experiments.instances import Instance
from hhmbo.experiments.trial import Trial

# A batch for each row: enough for a kill to fall between the first and the last.
COMMAND = ["reproduce", "qaplib", "--instances", "tai25a", "tai30a", "--methods", "mbo", "sa"]
COMMAND += ["--repeats", "4", "--max-evaluations", "4000000"]
ROWS = 16


def count_rows(folder):
    path = folder / "runs.csv"
    return path.read_text().count("\n") - 1 if path.exists() else 0


@pytest.fixture(scope="module")
def unbroken(tmp_path_factory):
    folder = tmp_path_factory.mktemp("unbroken")
    assert main([*COMMAND, "--out", str(folder), "--workers", "1"]) == 0
    assert count_rows(folder) == ROWS
    return folder


@pytest.mark.skipif(sys.platform == "win32", reason="sends POSIX signals")
@pytest.mark.parametrize(("name", "status"), [("SIGKILL", -9), ("SIGINT", 130)])
def test_a_stopped_run_resumes_with_nothing_lost_or_repeated(
    name, status, unbroken, tmp_path, launch, wait_until, rows_of, capsys
):
    psutil = pytest.importorskip("psutil")
    folder = tmp_path / "run"
    run = launch("hhmbo", *COMMAND, "--out", folder, "--workers", 2)
    wait_until(lambda: count_rows(folder) >= 2)
    workers = psutil.Process(run.pid).children()
    run.send_signal(getattr(signal, name))
    assert run.wait(60) == status
    assert len(workers) >= 2
    wait_until(lambda: not any(map(is_alive, workers)))
    kept = (folder / "runs.csv").read_text().splitlines()
    assert len(kept) - 1 < ROWS

    assert main([*COMMAND, "--out", str(folder), "--workers", "1", "--json"]) == 0
    outcome = json.loads(capsys.readouterr().out)
    assert (outcome["resumed"], outcome["made"]) == (len(kept) - 1, ROWS - len(kept) + 1)
    assert set(kept) <= set((folder / "runs.csv").read_text().splitlines())
    assert rows_of(folder) == rows_of(unbroken)


def test_a_second_command_is_kept_out_of_a_folder(tmp_path, launch, wait_until, capsys):
    folder = tmp_path / "run"
    endless = [*COMMAND, "--max-evaluations", str(10**12), "--out", str(folder), "--workers", "1"]
    launch("hhmbo", *endless)
    wait_until((folder / "runs.csv").exists)
    # Were the folder open to it, this command would be refused for its settings.
    assert main([*COMMAND, "--out", str(folder)]) == 2
    assert "another command is running" in capsys.readouterr().err


def large_batches(method="MBO"):
    """A short batch and then endless ones, each far larger than a pipe's buffer."""
    instance = Instance(
        "large", 300, tuple(np.random.default_rng(0).integers(9, size=(2, 300, 300)))
    )
    budgets = [1000, *[10**12] * 7]
    return [[Trial("qaplib", instance, method, i, i, n, None)] for i, n in enumerate(budgets)]


def without_hanging(call):
    outcome = Future()

    def run():
        try:
            outcome.set_result(call())
        except Exception as error:
            outcome.set_exception(error)

    threading.Thread(target=run, daemon=True).start()
    return outcome.result(120)


def test_workers_are_stopped_while_large_batches_wait():
    before = set(multiprocessing.active_children())
    finishing = on_cores(large_batches(), 2)
    assert [row.evaluations for row in next(finishing)] == [1000]
    without_hanging(finishing.close)
    assert set(multiprocessing.active_children()) <= before


def test_the_death_of_a_worker_is_reported_while_large_batches_wait():
    before = set(multiprocessing.active_children())
    finishing = on_cores(large_batches(), 2)
    next(finishing)
    (set(multiprocessing.active_children()) - before).pop().kill()
    with pytest.raises(ChildProcessError, match="a worker process died"):
        without_hanging(lambda: next(finishing))
    assert set(multiprocessing.active_children()) <= before


def test_an_error_in_a_worker_reaches_the_caller():
    with pytest.raises(InputError, match="birds must be at least 3"):
        next(on_cores(large_batches("MBO:birds=2"), 1))


def is_alive(process):
    import psutil

    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def test_all_cores_make_the_same_rows_and_report(unbroken, tmp_path, rows_of):
    assert main([*COMMAND, "--out", str(tmp_path), "--workers", "2"]) == 0
    assert rows_of(tmp_path) == rows_of(unbroken)
    assert (tmp_path / "report.md").read_bytes() == (unbroken / "report.md").read_bytes()


@pytest.fixture
def dask(tmp_path, launch, wait_until):
    """A scheduler's address, and a function that gives it a worker."""
    pytest.importorskip("distributed")
    local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    notice = tmp_path / "scheduler.json"
    launch("dask", "scheduler", *local, "--port", 0, "--scheduler-file", notice)
    wait_until(lambda: notice.exists() and notice.read_text().rstrip().endswith("}"))
    address = json.loads(notice.read_text())["address"]
    assert address.startswith("tcp://127.0.0.1:")
    worker = ["worker", address, *local, "--no-nanny", "--nthreads", 1]
    return address, lambda: launch("dask", *worker, "--local-directory", tmp_path)


def test_a_cluster_that_loses_a_worker_makes_the_same_rows(
    unbroken, dask, tmp_path, launch, wait_until, rows_of
):
    address, add_worker = dask
    folder = tmp_path / "run"
    doomed = add_worker()
    run = launch("hhmbo", *COMMAND, "--out", folder, "--scheduler", address)
    wait_until(lambda: count_rows(folder) >= 2)
    doomed.kill()
    doomed.wait()
    assert count_rows(folder) < ROWS
    add_worker()
    assert run.wait(120) == 0
    assert rows_of(folder) == rows_of(unbroken)


def test_a_killed_command_leaves_its_cluster_free(dask, tmp_path, launch, wait_until):
    distributed = pytest.importorskip("distributed")
    address, add_worker = dask
    add_worker()
    on_cluster = [*COMMAND, "--scheduler", address, "--max-evaluations"]
    endless = launch("hhmbo", *on_cluster, 10**12, "--out", tmp_path / "endless")
    with distributed.Client(address, set_as_default=False) as client:
        wait_until(client.call_stack)
    endless.kill()
    assert launch("hhmbo", *on_cluster, 100, "--out", tmp_path / "short").wait(120) == 0
    assert count_rows(tmp_path / "short") == ROWS


@pytest.mark.parametrize("in_event_loop", [False, True])
def test_a_port_that_is_open_but_silent_is_refused(monkeypatch, in_event_loop):
    pytest.importorskip("distributed")
    monkeypatch.setattr(cluster, "_CONNECT_SECONDS", 0.2)
    with socket.create_server(("127.0.0.1", 0)) as silent:
        address = f"tcp://127.0.0.1:{silent.getsockname()[1]}"
        finishing = cluster.on_cluster([], address)

        async def as_in_a_notebook():
            next(finishing)

        with pytest.raises(InputError, match="no Dask scheduler answers"):
            asyncio.run(as_in_a_notebook()) if in_event_loop else next(finishing)

import csv
import subprocess
import sys
import time

import pytest


@pytest.fixture
def rows_of():
    """Reads a run's rows, less the one column that depends on the clock."""

    def read(folder):
        with (folder / "runs.csv").open(newline="") as file:
            return [row | {"seconds": None} for row in csv.DictReader(file)]

    return read


@pytest.fixture
def launch(tmp_path):
    """Starts Python modules as processes, and kills any that outlive the test."""
    processes = []

    def start(module, *words):
        with (tmp_path / f"{len(processes)}.log").open("w") as log:
            command = [sys.executable, "-m", module, *map(str, words)]
            processes.append(subprocess.Popen(command, stdout=log, stderr=log))
        return processes[-1]

    yield start
    for process in processes:
        process.kill()
        process.wait()


@pytest.fixture
def wait_until():
    def wait(condition):
        deadline = time.monotonic() + 120
        while not condition():
            assert time.monotonic() < deadline, "it never happened"
            time.sleep(0.01)

    return wait

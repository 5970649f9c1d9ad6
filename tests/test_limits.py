"""Under a cap on memory: what is too large is refused unallocated, and nothing crashes."""

import os
import subprocess
import sys
import zipfile

import pytest
import xlsxwriter

import hhmbo

pytestmark = pytest.mark.skipif(
    sys.platform != "linux" or os.environ.get("HHMBO_SANITIZE") == "1",
    reason="needs a cap on the address space, which the sanitizers cannot run under",
)

# Loads everything, then tries each expression with only so many more megabytes to use.
CAPPED = """
import faulthandler, resource, sys
import numpy as np, python_calamine, scipy.optimize, scipy.sparse
import hhmbo, hhmbo.files
from hhmbo import *  # The names load on first use.

demand = hhmbo.sample_demand("plant_200")
hhmbo.solve_fossp([1, 0, 0] * 7, 2)
square = np.random.default_rng(0).integers(0, 100, (900, 900))
square.astype(float) @ square  # BLAS takes its buffers at first use, and exits if it cannot.
faulthandler.dump_traceback_later(120, exit=True)  # A hang fails the test.
hard = resource.getrlimit(resource.RLIMIT_AS)[1]
for megabytes, expression in zip(sys.argv[1::2], sys.argv[2::2]):
    used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
    resource.setrlimit(resource.RLIMIT_AS, (used + int(megabytes) * 2**20, hard))
    try:
        eval(expression)
        outcome = "done"
    except (hhmbo.InputError, MemoryError) as error:
        outcome = "MemoryError" if isinstance(error, MemoryError) else f"InputError: {error}"
    resource.setrlimit(resource.RLIMIT_AS, (hard, hard))
    print(outcome.replace("\\n", " "))
"""


def outcomes(trials, folder):
    words = [str(word) for trial in trials for word in trial]
    # With no spare heap in malloc's hands, the cap means what it says.
    env = os.environ | {"MALLOC_ARENA_MAX": "1", "MALLOC_MMAP_THRESHOLD_": "65536"}
    env["PYTHONPATH"] = os.path.dirname(hhmbo.__path__[0])
    done = subprocess.run(
        [sys.executable, "-c", CAPPED, *words], cwd=folder, env=env, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return dict(zip(trials, done.stdout.splitlines(), strict=True))


def write_small_files_with_large_claims(folder):
    (folder / "huge.dat").write_text("2000000000\n1 2 3")
    (folder / "short.dat").write_text("10000\n1 2 3")
    (folder / "huge.sln").write_text("2000000000 5\n1 2 3")
    with open(folder / "sparse.csv", "wb") as file:
        file.truncate(3 * 2**30)
    with xlsxwriter.Workbook(folder / "corner.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write("A1", "Day")
        sheet.write("XFD1048576", 1)
    with zipfile.ZipFile(folder / "packed.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", b" " * 50 * 2**20)


TOO_LARGE = {
    "hhmbo.read_qap('huge.dat')": "limit of 10,000",
    "hhmbo.read_qap('short.dat')": "truncated",
    "hhmbo.read_qap('sparse.csv')": "limit of 2 GiB",
    "hhmbo.files.read_solution('huge.sln', square, square)": "limit of 10,000",
    "hhmbo.files.read_layout('corner.xlsx', 'corner.xlsx')": "too large",
    "hhmbo.read_demand('sparse.csv')": "limit of",
    "hhmbo.read_demand('packed.xlsx')": "unpacks to",
    "hhmbo.solve_qap(*[np.broadcast_to(1, (10_001, 10_001))] * 2)": "10,000",
    "hhmbo.solve_qap(*[scipy.sparse.coo_array((10**6, 10**6))] * 2)": "10,000",
    "hhmbo.solve_fossp(demand, 10**9)": "employees",
    "hhmbo.solve_fossp(demand, range(10**9))": "employees",
    "hhmbo.solve_fossp(demand, 200, 10**9)": "weeks",
    "hhmbo.solve_fossp(np.broadcast_to(1, (10**8, 7, 3)), 200)": "weeks",
    "hhmbo.solve_qap(square, square, method=hhmbo.MBO(birds=10**9))": "birds",
}


def test_what_is_beyond_a_limit_is_refused_before_it_is_allocated(tmp_path):
    write_small_files_with_large_claims(tmp_path)
    for (_, call), outcome in outcomes([(30, call) for call in TOO_LARGE], tmp_path).items():
        assert outcome.startswith("InputError") and TOO_LARGE[call] in outcome, (call, outcome)


HUNGRY = [
    "hhmbo.solve_qap(square, square, max_evaluations=10**6)",
    "hhmbo.solve_qap(square, square, max_evaluations=10**6, workers=2)",
    "hhmbo.solve_qap(square, square, method='tabu', max_evaluations=10**6)",
    "hhmbo.solve_qap(square, square, method=hhmbo.MBO(birds=9999), max_evaluations=10)",
    "hhmbo.solve_fossp(demand * 100, 20_000, 8, time_limit=0.5)",
    "hhmbo.solve_fossp(demand * 100, 20_000, method=hhmbo.MBO(birds=300), max_evaluations=3)",
]


@pytest.mark.parametrize("solver", ["solve_qap", "solve_fossp"])
def test_running_out_of_memory_is_a_memory_error(tmp_path, solver):
    trials = [(size, call) for call in HUNGRY if solver in call for size in (1, 3, 8, 16, 28, 48)]
    for (size, call), outcome in outcomes(trials, tmp_path).items():
        assert outcome == "MemoryError" or (outcome == "done" and size > 1), (size, call, outcome)

"""Large generated problems against SciPy's FAQ, and the memory that they take.

python bench/qap_large.py [SIZE ...]

We get twice the time that FAQ took, but at first at most 20 s. If that is too little, a second
row gives the whole time, in a run that stops once it is level with FAQ.
"""

import multiprocessing
import re
import sys
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from qap_problems import KINDS, generate
from qap_rivals import faq, print_table

import hhmbo

FIRST_SECONDS = 20
SEED = 7


def against_faq(kind: str, size: int) -> Iterator[list[object]]:
    flow, distance, maximize = generate(kind, size, SEED)
    theirs, seconds = faq(flow, distance, maximize=maximize, rng=np.random.default_rng(0))
    sign = -1 if maximize else 1
    attempts = [(2 * seconds, None)]
    if 2 * seconds > FIRST_SECONDS:
        attempts = [(FIRST_SECONDS, None), (2 * seconds, theirs)]
    for limit, target in attempts:
        result = hhmbo.solve_qap(
            flow, distance, maximize=maximize, time_limit=limit, target=target, seed=SEED
        )
        passed = result.history.runtime[sign * result.history.value <= sign * theirs]
        yield [
            f"{kind}, {size}",
            f"{seconds:.2f}",
            f"{result.runtime:.2f} of {limit:.2f}",
            f"{sign * (theirs - result.cost) / theirs:+.2%}",
            f"{passed[0]:.2f}" if len(passed) else "never",
        ]
        if len(passed):
            return


def peak_megabytes(size: int, real: bool) -> int:
    """Of a whole process on Linux, with its input: two asymmetric matrices with diagonals."""
    rng = np.random.default_rng(SEED)
    matrices = rng.random((2, size, size)) if real else rng.integers(0, 100, (2, size, size))
    hhmbo.solve_qap(*matrices, max_evaluations=1.2 * size**3 / 2, seed=SEED)
    return int(re.findall(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[0]) // 1000


def memory(sizes: list[int]) -> Iterator[list[object]]:
    with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as fresh:
        for size in sizes:
            yield [size, *(fresh.apply(peak_megabytes, (size, real)) for real in (False, True))]


if __name__ == "__main__":
    chosen = [int(size) for size in sys.argv[1:]] or [200, 500, 1000, 2000]
    hhmbo.solve_qap(*generate("grid", 100, 0)[:2], time_limit=0.1)  # the first imports
    heads = ["Problem", "FAQ, s", "Ours, s", "Better than FAQ by", "Level with FAQ after, s"]
    print_table(heads, (row for n in chosen for kind in KINDS for row in against_faq(kind, n)))
    print_table(["n", "Peak MB, integers", "Peak MB, floats"], memory(chosen))

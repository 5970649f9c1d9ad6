"""What the QAP benchmarks share: our run, the two rivals, and the printing of tables."""

import platform
import subprocess
import tempfile
import time
from collections.abc import Iterable
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from scipy.optimize import quadratic_assignment
from threadpoolctl import threadpool_limits

import hhmbo


class Walk(NamedTuple):
    cost: int
    moves: int
    seconds: float


class Yardstick:
    """textbook_tabu.c, compiled as its header says."""

    def __init__(self) -> None:
        self._folder = tempfile.TemporaryDirectory()
        self._program = Path(self._folder.name) / "textbook_tabu"
        source = Path(__file__).with_name("textbook_tabu.c")
        subprocess.run(["cc", "-O3", "-o", self._program, source], check=True)

    def run(self, instance: Any, seconds: float, seed: int, target: int | None = None) -> Walk:
        numbers = [len(instance.flow), *instance.flow.flat, *instance.distance.flat]
        arguments = [self._program, seconds, seed, *([] if target is None else [target])]
        printed = subprocess.check_output(
            list(map(str, arguments)), input=" ".join(map(str, numbers)), text=True
        ).split()
        return Walk(int(printed[0]), int(printed[1]), float(printed[2]))


def faq(flow: Any, distance: Any, **options: Any) -> tuple[float, float]:
    """The cost and the seconds of one run of SciPy's FAQ, on one core."""
    with threadpool_limits(1):
        started = time.perf_counter()
        cost = quadratic_assignment(flow, distance, options=options).fun
        return cost, time.perf_counter() - started


def faq_restarts(instance: Any, seconds: float, seed: int) -> list[tuple[float, float]]:
    """The time and cost of each run of FAQ: from the barycentre, and then from random starts."""
    rng, spent = np.random.default_rng(seed), 0.0
    runs: list[tuple[float, float]] = []
    while spent < seconds and (not runs or runs[-1][1] > instance.best_known):
        start = "randomized" if runs else "barycenter"
        cost, took = faq(instance.flow, instance.distance, P0=start, rng=rng)
        spent += took
        runs.append((spent, cost))
    return runs


def ours(instance: Any, seconds: float, seed: int, **options: Any) -> hhmbo.QAPResult:
    """Like its rivals, it stops early at the best known cost."""
    limits = {"time_limit": seconds, "target": instance.best_known}
    return hhmbo.solve_qap(instance.flow, instance.distance, seed=seed, **limits, **options)


def gap(cost: float, instance: Any) -> float:
    """Per cent above the best known cost."""
    return 100 * (cost - instance.best_known) / max(instance.best_known, 1)


def print_table(heads: Iterable[str], rows: Iterable[Iterable[object]]) -> None:
    heads = list(heads)
    print(f"\n{platform.platform()}, {hhmbo.build_info()}\n")
    print("|", " | ".join(heads), "|\n|" + " --- |" * len(heads))
    for row in rows:
        print("|", " | ".join(map(str, row)), "|", flush=True)

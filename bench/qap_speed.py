"""Tabu moves per second against the yardstick, two workers, and the cost of a small call.

HHMBO_QAPLIB=folder python bench/qap_speed.py
"""

import time
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from statistics import median

import numpy as np
from qap_rivals import Yardstick, print_table

import hhmbo
from hhmbo.qaplib import load

SECONDS = 1.0
REPEATS = 3
CASES = [("nug30", 1), ("tai50a", 1), ("tai100a", 1), ("bur26a", 1), ("tai100b", 1), ("tai100a", 7)]


def move_rates() -> Iterator[list[str]]:
    yardstick = Yardstick()
    for name, divisor in CASES:
        instance = load(name)
        matrices = [m / divisor if divisor > 1 else m for m in (instance.flow, instance.distance)]
        pairs = len(instance.flow) * (len(instance.flow) - 1) // 2
        theirs, ours = [], []
        for seed in range(REPEATS):
            walk = yardstick.run(instance, SECONDS, seed)
            result = hhmbo.solve_qap(*matrices, method="tabu", time_limit=SECONDS, seed=seed)
            theirs.append(walk.moves / walk.seconds)
            ours.append(result.evaluations / pairs / result.runtime)
        label = name + f" / {divisor}" * (divisor > 1)
        ratio = median(ours) / median(theirs)
        yield [label, f"{median(theirs):,.0f}", f"{median(ours):,.0f}", f"{ratio:.1f}"]


def evaluations(name: str, workers: int = 1) -> int:
    instance = load(name)
    return hhmbo.solve_qap(
        instance.flow, instance.distance, time_limit=2, seed=0, workers=workers
    ).evaluations


def worker_shares() -> Iterator[list[str]]:
    for name in ("nug30", "tai50a", "tai100a", "tho150"):
        with ProcessPoolExecutor(2) as pool:
            share = median(
                evaluations(name, 2) / sum(pool.map(evaluations, [name, name]))
                for _ in range(REPEATS)
            )
        instance = load(name)
        one, two = (
            hhmbo.solve_qap(
                instance.flow, instance.distance, max_evaluations=3e8, seed=0, workers=workers
            ).permutation
            for workers in (1, 2)
        )
        yield [name, f"{share:.0%}", str(np.array_equal(one, two))]


def small_calls() -> Iterator[list[str]]:
    for name in ("nug12", "tai12a", "chr12a"):
        instance, seconds = load(name), []
        for seed in range(200):
            started = time.perf_counter()
            hhmbo.solve_qap(instance.flow, instance.distance, target=instance.best_known, seed=seed)
            seconds.append(time.perf_counter() - started)
        yield [name, *(f"{1000 * np.percentile(seconds, q):.2f}" for q in (50, 95))]


if __name__ == "__main__":
    print_table(["Instance", "Yardstick, moves/s", "Ours", "Ratio"], move_rates())
    print_table(["Instance", "Two workers / two processes", "Same answer"], worker_shares())
    print_table(["Instance", "Median ms", "95th percentile"], small_calls())

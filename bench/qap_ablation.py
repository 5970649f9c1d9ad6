"""What each part of "auto" adds, by leaving it out.

HHMBO_QAPLIB=folder python bench/qap_ablation.py

It reports on instances that the settings were not tuned on, and on other seeds.
"""

from collections.abc import Iterator
from dataclasses import replace
from statistics import geometric_mean, mean
from typing import Any
from unittest.mock import patch

from qap_rivals import gap, print_table

import hhmbo
from hhmbo.qap import auto
from hhmbo.qaplib import load

# Timed to the best known cost, a miss counting as the whole limit; and judged by the gap.
SMALL = ("chr22a", "nug28", "kra30a", "tai30b", "tho30", "ste36b", "tai40b", "sko42")
LARGE = ("tai60a", "sko90", "sko100d", "wil100", "lipa90a")
SECONDS = 1.0
VARIANTS: dict[str, dict[str, Any]] = {
    "Tabu alone": {},
    "Flock, perturbation only": {"crosses": False, "shares": False},
    "... and crossover": {"shares": False},
    '... and sharing, which is `"auto"`': {},
    "... and adaptive selection": {"adapts": True},
}


def runs(names: tuple[str, ...], seeds: int, method: str) -> list[tuple[float, float]]:
    found = []
    for instance in map(load, names):
        limits = {"time_limit": SECONDS, "target": instance.best_known}
        for seed in range(1000, 1000 + seeds):
            result = hhmbo.solve_qap(
                instance.flow, instance.distance, method=method, seed=seed, **limits
            )
            found.append((result.runtime, gap(result.cost, instance)))
    return found


def rows() -> Iterator[list[str]]:
    for label, switches in VARIANTS.items():
        method = "tabu" if label == "Tabu alone" else "auto"
        names = ("SETTINGS", "SMALL_SETTINGS")
        with patch.multiple(auto, **{n: replace(getattr(auto, n), **switches) for n in names}):
            seconds = geometric_mean(seconds for seconds, _ in runs(SMALL, 40, method))
            mean_gap = mean(found for _, found in runs(LARGE, 5, method))
        yield [label, f"{1000 * seconds:.1f} ms", f"{mean_gap:.3f}%"]


if __name__ == "__main__":
    print_table(["Search", "Time to the best known, n ≤ 42", "Gap after 1 s, n ≥ 60"], rows())

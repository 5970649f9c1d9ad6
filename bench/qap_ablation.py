"""What each part of "auto" adds, by leaving it out.

HHMBO_QAPLIB=folder python bench/qap_ablation.py

It reports on instances that the settings were not tuned on, and on other seeds. Each figure
has its standard error over the seeds.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any
from unittest.mock import patch

import numpy as np
from qap_rivals import gap, print_table

import hhmbo
from hhmbo.qap import auto
from hhmbo.qaplib import load

# Timed to the best known cost, a miss counting as the whole limit; and judged by the gap.
SMALL = ("chr22a", "nug28", "kra30a", "tai30b", "tho30", "ste36b", "tai40b", "sko42")
GRIDS = ("sko90", "sko100b", "sko100d", "sko100f", "wil100")
UNIFORM = ("tai40a", "tai60a")
SECONDS = 2.0
VARIANTS: dict[str, dict[str, Any]] = {
    "Tabu alone": {},
    "Flock, perturbation only": {"crosses": False, "shares": False},
    "... and crossover": {"shares": False},
    '... and sharing, which is `"auto"`': {},
    "... and adaptive selection": {"adapts": True},
}


def runs(names: tuple[str, ...], seeds: int, method: str) -> Any:
    """The seconds and the gaps, each as an array of instances by seeds."""
    found = np.zeros((2, len(names), seeds))
    for row, instance in enumerate(map(load, names)):
        limits = {"time_limit": SECONDS, "target": instance.best_known}
        for seed in range(seeds):
            result = hhmbo.solve_qap(
                instance.flow, instance.distance, method=method, seed=1000 + seed, **limits
            )
            found[:, row, seed] = result.runtime, gap(result.cost, instance)
    return found


def mean_and_error(values: Any) -> tuple[float, float]:
    return values.mean(), np.sqrt(values.var(axis=1, ddof=1).mean() / values.size)


def cells(method: str) -> Iterator[str]:
    logarithm, error = mean_and_error(np.log(1000 * runs(SMALL, 60, method)[0]))
    yield f"{np.exp(logarithm):.1f} ± {np.exp(logarithm) * error:.1f} ms"
    for names, seeds in ((GRIDS, 8), (UNIFORM, 15)):
        yield "{:.3f} ± {:.3f}%".format(*mean_and_error(runs(names, seeds, method)[1]))


def rows() -> Iterator[list[str]]:
    for label, switches in VARIANTS.items():
        names = ("SETTINGS", "SMALL_SETTINGS")
        with patch.multiple(auto, **{n: replace(getattr(auto, n), **switches) for n in names}):
            yield [label, *cells("tabu" if label == "Tabu alone" else "auto")]


if __name__ == "__main__":
    print_table(["Search", "Time to the best known, n ≤ 42", "Gap, grids", "Gap, uniform"], rows())

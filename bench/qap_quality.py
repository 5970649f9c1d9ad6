"""Costs reached on QAPLIB. Every solver stops early if it reaches the best known cost.

HHMBO_QAPLIB=folder python bench/qap_quality.py gaps --plot docs/images/qap_gap.png
HHMBO_QAPLIB=folder python bench/qap_quality.py time-to-best
HHMBO_QAPLIB=folder python bench/qap_quality.py long
"""

import argparse
from collections.abc import Iterable
from statistics import geometric_mean, mean
from typing import Any

import numpy as np
from qap_rivals import Yardstick, faq_restarts, gap, ours, print_table

from hhmbo.qaplib import catalogue, load

TIMES = (0.02, 0.06, 0.2, 0.6, 2.0)
# Proven lately, but still among the hard ones that the literature reports on.
LATELY_PROVEN = ("tai30a", "tai35b", "tai40b", "sko42", "tai64c")


def best_by_time(found: Iterable[tuple[float, float]]) -> list[float]:
    """The best cost at each of TIMES. The first one found counts however late it came."""
    (_, first), *later = found
    return [min([first, *(cost for at, cost in later if at <= limit)]) for limit in TIMES]


def curves_of(instance: Any, yardstick: Yardstick, seed: int) -> dict[str, list[float]]:
    history = ours(instance, TIMES[-1], seed).history
    found = zip(np.minimum(history.runtime, TIMES[-1]), history.value, strict=True)
    return {
        "hhmbo": best_by_time(found),
        "Textbook tabu": [
            yardstick.run(instance, limit, seed, instance.best_known).cost for limit in TIMES
        ],
        "SciPy FAQ with restarts": best_by_time(faq_restarts(instance, TIMES[-1], seed)),
    }


def gaps(arguments: argparse.Namespace) -> None:
    yardstick = Yardstick()
    rows: dict[str, list[list[float]]] = {}
    for instance in map(load, catalogue()):
        for solver, costs in curves_of(instance, yardstick, arguments.seed).items():
            rows.setdefault(solver, []).append([gap(cost, instance) for cost in costs])
    tables = {solver: np.array(table) for solver, table in rows.items()}
    print_table(
        ["Solver", *(f"Mean gap, {limit:g} s" for limit in TIMES), "Best known"],
        (
            [solver, *(f"{g:.3f}%" for g in table.mean(axis=0)), (table[:, -1] <= 0).sum()]
            for solver, table in tables.items()
        ),
    )
    last = zip(catalogue(), tables["hhmbo"][:, -1], strict=True)
    print("\nMissed:", ", ".join(f"{name} {g:.3f}%" for name, g in last if g > 0))
    if arguments.plot:
        plot(tables, arguments.plot)


def plot(tables: dict[str, Any], path: str) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(6.4, 4), layout="constrained")
    axes = figure.subplots()
    for (solver, table), marker in zip(tables.items(), "os^", strict=True):
        axes.loglog(TIMES, table.mean(axis=0), marker=marker, label=solver)
    axes.set_xticks(TIMES, [f"{limit:g}" for limit in TIMES])
    axes.yaxis.set_major_formatter("{x:g}%")
    axes.set(xlabel="Seconds for each instance, on one core", ylabel="Mean gap to the best known")
    axes.set_title(f"QAPLIB, {len(tables['hhmbo'])} instances")
    axes.grid(alpha=0.3, which="both")
    axes.legend()
    figure.savefig(path, dpi=130)


def time_to_best(arguments: argparse.Namespace) -> None:
    """Over the runs in which the yardstick gets there in 10 s. A miss of ours counts as 10 s."""
    yardstick, rows, ratios, misses = Yardstick(), [], [], 0
    for instance in (load(name) for name, entry in catalogue().items() if 25 <= entry.n <= 64):
        times = []
        for seed in range(arguments.seed, arguments.seed + 3):
            walk = yardstick.run(instance, 10, seed, instance.best_known)
            if walk.cost > instance.best_known:
                break
            result = ours(instance, 10, seed)
            misses += result.cost > instance.best_known
            times.append((max(walk.seconds, 1e-6), result.runtime))
        if times:
            theirs, mine = map(geometric_mean, zip(*times, strict=True))
            ratios.append(theirs / mine)
            rows.append([instance.name, f"{theirs:.4f}", f"{mine:.4f}", f"{ratios[-1]:.1f}"])
    rows.append([f"All {len(ratios)}", "", f"{misses} missed", f"{geometric_mean(ratios):.1f}"])
    print_table(["Instance", "Yardstick, s", "Ours", "Ratio"], rows)


def long(arguments: argparse.Namespace) -> None:
    names = [name for name, e in catalogue().items() if not e.proven or name in LATELY_PROVEN]
    results = {i.name: (ours(i, 60, arguments.seed, workers=2), i) for i in map(load, names)}
    found = {name: gap(result.cost, instance) for name, (result, instance) in results.items()}
    rows = [[name, f"{found[name]:.3f}%", f"{results[name][0].runtime:.1f}"] for name in names]
    rows.append([f"All {len(names)}", f"{mean(found.values()):.3f}%", ""])
    print_table(["Instance", "Gap", "Seconds"], rows)


if __name__ == "__main__":
    parts = {"gaps": gaps, "time-to-best": time_to_best, "long": long}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", choices=parts)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--plot", help="where to save the plot of gap against time")
    parsed = parser.parse_args()
    parts[parsed.part](parsed)

"""Print the kernel in use, then the answers of seeded runs, which every build must agree on."""

import zlib
from collections.abc import Iterator
from typing import Any

import hhmbo

PAPER_METHODS = ("hhmbo", "mbo", "hh", "sa")


def instances() -> Iterator[tuple[str, Any, Any]]:
    """Sizes that fill no whole vector, and entries that call for each width of lane."""
    uniform = hhmbo.qaplib.load("tai35a")
    flow, distance = uniform.flow, uniform.distance
    yield "narrow", flow // 25, distance // 25
    yield "uniform", flow, distance
    yield "asymmetric", flow[:21, 5:26], distance[3:24, :21] - 20
    yield "wide", flow[:19, :19] * 10**6 + 1, distance[:19, :19] * 10**3 + 1


def show(name: str, method: str, result: Any, value: float, solution: Any) -> None:
    digest = zlib.crc32(repr(solution.tolist()).encode())
    print(name, method, value, result.evaluations, len(result.history), f"{digest:08x}")


def main() -> None:
    print(hhmbo.build_info().simd)
    for name, flow, distance in instances():
        for method in ("auto", "tabu", *PAPER_METHODS):
            budget = 5000 if method in PAPER_METHODS else 3 * 10**6
            result = hhmbo.solve_qap(flow, distance, method=method, max_evaluations=budget, seed=7)
            show(name, method, result, result.cost, result.permutation)
    demand = hhmbo.sample_demand("plant_200")
    for method in PAPER_METHODS:
        roster = hhmbo.solve_fossp(demand, 200, method=method, max_evaluations=2000, seed=7)
        show("plant", method, roster, round(roster.unfairness, 6), roster.schedule)


if __name__ == "__main__":
    main()

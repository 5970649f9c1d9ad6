"""Large generated QAPs: random, a layout on a grid, and a graph against a noisy copy."""

from typing import Any

import numpy as np

KINDS = ("random", "grid", "matching")


def generate(kind: str, size: int, seed: int) -> tuple[Any, Any, bool]:
    """Flow, distance, and whether to maximize."""
    rng = np.random.default_rng([seed, size])

    def mirrored(matrix: Any) -> Any:
        return np.triu(matrix, 1) + np.triu(matrix, 1).T

    def edges(probability: float) -> Any:
        return mirrored((rng.random((size, size)) < probability).astype(int))

    if kind == "random":
        flow, distance = rng.integers(0, 100, (2, size, size))
        return mirrored(flow), mirrored(distance), False
    if kind == "grid":
        x, y = np.divmod(np.arange(size), round(size**0.5))
        distance = abs(x[:, None] - x) + abs(y[:, None] - y)
        return mirrored(rng.integers(1, 10, (size, size))) * edges(0.1), distance, False
    graph, order = edges(0.1), rng.permutation(size)
    return graph, (graph ^ edges(0.01))[np.ix_(order, order)], True

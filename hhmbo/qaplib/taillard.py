"""Taillard's generator of uniform instances (Parallel Computing 17, 1991)."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

GENERATED = tuple(f"tai{n}a" for n in (12, 15, 17, 20, 25, 30, 35, 40, 50, 60, 80, 100))
_IN_GENERATED_ORDER = (50, 100)  # QAPLIB's other files have the two matrices exchanged.
_MODULUS = 2**31 - 1


def generate(n: int) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """Return the flow and distance of QAPLIB's ``tai<n>a``."""
    draws = _draws()
    first, second = _symmetric(n, draws), _symmetric(n, draws)
    return (first, second) if n in _IN_GENERATED_ORDER else (second, first)


def _draws() -> Iterator[int]:
    state = 123456789
    while True:
        state = 16807 * state % _MODULUS
        yield 100 * state // _MODULUS


def _symmetric(n: int, draws: Iterator[int]) -> NDArray[np.int64]:
    upper = np.zeros((n, n), dtype=np.int64)
    upper[np.triu_indices(n, 1)] = np.fromiter(draws, np.int64, n * (n - 1) // 2)
    return upper + upper.T

"""The paper's four moves on a permutation, as heuristics for `minimize`."""

from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar

import numpy as np

Order = TypeVar("Order", list[Any], tuple[Any, ...], str, np.ndarray[Any, Any])


def swap(solution: Order, rng: "np.random.Generator") -> Order:
    """Exchange the items at two random places."""
    return _rearranged(solution, rng, lambda places: [places[-1], *places[1:-1], places[0]])


def insert(solution: Order, rng: "np.random.Generator") -> Order:
    """Move the item at the later of two random places to just after the earlier."""
    return _rearranged(solution, rng, lambda places: [places[0], places[-1], *places[1:-1]])


def inverse(solution: Order, rng: "np.random.Generator") -> Order:
    """Reverse the items from one random place to another."""
    return _rearranged(solution, rng, lambda places: places[::-1])


def scramble(solution: Order, rng: "np.random.Generator") -> Order:
    """Shuffle the items from one random place to another."""
    return _rearranged(solution, rng, lambda places: rng.permutation(places).tolist())


class _Moves(NamedTuple):
    """Heuristics for a list, a tuple, a string or an array. Each returns a new one."""

    swap: Callable[..., Any]
    insert: Callable[..., Any]
    inverse: Callable[..., Any]
    scramble: Callable[..., Any]


permutation_moves = _Moves(swap, insert, inverse, scramble)


def _rearranged(
    solution: Order, rng: "np.random.Generator", reorder: Callable[[list[int]], list[int]]
) -> Order:
    """A copy in which the places from one random point to another are taken in a new order."""
    is_array = isinstance(solution, np.ndarray)
    items: Any = np.copy(solution) if is_array else list(solution)
    if (size := len(items)) >= 2:
        first, second = divmod(int(rng.integers(size * (size - 1))), size - 1)
        low, high = sorted((first, second + (second >= first)))
        places = reorder(list(range(low, high + 1)))
        items[low : high + 1] = items[places] if is_array else [items[k] for k in places]
    if isinstance(solution, str):
        return "".join(items)
    return tuple(items) if isinstance(solution, tuple) else items

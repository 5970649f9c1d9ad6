"""Lay out a phone's keyboard so that one finger travels least, with a heuristic of one's own."""

import math
from collections import Counter
from itertools import pairwise

import numpy as np

import hhmbo

QWERTY = "qwertyuiopasdfghjklzxcvbnm"
ROWS = (slice(0, 10), slice(10, 19), slice(19, 26))
KEYS = [(x + y / 2, y) for y, row in enumerate(ROWS) for x in range(row.stop - row.start)]
# The opening of Charles Dickens's A Tale of Two Cities.
TEXT = """It was the best of times, it was the worst of times, it was the age of wisdom, it was the
age of foolishness, it was the epoch of belief, it was the epoch of incredulity, it was the season
of Light, it was the season of Darkness, it was the spring of hope, it was the winter of despair"""


def mirror_row(layout: str, rng: np.random.Generator) -> str:
    """Turn one row of keys around."""
    row = ROWS[rng.integers(len(ROWS))]
    return layout[: row.start] + layout[row][::-1] + layout[row.stop :]


class Keyboard:
    """A solution is a string: the letters on the keys, row by row."""

    heuristics = (hhmbo.permutation_moves.swap, mirror_row)

    def __init__(self, text: str) -> None:
        self.pairs = Counter(pairwise(letter for letter in text.lower() if letter in QWERTY))

    def random_solution(self, rng: np.random.Generator) -> str:
        return "".join(rng.permutation(list(QWERTY)))

    def cost(self, layout: str) -> float:
        key = dict(zip(layout, KEYS, strict=True))
        return sum(count * math.dist(key[a], key[b]) for (a, b), count in self.pairs.items())


if __name__ == "__main__":
    keyboard = Keyboard(TEXT)
    result = hhmbo.minimize(keyboard, max_evaluations=10_000, seed=1)
    for indent, row in enumerate(ROWS):
        print(" " * indent + " ".join(result.solution[row]))
    print(f"The finger travels {result.cost:.0f} keys, and {keyboard.cost(QWERTY):.0f} on QWERTY.")

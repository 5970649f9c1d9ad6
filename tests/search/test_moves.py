import numpy as np
import pytest

from hhmbo import permutation_moves as moves

OUTCOMES = {
    "swap": {"bacd", "cbad", "dbca", "acbd", "adcb", "abdc"},
    "insert": {"abcd", "acbd", "adbc", "abdc"},
    "inverse": {"bacd", "cbad", "dcba", "acbd", "adcb", "abdc"},
}


@pytest.mark.parametrize("name", OUTCOMES)
def test_a_move_reaches_just_the_papers_neighbours(name):
    rng = np.random.default_rng(0)
    assert {getattr(moves, name)("abcd", rng) for _ in range(200)} == OUTCOMES[name]


def test_scramble_reaches_every_order():
    rng = np.random.default_rng(0)
    assert len({moves.scramble("abcd", rng) for _ in range(2000)}) == 24


@pytest.mark.parametrize("move", moves)
@pytest.mark.parametrize("kind", [list, tuple, np.array])
@pytest.mark.parametrize("size", [0, 1, 2, 9])
def test_a_move_keeps_the_items_and_the_type_and_spares_its_argument(move, kind, size):
    rng, solution = np.random.default_rng(1), kind(range(size))
    for _ in range(20):
        neighbor = move(solution, rng)
        assert type(neighbor) is type(solution)
        assert sorted(neighbor) == list(solution) == list(range(size))

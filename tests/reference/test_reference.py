"""The reference against the paper and other outside sources."""

import ast
from pathlib import Path

import pytest

import hhmbo.reference
from hhmbo import MBO, Employee, InputError, Rules
from hhmbo.reference.algorithms import migrating_birds
from hhmbo.reference.rng import SplitMix64
from hhmbo.reference.schemas import COSTS, FOLLOWS, PATTERNS
from hhmbo.reference.search import RunOver
from hhmbo.reference.strategies import OnlyImprovement


def test_the_generator_gives_splitmix64s_known_stream():
    rng = SplitMix64(0)
    assert [rng.bits(), rng.bits()] == [0xE220A8397B1DCDAF, 0x6E789E6AA1B965F4]


def test_schemas_are_those_of_table_2():
    table_2 = {21: 1, 42: 2, 63: 3, 8: 5, 29: 10, 50: 15}
    assert {id_: COSTS[id_ - 1] for id_ in table_2} == table_2
    assert [PATTERNS[id_ - 1] for id_ in (21, 29)] == ["DDDDDXX", "EXEXEEE"]


def test_equations_7_to_9_leave_3410_pairs_of_schemas():
    assert sum(map(sum, FOLLOWS)) == 3410


def test_the_reference_imports_nothing_compiled():
    for path in Path(hhmbo.reference.__file__).parent.glob("*.py"):
        imports = (
            n for n in ast.walk(ast.parse(path.read_text())) if isinstance(n, ast.ImportFrom)
        )
        assert not [
            n.module for n in imports if n.module.startswith(("hhmbo._core", "hhmbo.search.d"))
        ]


class Bird:
    def __init__(self, name, cost):
        self.name, self.cost = name, (cost, 0)


class Script:
    """Stands in for a search: hands out given costs, and notes whose neighbours are asked for."""

    rng = None

    def __init__(self, costs):
        self.costs, self.names, self.parents = iter(costs), iter("abcde"), []

    def first_solution(self):
        return Bird(next(self.names), 50)

    def neighbor(self, parent):
        cost = next(self.costs, None)
        if cost is None:
            raise RunOver
        self.parents.append(parent.name)
        return Bird(f"<{cost}>", cost)


def fly(costs, **parameters):
    script = Script(costs)
    with pytest.raises(RunOver):
        migrating_birds(script, OnlyImprovement(), MBO(birds=5, **parameters))
    return "".join(script.parents)


def test_the_leader_retires_to_each_wing_in_turn():
    assert fly([99] * 15, neighbors=1, shared=0, flaps=1) == "abcde" + "bcade" + "dcaeb"


def test_unused_neighbors_go_to_the_birds_behind():
    # The leader keeps 10, and hands 20 left and 30 right. Bird b takes its own 15, so 20 goes to c.
    first_flap = [30, 10, 20, 15, 99, 99, 99, 99, 99, 99, 99]
    parents = fly(first_flap + [99] * 11, neighbors=3, shared=1, flaps=2)
    assert parents == "aaabbccddee" + "<10>" * 3 + "<15><15><20><20><30><30>ee"


@pytest.mark.parametrize(
    ("options", "named"),
    [
        ({"method": "auto"}, "method must be"),
        ({"objective": "minimax"}, "minimax"),
        ({"rules": Rules(min_rest_hours=11)}, "other rules"),
        ({"capacity": [9] * 21}, "capacity"),
        ({"same_mix": False}, "free mix"),
        ({"employees": [Employee("Ann", shifts="D")]}, "restrictions"),
        ({"employees": [Employee("Ann", opening_balance=2)]}, "opening balances"),
    ],
)
def test_what_the_paper_lacks_is_refused_and_not_ignored(options, named):
    with pytest.raises(InputError, match=named):
        hhmbo.reference.solve_fossp([0] * 21, **{"employees": 3, **options})

"""What callers may pass, and what they are told when it is wrong."""

import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from scipy.optimize import quadratic_assignment

from hhmbo import HHMBO, MBO, InputError, solve_qap

FLOW, DISTANCE = np.random.default_rng(0).integers(0, 100, (2, 6, 6))


def read_only(matrix):
    matrix = matrix.copy()
    matrix.flags.writeable = False
    return matrix


FORMS = {
    "lists": np.ndarray.tolist,
    "uint8": lambda m: m.astype(np.uint8),
    "uint64": lambda m: m.astype(np.uint64),
    "float16": lambda m: m.astype(np.float16),
    "big-endian": lambda m: m.astype(">i4"),
    "objects": lambda m: m.astype(object),
    "fortran": np.asfortranarray,
    "strided": lambda m: m.repeat(2, axis=1)[:, ::2],
    "read-only": read_only,
    "unaligned": lambda m: np.frombuffer(b"." + m.tobytes(), m.dtype, offset=1).reshape(m.shape),
    "sparse": sparse.csr_matrix,
    "sparse array": sparse.coo_array,
    "frame": pd.DataFrame,
    "nullable frame": lambda m: pd.DataFrame(m).astype("Int64"),
    "frame with shuffled columns": lambda m: pd.DataFrame(m)[[3, 1, 5, 0, 2, 4]],
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_of_a_matrix_means_the_same(oracle, form):
    result = solve_qap(FORMS[form](FLOW), FORMS[form](DISTANCE), method="tabu", seed=0)
    assert result.cost == oracle.optimum(FLOW, DISTANCE)


def test_booleans_count_as_ones(oracle):
    result = solve_qap(FLOW > 50, DISTANCE > 50, maximize=True)
    assert result.cost == oracle.optimum(1 * (FLOW > 50), 1 * (DISTANCE > 50), maximize=True)


def test_scipy_gives_our_permutation_the_same_cost():
    result = solve_qap(FLOW, DISTANCE)
    pins = np.c_[np.arange(6), result.col_ind]
    assert quadratic_assignment(FLOW, DISTANCE, options={"partial_match": pins}).fun == result.fun


def test_the_callers_arrays_are_left_alone(oracle, method):
    arguments = oracle.problem(12, linear=True) | {"initial": np.arange(12)}
    arguments["partial_match"] = np.array([[5, 5], [1, 1]])
    copies = {name: array.copy() for name, array in arguments.items()}
    solve_qap(**arguments, method=method, maximize=True, max_evaluations=5000)
    assert all(np.array_equal(arguments[name], copies[name]) for name in copies)


@pytest.mark.parametrize(
    ("wrong", "message"),
    [
        ({"flow": FLOW[:, :5]}, r"flow must be a square matrix, got shape \(6, 5\)"),
        ({"flow": None}, "flow must be a square matrix"),
        ({"flow": [[1, 2], [3]]}, "flow .* rows differ"),
        ({"flow": FLOW.astype(str)}, "flow must hold real numbers"),
        ({"flow": FLOW * 1j}, "flow must hold real numbers"),
        ({"flow": [[0, None], [1, 0]]}, r"flow\[0, 1\] is None"),
        ({"flow": np.ma.masked_less(FLOW, 9)}, "flow has masked"),
        ({"distance": DISTANCE[:5, :5]}, "6 facilities do not fit in 5 locations"),
        ({"distance": np.where(np.eye(6), np.nan, 1)}, r"distance\[0, 0\] is NaN"),
        ({"distance": np.full((6, 6), -np.inf)}, "distance must be finite"),
        ({"distance": sparse.eye(10**6)}, "limit is 10,000"),
        ({"flow": FLOW << 50}, "63 bits"),
        ({"flow": [[0, 2**70], [1, 0]]}, "71 bits"),
        ({"flow": [[-1, 2**63], [1, 0]]}, "64 bits"),
        ({"flow": FLOW * 1e200, "distance": DISTANCE * 1e200}, "too large"),
        ({"linear": np.ones((6, 5))}, r"linear must have shape \(6, 6\)"),
        ({"partial_match": [[0, 1], [2, 1]]}, "partial_match names location 1 twice"),
        ({"partial_match": [[6, 1]]}, "partial_match names facility 6"),
        ({"partial_match": [[0, -1]]}, "partial_match names location -1"),
        ({"partial_match": [[0, 1.5]]}, "partial_match must hold whole numbers, got 1.5"),
        ({"partial_match": [0, 1, 2]}, "two columns"),
        ({"initial": [0, 1, 2]}, "initial must give a location for each of the 6"),
        ({"initial": [0, 1, 2, 3, 4, 4]}, "initial names location 4 twice"),
        ({"initial": range(6), "partial_match": [[0, 1]]}, "pins it to 1"),
        ({"maximize": "no"}, "maximize must be True or False"),
        ({"method": "faq"}, "method must be one of 'auto', 'tabu'.*'faq'"),
        ({"method": MBO(heuristic="H1")}, "heuristic must be one of 'swap'"),
        ({"method": MBO(heuristic=4)}, "heuristic must be at most 3"),
        ({"method": HHMBO(shared=2)}, "neighbors=3 and shared=2"),
        ({"time_limit": -1}, "time_limit must be above 0, got -1"),
        ({"time_limit": np.nan}, "time_limit must be a number"),
        ({"max_evaluations": 0.5}, "max_evaluations must be a whole number"),
        ({"seed": -1}, "seed must be at least 0"),
        ({"workers": 0}, "workers must be at least 1"),
        ({"callback": 3}, "callback must be a function"),
        ({"target": "low"}, "target must be a number"),
    ],
)
def test_bad_input_is_named(wrong, message):
    with pytest.raises(InputError, match=message):
        solve_qap(**{"flow": FLOW, "distance": DISTANCE} | wrong)

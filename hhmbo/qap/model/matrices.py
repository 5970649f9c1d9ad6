"""Turns what a caller passes as a matrix into a checked array."""

from numbers import Integral, Number
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hhmbo._core.qap.extremes import extremes
from hhmbo.common.errors import InputError

MOST_LOCATIONS = 10_000
EXACT_IN_DOUBLES = 2**50  # sums of whole numbers below this are not rounded, with room to spare


def as_matrix(name: str, data: Any, *, square: bool, infinite: bool = False) -> NDArray[Any]:
    """As aligned int64 or float64. It may be the caller's array, so never write to it."""
    shape = getattr(data, "shape", None) or (len(data) if isinstance(data, list | tuple) else 0,)
    if max(shape) > MOST_LOCATIONS:
        raise InputError(f"{name} has size {max(shape):,}; the limit is {MOST_LOCATIONS:,}")
    matrix = _as_array(name, data)
    if matrix.shape == (0,):
        matrix = matrix.reshape(0, 0)
    if matrix.ndim != 2 or (square and matrix.shape[0] != matrix.shape[1]):
        kind = "a square matrix" if square else "a matrix"
        raise InputError(f"{name} must be {kind}, got shape {matrix.shape}")
    if matrix.dtype.kind == "O":
        matrix = _from_objects(name, matrix)
    if matrix.dtype.kind not in "biuf":
        raise InputError(f"{name} must hold real numbers, got {matrix.dtype} values")
    if matrix.dtype.kind == "f":
        matrix = _plain(matrix, np.float64)
        wrong = np.isnan(matrix) if infinite else ~np.isfinite(matrix)
        if wrong.any():
            i, j = np.argwhere(wrong)[0]
            value = "NaN" if np.isnan(matrix[i, j]) else matrix[i, j]
            hint = "; fillna gives empty cells a value" if hasattr(data, "fillna") else ""
            hint = hint if value == "NaN" else ""
            kind = "hold numbers" if infinite else "be finite"
            raise InputError(f"{name} must {kind}, but {name}[{i}, {j}] is {value}{hint}")
        return matrix
    if matrix.dtype.kind == "u" and matrix.max(initial=0) >= 2**63:
        raise _too_large(name, matrix.max())
    return _plain(matrix, np.int64)


def _plain(matrix: NDArray[Any], dtype: Any) -> NDArray[Any]:
    matrix = np.ascontiguousarray(matrix, dtype)
    return matrix if matrix.flags.aligned else matrix.copy()


def is_whole(matrix: NDArray[Any]) -> bool:
    """Whether every entry is an integer that its type holds exactly."""
    if matrix.dtype.kind == "i" or matrix.size == 0:
        return True
    return all(np.array_equal(part, np.rint(part)) for part in (matrix[0], matrix)) and (
        magnitude(matrix) <= 2**53
    )


def magnitude(matrix: NDArray[Any]) -> float:
    """The largest absolute value."""
    least, most, _ = extremes(matrix)
    return max(-least, most)


def _as_array(name: str, data: Any) -> NDArray[Any]:
    if hasattr(data, "toarray"):  # a sparse matrix
        return np.asarray(data.toarray())
    if hasattr(data, "mask") and np.ma.is_masked(data):
        raise InputError(f"{name} has masked entries; fill them in first")
    try:
        matrix = np.asarray(data)
    except (ValueError, TypeError):
        raise InputError(f"{name} must be a matrix, but its rows differ in length") from None
    if isinstance(data, list | tuple) and matrix.dtype.kind == "f" and (matrix >= 2**63).any():
        return np.asarray(data, dtype=object)  # NumPy rounds Python ints beyond int64
    return matrix


def _from_objects(name: str, matrix: NDArray[Any]) -> NDArray[Any]:
    for (i, j), value in np.ndenumerate(matrix):
        if not isinstance(value, Number | np.bool_) or isinstance(value, complex):
            raise InputError(f"{name} must hold real numbers, but {name}[{i}, {j}] is {value!r}")
    try:
        whole = all(isinstance(value, Integral) for value in matrix.flat)
        return matrix.astype(np.int64 if whole else np.float64)
    except OverflowError:
        raise _too_large(name, max(matrix.flat, key=abs)) from None


def _too_large(name: str, value: Any) -> InputError:
    bits = int(value).bit_length()
    return InputError(f"{name} holds an integer of {bits} bits; the limit is 63 bits")

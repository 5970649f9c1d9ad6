"""Quick scans of a matrix. NumPy's take longer to start than a small QAP takes to solve."""

import numpy as np

from libc.stdint cimport int64_t

from hhmbo._core.qap.arrays cimport address
from hhmbo._core.qap.terms cimport number


def extremes(array):
    """The least and the most of 0 and the entries, and the largest sum of a row, as a float."""
    if array.size == 0:
        return 0, 0, 0.0
    array = np.ascontiguousarray(array)
    cdef void* data = address(array)
    cdef Py_ssize_t count = array.size, width = array.shape[array.ndim - 1]
    if array.dtype == np.int64:
        return scan[int64_t](<const int64_t*>data, count, width)
    if array.dtype == np.float64:
        return scan[double](<const double*>data, count, width)
    raise TypeError(f"expected int64 or float64, got {array.dtype}")


cdef tuple scan(const number* values, Py_ssize_t count, Py_ssize_t width):
    cdef Py_ssize_t row, k
    cdef number least = 0, most = 0
    cdef double total, largest = 0
    for row in range(count // width):
        total = 0
        for k in range(row * width, (row + 1) * width):
            least, most = min(least, values[k]), max(most, values[k])
            total += values[k]
        largest = max(largest, total)
    return least, most, largest

"""Rounds a doubly stochastic matrix to an order."""

import numpy as np


def rounded(const float[:, ::1] shares):
    """The surest facilities choose first, each the free location of which it has most."""
    cdef Py_ssize_t turn, i, k, best, n = shares.shape[0]
    cdef Py_ssize_t[::1] turns = np.argsort(-np.max(shares, axis=1), kind="stable")
    cdef Py_ssize_t[::1] free = np.arange(n, dtype=np.intp), order = np.empty(n, dtype=np.intp)
    with nogil:
        for turn in range(n):
            i, best = turns[turn], turn
            for k in range(turn + 1, n):
                if shares[i, free[k]] > shares[i, free[best]]:
                    best = k
            order[i], free[best] = free[best], free[turn]
    return np.asarray(order)

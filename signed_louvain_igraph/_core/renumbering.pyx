"""Renumbers labels as 0, 1, 2, ..."""

from libc.stdint cimport int64_t

import numpy as np

from .runtime.splitmix cimport scramble


def renumber(const int[::1] membership):
    """Renumber labels as 0, 1, ... in order of first appearance.

    membership : int, shape (n,), read
        A label of at least 0 for each vertex. A table as long as the highest is made.

    Returns a new array of shape (n,), and the number of distinct labels.
    """
    cdef Py_ssize_t v, n = membership.shape[0]
    result = np.empty(n, np.int32)
    cdef int[::1] renumbered = result
    cdef int count = 0, highest = 0
    for v in range(n):
        highest = max(highest, membership[v])
    # For each old label, its new one plus 1; or 0 until it has been seen.
    cdef int[::1] label_after = np.zeros(<Py_ssize_t>highest + 1, np.int32)
    with nogil:
        for v in range(n):
            if label_after[membership[v]] == 0:
                count += 1
                label_after[membership[v]] = count
            renumbered[v] = label_after[membership[v]] - 1
    return result, count


def renumber_scattered(const int64_t[::1] labels):
    """As `renumber`, but by hashing, for labels that are too high for a table of them.

    labels : int64, shape (n,), read
    """
    cdef Py_ssize_t v, at, n = labels.shape[0], mask = 2 ** int(2 * n).bit_length() - 1
    result = np.empty(n, np.int32)
    cdef int[::1] renumbered = result
    # A hash table with linear probing. A slot holds the first vertex with a label, plus 1; or 0.
    cdef int[::1] first = np.zeros(mask + 1, np.int32)
    cdef int count = 0
    with nogil:
        for v in range(n):
            at = scramble(labels[v]) & mask
            while first[at] and labels[first[at] - 1] != labels[v]:
                at = (at + 1) & mask
            if first[at]:
                renumbered[v] = renumbered[first[at] - 1]
            else:
                first[at], renumbered[v] = <int>v + 1, count
                count += 1
    return result, count

"""Kernels for ranks, and for correlations over just the samples that both variables have.

A variable is a row of samples, with NaN for a missing one.
"""

import numpy as np

from libc.math cimport NAN, isnan, sqrt
from libc.stdint cimport int64_t

from ..._core.runtime.pulse cimport Pulse, tick


cdef void shared_ranks(
    const double* own, const double* other, const int* order, Py_ssize_t length, double* rank
) noexcept nogil:
    """Rank the samples of ``own``, from 1, among those that ``other`` has too.

    own, other : shape (length,), read only
        Two variables, or the same one twice.
    order : shape (length,), read only
        The argsort of ``own``, with NaN last.
    rank : shape (length,), written
        NaN where either variable is missing. Equal values share their mean rank.
    """
    cdef Py_ssize_t i, equal, first = 0, last, ranked = 0
    # Each turn takes one run of equal values, order[first:last], of which `equal` are shared.
    while first < length and not isnan(own[order[first]]):
        last, equal = first, 0
        while last < length and own[order[last]] == own[order[first]]:
            equal += not isnan(other[order[last]])
            last += 1
        for i in range(first, last):
            rank[order[i]] = NAN if isnan(other[order[i]]) else ranked + (equal + 1) / 2.0
        first, ranked = last, ranked + equal
    for i in range(first, length):
        rank[order[i]] = NAN


cdef double pearson(const double* x, const double* y, Py_ssize_t length) noexcept nogil:
    """Pearson's r over the samples that both variables have; NaN if either is constant on those.

    x, y : shape (length,), read only

    r = sum(dx dy) / sqrt(sum(dx^2) sum(dy^2)), where dx and dy are deviations from the means. The
    first shared sample is subtracted from all, so that a constant's deviations are exactly 0.
    """
    cdef Py_ssize_t i, first = 0, shared = 0
    cdef double dx, dy, mean_x = 0, mean_y = 0, xx = 0, yy = 0, xy = 0
    for i in range(length):
        if not isnan(x[i] + y[i]):
            if not shared:
                first = i
            shared += 1
            mean_x += x[i] - x[first]
            mean_y += y[i] - y[first]
    mean_x, mean_y = mean_x / max(shared, 1), mean_y / max(shared, 1)
    for i in range(length):
        if not isnan(x[i] + y[i]):
            dx, dy = x[i] - x[first] - mean_x, y[i] - y[first] - mean_y
            xx += dx * dx
            yy += dy * dy
            xy += dx * dy
    return xy / sqrt(xx) / sqrt(yy) if xx > 0 and yy > 0 else NAN


def correlate_pairs(
    const double[:, ::1] values,
    const int[:, ::1] order,
    const int64_t[::1] first,
    const int64_t[::1] second,
):
    """Return the correlation of each given pair of variables, in an array of shape (pairs,).

    values : shape (variables, samples), read only
    order : shape (variables, samples), read only; or None
        The argsort of each row, with NaN last, for Spearman's correlation. None gives Pearson's.
    first, second : shape (pairs,), read only
        The two rows of each pair.
    """
    result = np.empty(first.shape[0])
    cdef double[::1] r = result
    cdef Py_ssize_t pair, length = values.shape[1]
    cdef double[:, ::1] rank = np.empty((2, length))
    cdef const double* x
    cdef const double* y
    cdef bint by_rank = order is not None
    cdef Pulse pulse = Pulse()
    with nogil:
        for pair in range(first.shape[0]):
            x, y = &values[first[pair], 0], &values[second[pair], 0]
            if by_rank:
                shared_ranks(x, y, &order[first[pair], 0], length, &rank[0, 0])
                shared_ranks(y, x, &order[second[pair], 0], length, &rank[1, 0])
                x, y = &rank[0, 0], &rank[1, 0]
            r[pair] = pearson(x, y, length)
            tick(pulse, length)
    return result


def ranks(const double[:, ::1] values, const int[:, ::1] order):
    """Return the ranks within each row, in a new array. A missing value stays missing.

    values : shape (variables, samples), read only
    order : shape (variables, samples), read only
        The argsort of each row, with NaN last.
    """
    result = np.empty((values.shape[0], values.shape[1]))
    cdef double[:, ::1] rank = result
    cdef Py_ssize_t v
    with nogil:
        for v in range(values.shape[0]):
            shared_ranks(&values[v, 0], &values[v, 0], &order[v, 0], values.shape[1], &rank[v, 0])
    return result

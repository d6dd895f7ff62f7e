"""Sums over an edge list, with the two signs kept apart.

All three functions only read their arguments:

source, target : int, shape (n_edges,)
    The ends of each edge, below n.
weight : double, shape (n_edges,)
    The signed weight of each edge.
membership : int, shape (n,)
    The community of each vertex.
"""

import numpy as np

# Multiplying by _IS_KEPT[condition] selects a value without a branch.
cdef double[2] _IS_KEPT = [0, 1]


def strengths(
    Py_ssize_t n, const int[::1] source, const int[::1] target, const double[::1] weight
):
    """The absolute weight at each vertex, as a new array of shape (2, 2, n).

    The first index is 0 for positive edges and 1 for negative ones. The second is 0 for the edges
    of which the vertex is the source, and 1 for those of which it is the target.
    """
    result = np.zeros((2, 2, n))
    cdef double[:, :, ::1] strength = result
    cdef Py_ssize_t e, negative
    with nogil:
        for e in range(weight.shape[0]):
            negative = weight[e] < 0
            strength[negative, 0, source[e]] += abs(weight[e])
            strength[negative, 1, target[e]] += abs(weight[e])
    return result


def inside_weights(
    const int[::1] source,
    const int[::1] target,
    const double[::1] weight,
    const int[::1] membership,
):
    """The absolute weight inside communities, of the positive and of the negative edges."""
    cdef double positive = 0, negative = 0, value
    cdef Py_ssize_t e
    with nogil:
        for e in range(weight.shape[0]):
            value = weight[e] * _IS_KEPT[membership[source[e]] == membership[target[e]]]
            positive += _positive_part(value)
            negative += _positive_part(-value)
    return positive, negative


def absolute_weights(const double[::1] weight):
    """The total of the positive and of the negative edges. Not finite if a weight is not."""
    cdef double positive = 0, negative = 0
    cdef Py_ssize_t e
    with nogil:
        for e in range(weight.shape[0]):
            positive += _positive_part(weight[e])
            negative += _positive_part(-weight[e])
    return positive, negative


cdef inline double _positive_part(double value) noexcept nogil:
    # Signs follow no pattern, so a branch would be mispredicted half of the time.
    return value * _IS_KEPT[value > 0]

"""The scale and the chance of annealing.

A visit offers a vertex its best other community. By the Metropolis rule it goes if it loses less
than ``temperature * its noise level * an exponential variate``.
"""

from libc.math cimport fabs, frexp, ldexp, sqrt
from libc.stdint cimport int64_t

import numpy as np

from . import tuning
from .pulse cimport Pulse, tick

cdef enum:
    # Weights are cut to so many bits, so that their squares sum exactly, and so in any order.
    WEIGHT_BITS = 16

# Looking up a variate is several times faster than taking a logarithm.
EXPONENTIAL = np.tile(
    -np.log((np.random.RandomState(0).permutation(N_VARIATES) + 0.5) / N_VARIATES), 2
)


def noise_levels(rows, Pulse pulse):
    """For each vertex of a level, how much its weight to a random community varies.

    That is the root of its summed squared weights, less most of the systematic part: its
    heaviest edge, or in a dense row the mean, which a null term takes away.
    """
    cdef const int64_t[::1] start = rows.start
    cdef const double[::1] weight = rows.weight
    cdef Py_ssize_t v, e, first, last, n_segments = rows.n_segments
    cdef Py_ssize_t n = (start.shape[0] - 1) // n_segments
    levels = np.empty(n)
    cdef double[::1] noise = levels
    cdef double heaviest, scale, certain, certain_share = tuning.CERTAIN_SHARE
    cdef int64_t cut, total, squares
    cdef int exponent
    with nogil:
        for v in range(n):
            first, last = start[v * n_segments], start[(v + 1) * n_segments]
            heaviest, total, squares = 1, 0, 0
            for e in range(first, last):
                heaviest = max(heaviest, fabs(weight[e]))
            frexp(heaviest, &exponent)
            scale = ldexp(1, WEIGHT_BITS - exponent)
            for e in range(first, last):
                cut = <int64_t>(weight[e] * scale)
                total += cut
                squares += cut * cut
            cut = <int64_t>(heaviest * scale)
            certain = max(<double>(cut * cut), <double>total * total / n)
            noise[v] = sqrt(max(squares - certain_share * certain, 1.0)) / scale
            tick(pulse, last - first + 4)
    return levels

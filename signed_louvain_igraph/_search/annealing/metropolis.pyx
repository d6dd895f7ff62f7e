"""The two inputs of the Metropolis rule, beside the temperature: random variates, and their scale.

A visit offers a vertex its best other community. The rule accepts a loss with the probability
exp(-loss / heat), which is the same as accepting it if

    loss < heat * X,    for an exponential variate X.

A vertex's *heat* is the temperature times its own *noise level*. So one schedule suits hubs and
leaves alike, and weights of any scale.
"""

from libc.math cimport fabs, frexp, ldexp, sqrt
from libc.stdint cimport int64_t

import numpy as np

from ..._core.runtime.pulse cimport Pulse, tick

# This share of the systematic part of a vertex's weights does not count as noise. The rest lets a
# vertex with a single edge move too. Measured.
SYSTEMATIC_SHARE = 0.9

cdef enum:
    # Weights are cut to this many bits, so that their squares sum exactly, and so in any order.
    WEIGHT_BITS = 16

# (2 * N_VARIATES,), never written: shuffled quantiles of the exponential distribution. Looking one
# up is several times faster than taking a logarithm. They are there twice, so that a kernel may
# read on from any of the first N_VARIATES.
EXPONENTIAL = np.tile(
    -np.log((np.random.RandomState(0).permutation(N_VARIATES) + 0.5) / N_VARIATES), 2
)


def noise_levels(rows, Pulse pulse):
    """For each vertex, about how much its edge weight to a random community varies. Shape (n,).

    With the weights w of its edges, that is

        sqrt(Σ w² - SYSTEMATIC_SHARE * max(max w², (Σ w)² / n)).

    What is subtracted is the systematic part: the heaviest edge, or in a dense row the mean weight,
    which a null term takes away.

    rows : the `Rows` of a level of n vertices, read only.
    """
    cdef const int64_t[::1] start = rows.start
    cdef const double[::1] weight = rows.weight
    cdef Py_ssize_t v, e, first, last, n_segments = rows.n_segments
    cdef Py_ssize_t n = (start.shape[0] - 1) // n_segments
    levels = np.empty(n)
    cdef double[::1] noise = levels
    cdef double heaviest, scale, systematic, systematic_share = SYSTEMATIC_SHARE
    cdef int64_t cut, total, squares
    cdef int exponent
    with nogil:
        for v in range(n):
            # Find the power of two that takes the heaviest edge to WEIGHT_BITS bits.
            first, last = start[v * n_segments], start[(v + 1) * n_segments]
            heaviest, total, squares = 1, 0, 0
            for e in range(first, last):
                heaviest = max(heaviest, fabs(weight[e]))
            frexp(heaviest, &exponent)
            scale = ldexp(1, WEIGHT_BITS - exponent)

            # Apply the formula at that scale.
            for e in range(first, last):
                cut = <int64_t>(weight[e] * scale)
                total += cut
                squares += cut * cut
            cut = <int64_t>(heaviest * scale)
            systematic = max(<double>(cut * cut), <double>total * total / n)
            noise[v] = sqrt(max(squares - systematic_share * systematic, 1.0)) / scale
            tick(pulse, last - first + 4)
    return levels

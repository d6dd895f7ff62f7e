# What the two annealing kernels share: the schedule, and the chance in the Metropolis rule.

from libc.math cimport pow

cdef enum:
    # `heat.EXPONENTIAL` holds so many variates twice, so that a stretch may be read from any one.
    N_VARIATES = 4096


cdef struct Schedule:
    double hottest
    double coldest
    # Counted by the kernels from visits and edges, in about nanoseconds.
    double work
    # The last share of the work, over which the temperature goes on down to zero.
    double tail


cdef inline double temperature(Schedule* schedule, double spent) noexcept nogil:
    """Falls geometrically as the work is spent, and on to zero in the tail.

    Large communities order in a narrow range, which gets most of the time; small ones freeze late.
    """
    cdef double share = spent / schedule.work
    cdef double fading = (1 - share) / max(schedule.tail, 1 - share)
    return fading * schedule.hottest * pow(schedule.coldest / schedule.hottest, share)

# The temperature of both annealing kernels. metropolis.pyx has the rule in which it is used.

from libc.math cimport pow

cdef enum:
    # The number of different variates in `EXPONENTIAL`.
    N_VARIATES = 4096
    # A step, as `Pulse` counts them, is about this much work.
    WORK_PER_STEP = 4


# `start_schedule` passes this as a dict with the same keys.
cdef struct Schedule:
    double hottest
    double coldest
    # The length, in about nanoseconds. The kernels count it from their visits and edges.
    double work
    # The last share of the work, over which the temperature goes on down to zero.
    double tail


cdef inline double temperature(Schedule* schedule, double spent) noexcept nogil:
    """The temperature once ``spent`` of the work is done. With s = spent / work, it is

        hottest * (coldest / hottest)^s * min(1, (1 - s) / tail).

    Large communities order in a narrow range of temperatures, which the geometric fall gives most
    of the time. Small ones freeze only in the tail.
    """
    cdef double share = spent / schedule.work
    cdef double fading = (1 - share) / max(schedule.tail, 1 - share)
    return fading * schedule.hottest * pow(schedule.coldest / schedule.hottest, share)

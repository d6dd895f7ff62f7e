cdef class Pulse:
    cdef object callback
    cdef public double deadline  # On the clock of time.monotonic.
    cdef Py_ssize_t work  # Steps since the last check.

    cdef int beat(self) except -1 nogil


cdef inline void spend(Pulse pulse, Py_ssize_t work) noexcept nogil:
    """Count work towards the next `tick`, where nothing may be raised."""
    pulse.work += work


cdef inline int tick(Pulse pulse, Py_ssize_t work) except -1 nogil:
    """Count steps of work, and make the pulse's checks once a million have been counted."""
    pulse.work += work
    if pulse.work > 1 << 20:
        return pulse.beat()
    return 0

"""The kernels' one way back to Python, for Ctrl-C, time limits and cancellation."""

from cpython.exc cimport PyErr_CheckSignals
from libc.math cimport INFINITY

import time


class OutOfTime(Exception):
    """The deadline of a `Pulse` has passed."""


cdef class Pulse:
    """Lets Python interrupt a kernel that runs without the GIL.

    A kernel reports its work with `tick` (pulse.pxd). After every million steps the pulse checks
    for Ctrl-C, calls ``callback`` and looks at ``deadline``. Each stops the kernel by raising.
    """

    def __init__(self, callback=None):
        self.callback, self.deadline = callback, INFINITY

    cdef int beat(self) except -1 nogil:
        """Take the GIL, and make the three checks."""
        self.work = 0
        with gil:
            PyErr_CheckSignals()
            if self.callback is not None:
                self.callback()
            if time.monotonic() > self.deadline:
                raise OutOfTime
        return 0

    def check(self):
        """Make the checks now, from Python."""
        self.beat()

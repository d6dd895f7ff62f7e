"""The threads of one run. They share out the chunks of a job, and never take the GIL for it.

A job's result must not depend on which worker takes which chunk. Python's own locks do the
signalling, so the build needs no OpenMP. Threads start at the first job, and end with the run.
"""

from cpython.mem cimport PyMem_Calloc, PyMem_Free
from cpython.pythread cimport (
    NOWAIT_LOCK,
    WAIT_LOCK,
    PyThread_acquire_lock,
    PyThread_allocate_lock,
    PyThread_free_lock,
    PyThread_release_lock,
)

import threading

# A cap, chosen and not measured: each thread has scratch memory for every vertex, and a batch of
# moves has few chunks.
MOST_THREADS = 16
# How often a thread tries a lock before it sleeps. This takes about a third of a millisecond.
SPINS = 10_000


cdef class Job:
    """Work that is split into independent chunks. A subclass supplies `work`."""

    cdef void work(self, Py_ssize_t chunk, Py_ssize_t worker) noexcept nogil:
        """Do one chunk. ``worker`` is below the team's size, and picks the scratch memory."""


cdef PyThread_type_lock _held_lock() except NULL:
    """A new lock that has been acquired."""
    cdef PyThread_type_lock lock = PyThread_allocate_lock()
    if lock == NULL:
        raise MemoryError
    PyThread_acquire_lock(lock, WAIT_LOCK)
    return lock


cdef class Team:
    """A pool of workers: the calling thread, which is worker 0, and helper threads.

    Use a team of more than one in a ``with`` block, which ends the helpers.
    """

    def __init__(self, size=1):
        self.size, self.spins, self.threads = min(size, MOST_THREADS), SPINS, []

    def __enter__(self):
        return self

    def __exit__(self, *_details):
        cdef Py_ssize_t worker
        self.job = NULL
        for worker in range(len(self.threads)):
            PyThread_release_lock(self.seats[worker].invited)
        threads, self.threads = self.threads, []
        for thread in threads:
            thread.join()

    def __dealloc__(self):
        cdef Py_ssize_t worker
        if self.seats != NULL:
            for worker in range(self.size):
                if self.seats[worker].finished != NULL:
                    PyThread_free_lock(self.seats[worker].invited)
                    PyThread_free_lock(self.seats[worker].finished)
            PyMem_Free(self.seats)
        if self.counter != NULL:
            PyThread_free_lock(self.counter)

    cdef int _start(self) except -1:
        """Start the helper threads, or as many as the system allows."""
        cdef Py_ssize_t seat
        self.counter = _held_lock()
        PyThread_release_lock(self.counter)
        self.seats = <Seat*>PyMem_Calloc(self.size, sizeof(Seat))
        if self.seats == NULL:
            raise MemoryError
        for seat in range(self.size - 1):
            self.seats[seat].invited = _held_lock()
            self.seats[seat].finished = _held_lock()
            thread = threading.Thread(target=self._serve, args=(seat,), daemon=True)
            # Listed first: Ctrl-C may come while the thread starts, and it must still be ended.
            self.threads.append(thread)
            try:
                thread.start()
            except RuntimeError:
                # The system has no more threads. An invitation that nobody takes is withdrawn.
                self.threads.pop()
                break
        return 0

    def _serve(self, Py_ssize_t seat):
        """A helper's loop: wait for a job, do chunks until none is left, and report back."""
        cdef Py_ssize_t chunk
        with nogil:
            while True:
                self._wait_for(self.seats[seat].invited)
                if self.job == NULL:
                    break
                chunk = self._claim()
                while chunk < self.chunks:
                    (<Job>self.job).work(chunk, seat + 1)
                    chunk = self._claim()
                PyThread_release_lock(self.seats[seat].finished)

    cdef void _wait_for(self, PyThread_type_lock lock) noexcept nogil:
        """Acquire a lock. Spin first, since waking from sleep takes longer than most waits."""
        cdef Py_ssize_t _attempt
        for _attempt in range(self.spins):
            if PyThread_acquire_lock(lock, NOWAIT_LOCK):
                return
        PyThread_acquire_lock(lock, WAIT_LOCK)

    cdef Py_ssize_t _claim(self) noexcept nogil:
        """Take the number of the next chunk, which is past the last if none is left."""
        self._wait_for(self.counter)
        cdef Py_ssize_t chunk = self.next_chunk
        self.next_chunk += 1
        PyThread_release_lock(self.counter)
        return chunk

    cdef int run(self, Job job, Py_ssize_t chunks) except -1 nogil:
        """Do all chunks of a job on the workers. Ctrl-C waits for that, so keep a job short."""
        cdef Py_ssize_t chunk, seat, helpers = min(self.size, chunks) - 1
        if helpers <= 0:
            for chunk in range(chunks):
                job.work(chunk, 0)
            return 0
        if self.seats == NULL:
            with gil:
                self._start()
        self.job, self.next_chunk, self.chunks = <void*>job, 0, chunks
        for seat in range(helpers):
            if self.seats[seat].finished != NULL:
                PyThread_release_lock(self.seats[seat].invited)
        chunk = self._claim()
        while chunk < chunks:
            job.work(chunk, 0)
            chunk = self._claim()
        for seat in range(helpers):
            # On a busy machine a helper may not have woken yet, and then need not.
            if self.seats[seat].finished != NULL:
                if not PyThread_acquire_lock(self.seats[seat].invited, NOWAIT_LOCK):
                    self._wait_for(self.seats[seat].finished)
        return 0

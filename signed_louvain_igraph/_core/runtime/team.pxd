from cpython.pythread cimport PyThread_type_lock


cdef class Job:
    cdef void work(self, Py_ssize_t chunk, Py_ssize_t worker) noexcept nogil


# The two signals between the calling thread and one helper. A lock is held while it has nothing to
# say: one side signals by releasing it, and the other waits by acquiring it.
cdef struct Seat:
    PyThread_type_lock invited  # From the caller: a job is ready.
    PyThread_type_lock finished  # From the helper: it has done its chunks.


cdef class Team:
    cdef readonly Py_ssize_t size  # The number of workers, with the calling thread.
    cdef Py_ssize_t spins
    cdef list threads
    cdef Seat* seats  # One for each helper; NULL until the threads start.
    cdef PyThread_type_lock counter  # Guards next_chunk.
    cdef void* job  # The current Job; NULL tells the helpers to end.
    cdef Py_ssize_t next_chunk, chunks

    cdef int run(self, Job job, Py_ssize_t chunks) except -1 nogil
    cdef Py_ssize_t _claim(self) noexcept nogil
    cdef void _wait_for(self, PyThread_type_lock lock) noexcept nogil
    cdef int _start(self) except -1

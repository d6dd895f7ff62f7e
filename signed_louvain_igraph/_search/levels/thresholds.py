"""The sizes from which a level counts as large, for the many kernels that then work otherwise.

Read them as ``thresholds.NAME`` at the time of use, and never import a name: the tests lower them
to reach the code for large graphs. They must not depend on the machine, or one seed would give
different results on different machines.
"""

# A level with more vertices than this does not fit the cache. Kernels then prefetch what they will
# read, and visit consecutive vertices together. Measured.
CACHED_VERTICES = 20_000
# From this many entries in its rows, two for each edge, a level is shared among threads. Measured.
BATCHED_ENTRIES = 100_000
# A thread takes this many entries at a time. That is some milliseconds of work, after which the run
# can be interrupted. Derived.
CHUNK_ENTRIES = 1_000_000

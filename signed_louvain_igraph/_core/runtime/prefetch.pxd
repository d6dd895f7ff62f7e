# A hint to load memory that will soon be read. It never faults, and never changes a result.

cdef enum:
    # Of a long row, only so many entries are asked for: the processor follows on by itself.
    PREFETCHED_EDGES = 48
    # How many edges ahead the scattered memory of a large graph is asked for.
    AHEAD = 12

cdef extern from *:
    """
    #if defined(__GNUC__)
    /* Without the empty asm, GCC removes a function that does nothing but prefetch. */
    #define sl_prefetch(at) do { __builtin_prefetch(at); __asm__ volatile(""); } while (0)
    #else
    #define sl_prefetch(at) ((void)0)
    #endif
    """
    void prefetch "sl_prefetch" (const void* address) noexcept nogil

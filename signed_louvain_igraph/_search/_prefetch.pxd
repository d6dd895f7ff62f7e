# A hint to load memory that will soon be read. It never faults, and never changes a result.

cdef extern from *:
    """
    #if defined(__GNUC__)
    /* Without the empty asm, GCC removes a function that does nothing but prefetch. */
    #define signed_louvain_prefetch(address) do { __builtin_prefetch(address); __asm__ volatile(""); } while (0)
    #else
    #define signed_louvain_prefetch(address) ((void)0)
    #endif
    """
    void prefetch "signed_louvain_prefetch" (const void* address) noexcept nogil

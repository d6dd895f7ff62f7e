# The random generator SplitMix64. Its state is one word, so each kernel call can have its own.

from libc.stdint cimport uint64_t


cdef inline uint64_t scramble(uint64_t x) noexcept nogil:
    """Hash a word to 64 well-mixed bits."""
    x = (x ^ (x >> 30)) * 0xBF58476D1CE4E5B9ULL
    x = (x ^ (x >> 27)) * 0x94D049BB133111EBULL
    return x ^ (x >> 31)


cdef inline uint64_t draw(uint64_t* state) noexcept nogil:
    """Advance the state, and return 64 random bits."""
    state[0] += 0x9E3779B97F4A7C15ULL
    return scramble(state[0])


cdef inline Py_ssize_t below(uint64_t bits, Py_ssize_t limit) noexcept nogil:
    """Turn random bits into an integer from 0 to limit - 1, for a limit up to 2^32."""
    return <Py_ssize_t>(((bits >> 32) * <uint64_t>limit) >> 32)


cdef inline double fraction(uint64_t bits) noexcept nogil:
    """Turn random bits into a number in [0, 1): the top 53 of them, over 2^53."""
    return <long long>(bits >> 11) * (1.0 / 9007199254740992.0)

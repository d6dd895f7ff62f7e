# Portable SIMD arithmetic on floats, for belief_propagation.pyx.
#
# A `Lanes` value is a vector of LANES floats, on which + - * / work lane by lane. LANES is 4 with
# the vector extensions of GCC and Clang, and 1 elsewhere, where `Lanes` is a plain float. A pointer
# into a float array may be cast to `Lanes*`, and needs no more than a float's alignment. All the
# functions here take and return values: none reads or writes an array.

cdef extern from *:
    """
    #if defined(__GNUC__)
    #define SL_LANES 4
    typedef float sl_lanes __attribute__((vector_size(16), aligned(4), may_alias));
    typedef int sl_bits __attribute__((vector_size(16)));
    static inline sl_lanes sl_broadcast(float x) { return (sl_lanes){x, x, x, x}; }
    static inline float sl_lane_sum(sl_lanes x) { return (x[0] + x[2]) + (x[1] + x[3]); }
    static inline sl_lanes sl_maximum(sl_lanes x, sl_lanes y) {
        /* A comparison sets all bits of the lanes where it holds. */
        sl_bits first = x > y;
        return (sl_lanes)(((sl_bits)x & first) | ((sl_bits)y & ~first));
    }
    static inline float sl_lane_max(sl_lanes x) {
        float a = x[0] > x[2] ? x[0] : x[2], b = x[1] > x[3] ? x[1] : x[3];
        return a > b ? a : b;
    }
    static inline sl_lanes sl_log(sl_lanes x) {
        /* x is 2^e * m, with m within a factor sqrt(2) of 1, and log m is 2 atanh(s).
           0x3F3504F3 is the bits of sqrt(1/2), and 0x800000 is 1 in a float's exponent. */
        sl_bits e = ((sl_bits)x - 0x3F3504F3) >> 23;
        sl_lanes m = (sl_lanes)((sl_bits)x - e * 0x800000), s = (m - 1.0f) / (m + 1.0f), t = s * s;
        sl_lanes rest = (2.0f / 3 + t * (2.0f / 5)) + t * t * (2.0f / 7 + t * (2.0f / 9));
        return __builtin_convertvector(e, sl_lanes) * 0.69314718f + s * (2.0f + t * rest);
    }
    static inline sl_lanes sl_exp(sl_lanes x) {
        /* x is e * log 2 + r, with e whole and r small enough for Taylor's series.
           Conversion truncates towards 0, so 128 is added first to make it round. */
        sl_bits e = __builtin_convertvector(x * 1.44269504f + 128.5f, sl_bits) - 128;
        sl_lanes r = x - __builtin_convertvector(e, sl_lanes) * 0.69314718f, t = r * r;
        sl_lanes rest = (1.0f / 24 + r * (1.0f / 120)) + t * (1.0f / 720);
        sl_lanes near = (1.0f + r) + t * ((0.5f + r * (1.0f / 6)) + t * rest);
        return (sl_lanes)((sl_bits)near + e * 0x800000);
    }
    #else
    #include <math.h>
    #define SL_LANES 1
    typedef float sl_lanes;
    #define sl_broadcast(x) ((float)(x))
    #define sl_lane_sum(x) (x)
    #define sl_lane_max(x) (x)
    #define sl_maximum fmaxf
    #define sl_log logf
    #define sl_exp expf
    #endif
    """
    enum: LANES "SL_LANES"
    ctypedef float Lanes "sl_lanes"
    # A vector with x in every lane.
    Lanes broadcast "sl_broadcast" (float x) noexcept nogil
    # The sum of one vector's lanes, and the largest of them.
    float lane_sum "sl_lane_sum" (Lanes x) noexcept nogil
    float lane_max "sl_lane_max" (Lanes x) noexcept nogil
    # Lane by lane. The logarithm is for positive normal numbers, and the exponential for -87 to 87.
    Lanes maximum "sl_maximum" (Lanes x, Lanes y) noexcept nogil
    Lanes log_lanes "sl_log" (Lanes x) noexcept nogil
    Lanes exp_lanes "sl_exp" (Lanes x) noexcept nogil

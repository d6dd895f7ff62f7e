"""The scale at which weights and masses are rounded to whole numbers.

Doubles add whole numbers under 2^53 exactly, and so in any order. That is why both engines, and any
number of threads, get the same sums.
"""

import math

# Totals are scaled to just under 2 to this power, so a weight errs by under 1e-15 of the total.
SUM_BITS = 50
# 2 to a higher power is not a double.
_MAX_EXPONENT = 1023


def whole_number_scale(total: float) -> float:
    """The factor that takes ``total`` to just under 2^SUM_BITS.

    It is a power of two, so weights that are whole numbers already keep their exact ratios.
    """
    return math.ldexp(1.0, min(SUM_BITS - math.frexp(total)[1], _MAX_EXPONENT))

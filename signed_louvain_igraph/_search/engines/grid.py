"""Weights and masses are rounded to whole numbers, so that every sum is exact."""

import math

# Totals are scaled to just under this power of two, so a weight errs by under 1e-15 of the total.
GRID_BITS = 50


def grid_scale(total: float) -> float:
    """A power of two, so that whole-number weights keep their exact ratios."""
    return math.ldexp(1.0, min(GRID_BITS - math.frexp(total)[1], 1023))

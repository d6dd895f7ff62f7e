"""Turns the objectives of the layers into the whole-number arrays of one `Problem`."""

import math
from collections import Counter
from collections.abc import Sequence

import numpy as np

from ..._core.objective import Layer
from ..._core.runtime.team import Team
from ..._core.types import Flags, Floats, Indices
from .exact_sums import SUM_BITS, whole_number_scale
from .level import Level, Problem, Rows, Vertices
from .null_terms import null_terms
from .rows import build_rows

# Up to this many layers each have segments of their own, so that a path keeps to one layer. Every
# vertex pays for every segment, so more layers share one for each sign and number of hops. Judged.
LAYERS_APART = 16


def prepare(
    n: int, layers: Sequence[Layer], sizes: Floats | None, fixed: Flags | None, team: Team
) -> Problem:
    """Build the problem of maximising the weighted sum of ``layers`` on ``n`` vertices."""
    layers = [layer for layer in layers if layer.weight]
    segments, hops = _assign_segments(n, layers)
    factors, unit, total_weight = _weight_factors(layers)

    edge_lists = []
    for layer, segment_by_sign, factor_by_sign in zip(layers, segments, factors, strict=True):
        source, target, weight = layer.objective.edges[2:]
        if layer.position is not None:
            source, target = layer.position[source], layer.position[target]
        edge_lists.append((source, target, weight, layer.offset, segment_by_sign, factor_by_sign))
    rows = Rows(*build_rows(n, len(hops), edge_lists, team))

    start, block, mass, coefficient, partner = null_terms(n, layers, unit)
    # A null term is a coefficient times two totals, each of up to 2^SUM_BITS.
    if not (math.isfinite(unit) and np.isfinite(coefficient * 4.0**SUM_BITS).all()):
        raise ValueError(
            "the resolutions, layer weights and edge weights differ too much in magnitude to be "
            "compared in floating point"
        )
    vertices = Vertices(
        start,
        block,
        mass,
        np.ones(n) if sizes is None else sizes,
        np.zeros(n, np.uint8) if fixed is None else fixed,
    )
    level, has_slices = Level(rows, vertices), any(layer.offset for layer in layers)
    return Problem(level, hops, coefficient, partner, unit, total_weight, has_slices)


def _assign_segments(n: int, layers: Sequence[Layer]) -> tuple[list[list[int]], Indices]:
    """The segments of each layer's positive and negative edges, and the hops of each segment."""
    most_in_a_slice = max(Counter(layer.offset for layer in layers).values(), default=0)
    segments, hops = [], [1]
    segment_of: dict[tuple[int, int, int], int] = {}
    seen_in_slice: Counter[int] = Counter()
    for layer in layers:
        # The i-th layers of all slices can share their segments, as they share no vertex.
        place = seen_in_slice[layer.offset] if most_in_a_slice <= LAYERS_APART else 0
        seen_in_slice[layer.offset] += 1
        by_sign = [0, 0]
        for sign, allowed in enumerate(layer.hops):
            if allowed > 1 and layer.objective.absolute_weights[sign]:
                key = (place, sign, allowed)
                if key not in segment_of:
                    segment_of[key] = len(hops)
                    hops.append(min(allowed, max(n, 2)))
                by_sign[sign] = segment_of[key]
        segments.append(by_sign)
    return segments, np.array(hops, np.int32)


def _weight_factors(layers: Sequence[Layer]) -> tuple[list[list[float]], float, float]:
    """The factors that take each layer's positive and negative weights to the kernels' units.

    Also returns `Problem.unit` and `Problem.total_weight`.
    """
    scales = [[layer.weight * scale for scale in layer.objective.scales] for layer in layers]
    # Dividing by the largest scale first keeps the total from overflowing.
    largest = max((abs(scale) for pair in scales for scale in pair), default=0.0) or 1.0
    total = sum(
        abs(scale / largest) * weight
        for layer, pair in zip(layers, scales, strict=True)
        for scale, weight in zip(pair, layer.objective.absolute_weights, strict=True)
    )
    to_whole = whole_number_scale(total)
    factors = [[scale / largest * to_whole for scale in pair] for pair in scales]
    return factors, to_whole / largest, total * to_whole

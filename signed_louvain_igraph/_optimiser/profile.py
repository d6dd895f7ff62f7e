"""Finds the best partitions over a range of resolutions, by bisection."""

import functools
import math
from collections.abc import Callable
from typing import Any

import igraph as ig
from leidenalg.VertexPartition import LinearResolutionParameterVertexPartition

from .._core.checks import flag, one_for_each, real_number, whole_number
from .._partition.any_type import check_type, make_partition

# Qualities that differ by less than this share of their size count as equal.
_ROUNDING = 1e-12


def bisect_resolutions(
    optimise: Callable[[Any, int | None], float],
    graph: ig.Graph,
    partition_type: type,
    resolution_range: tuple[float, float],
    keywords: dict[str, Any],
    bisect_func: Callable[[Any], float],
    min_diff_bisect_value: float,
    min_diff_resolution: float,
    linear_bisection: bool,
    number_iterations: int,
) -> list[Any]:
    """Carry out `Optimiser.resolution_profile`, which describes the arguments.

    ``optimise`` is given a partition and ``n_iterations``, and ``keywords`` go to the type.
    """
    check_type(partition_type)
    if not issubclass(partition_type, LinearResolutionParameterVertexPartition):
        raise TypeError(f"{partition_type.__name__} has no resolution to make a profile of")
    ends = one_for_each("resolution_range", resolution_range, 2, "ends to a range")
    lowest, highest = sorted(real_number("resolution_range", end) for end in ends)
    least_change = real_number("min_diff_bisect_value", min_diff_bisect_value, 0)
    least_width = real_number("min_diff_resolution", min_diff_resolution, 0)
    linear = flag("linear_bisection", linear_bisection)
    repeats = whole_number("number_iterations", number_iterations, None)

    # By resolution: the partition found there, and `bisect_func` of the best one known there.
    found: dict[float, _QualityLine] = {}
    bisect_values: dict[float, float] = {}

    def solve(resolution: float) -> None:
        partition = make_partition(
            partition_type, graph, resolution_parameter=resolution, **keywords
        )
        for _ in range(max(repeats, 1)):
            optimise(partition, None if repeats > 0 else -1)
        found[resolution] = _QualityLine(partition)
        best = _best_at(resolution, found).partition
        best.resolution_parameter = resolution
        bisect_values[resolution] = bisect_func(best)

    # Solve at both ends, and halve every interval whose ends still differ.
    for end in {lowest, highest}:
        solve(end)
    intervals = [(lowest, highest)]
    while intervals:
        low, high = intervals.pop()
        if linear or low <= 0:
            width, middle = high - low, (low + high) / 2
        else:
            width, middle = math.log(high / low), math.sqrt(low) * math.sqrt(high)
        ends_differ = abs(bisect_values[low] - bisect_values[high]) > least_change
        can_be_halved = width > least_width and low < middle < high
        if ends_differ and can_be_halved:
            solve(middle)
            intervals += [(low, middle), (middle, high)]

    # Keep each partition at the lowest resolution where it is the best of all that were found.
    profile: list[_QualityLine] = []
    for resolution in sorted(found):
        best = _best_at(resolution, found)
        if not profile or best.beats(profile[-1], resolution):
            best.partition.resolution_parameter = resolution
            profile.append(best)
    return [line.partition for line in profile]


class _QualityLine:
    """A partition, and its quality as a linear function of the resolution."""

    def __init__(self, partition: Any) -> None:
        self.partition, self.intercept = partition, partition.quality(0.0)
        self.slope = partition.quality(1.0) - self.intercept

    def at(self, resolution: float) -> float:
        return self.intercept + self.slope * resolution

    def beats(self, other: "_QualityLine", resolution: float) -> bool:
        """Whether it has the higher quality here, or in a draw at a slightly higher resolution."""
        rounding = _ROUNDING * (abs(self.intercept) + abs(self.slope * resolution))
        lead = self.at(resolution) - other.at(resolution)
        if abs(lead) > rounding:
            return lead > 0
        return self.slope > other.slope + _ROUNDING * (abs(self.intercept) + abs(self.slope))


def _best_at(resolution: float, found: dict[float, _QualityLine]) -> _QualityLine:
    return functools.reduce(
        lambda best, line: line if line.beats(best, resolution) else best, found.values()
    )

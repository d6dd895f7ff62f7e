"""Several partitions of the same vertices, as the layers of one search."""

from collections.abc import Iterable, Sequence
from typing import Any, TypeAlias

import numpy as np

from .._core.checks import one_for_each, real_number, whole_number
from .._core.labels import compact, singletons
from .._core.objective import Layer
from .._core.remarks import warn_caller
from .._core.types import Indices
from .any_type import check_type, labels_of, objective_of, vertices_of
from .base import SignedPartition
from .leidenalg_private import forget_modularity
from .many_layers import can_condense, condensed_layers

Hops: TypeAlias = int | Sequence[int | tuple[int, int] | None] | None


class Stack:
    """Turns partitions into the input of a search, and gives them its result.

    The search takes the ``layers``, the node ``sizes`` and the ``start`` labels. It numbers the
    vertices as the first partition does, whose sizes and membership those are.
    """

    def __init__(
        self,
        partitions: Sequence[Any],
        layer_weights: Iterable[float] | None,
        hops: Sequence[tuple[int, int]],
    ) -> None:
        for partition in partitions:
            check_type(type(partition))
        self.partitions, self._positions = partitions, match_vertices(partitions)
        weights = checked_layer_weights(layer_weights, len(partitions))
        # A negative layer weight reverses the signs, so the two hops change places.
        hops = [pair if w > 0 else pair[::-1] for pair, w in zip(hops, weights, strict=True)]

        self.layers: list[Layer] = []
        if can_condense(partitions, self._positions):
            self.layers += condensed_layers(partitions, self._positions, weights, hops)
            self.sizes = partitions[0]._node_sizes
        else:
            objectives, (self.sizes, *_) = zip(*map(objective_of, partitions), strict=True)
            for objective, position, weight, own_hops in zip(
                objectives, self._positions, weights, hops, strict=True
            ):
                placed = objective if position is None else objective.relabelled(position)
                self.layers.append(Layer(placed, weight, own_hops))
        self.start = labels_of(partitions[0])
        self._warn_of_other_starts()

    def _warn_of_other_starts(self) -> None:
        """Warn if a later layer has a membership of its own, which the search will ignore."""
        for partition, position in zip(self.partitions[1:], self._positions[1:], strict=True):
            start = self.start if position is None else self.start[position]
            if (own := labels_of(partition)) is start or own is singletons(len(own)):
                continue
            own = compact(own)
            # A layer of singletons is taken to have no opinion.
            if own.max(initial=-1) + 1 < len(own) and not np.array_equal(own, compact(start)):
                warn_caller("the layers have different memberships; all start from the first's")
                return

    def update(self, labels: Indices, groups: list[Indices], engine: str) -> None:
        """Give every partition the result."""
        for partition, position in zip(self.partitions, self._positions, strict=True):
            own = labels if position is None else labels[position]
            if isinstance(partition, SignedPartition):
                partition._assign(own, groups if position is None else [position, *groups])
                partition.engine = engine
            else:
                partition.set_membership(
                    (own if own.max(initial=0) < len(own) else compact(own)).tolist()
                )
                forget_modularity(partition)


def match_vertices(partitions: Sequence[Any]) -> list[Indices | None]:
    """For each layer, the first layer's index of each of its vertices; None if it is the same."""
    if len(partitions) == 1:
        return [None]
    vertices = [vertices_of(partition) for partition in partitions]
    names = [None if isinstance(layer, range) else layer for layer in vertices]
    named = [layer for layer in names if layer is not None]
    if all(layer is named[0] or layer == named[0] for layer in named):
        if len(set(map(len, vertices))) > 1:
            counts = ", ".join(str(len(layer)) for layer in vertices)
            raise ValueError(f"all layers must have the same vertices, but they have {counts}")
        return [None] * len(partitions)
    if len(named) < len(names):
        raise ValueError(
            f"layer {names.index(None)} has no vertex names, and those of the other layers differ "
            "from each other, so the vertices cannot be matched"
        )
    index = {name: v for v, name in enumerate(named[0])}
    for i, layer in enumerate(named):
        if len(set(layer)) < len(layer):
            raise ValueError(f"layer {i} repeats a vertex name, so its vertices cannot be matched")
        if unmatched := index.keys() ^ set(layer):
            raise ValueError(
                f"layers 0 and {i} have different vertices: {min(map(repr, unmatched))} is in only "
                "one of them; add the missing vertices, or use find_partition_temporal"
            )
    return [np.array([index[name] for name in layer], np.int32) for layer in named]


def layer_hops(hops: Hops, count: int, default: tuple[int, int]) -> list[tuple[int, int]]:
    """For each layer, its (positive hops, negative hops), before any reversal of its signs."""
    entries = hops if isinstance(hops, Iterable) else [hops] * count
    pairs = []
    for i, entry in enumerate(one_for_each("hops", entries, count)):
        if entry is None:
            entry = default
        elif not isinstance(entry, Iterable):
            entry = (entry, entry)
        positive, negative = one_for_each(f"hops[{i}]", entry, 2, "signs")
        pairs.append(
            (whole_number(f"hops[{i}]", positive, 1), whole_number(f"hops[{i}]", negative, 1))
        )
    return pairs


def checked_layer_weights(layer_weights: Iterable[float] | None, count: int) -> list[float]:
    """A finite weight for each of ``count`` layers, by default 1."""
    if layer_weights is None:
        return [1.0] * count
    weights = one_for_each("layer_weights", layer_weights, count)
    return [real_number(f"layer_weights[{i}]", weight) for i, weight in enumerate(weights)]

"""What the command found, whichever call found it."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from .._io import KIND
from .._partition.many_layers import layer_modularity
from .network import Network


@dataclass(frozen=True)
class GraphResult:
    """The result on one graph: a layer, a time, or the whole of a plain network."""

    #: Its key in `Network.graphs`.
    label: str
    #: Its entry in --layer-weights, or else 1.
    weight: float
    #: With labels that mean the same community in every graph.
    membership: list[int]
    #: The same groups, for scores and tables. In a layer or a time it has labels of its own.
    partition: Any
    #: Whether it is a layer or a time.
    is_layer: bool = False

    @cached_property
    def modularity(self) -> float:
        return layer_modularity(self.partition) if self.is_layer else self.partition.modularity


@dataclass(frozen=True)
class Result:
    """All that the outputs and the summary are made from."""

    network: Network
    per_graph: list[GraphResult]
    # Only a network without layers or times can have these.
    evidence: float | None = None
    probability: list[float] | None = None
    subcommunity: list[int] | None = None

    @property
    def with_own_vertices(self) -> list[GraphResult]:
        """The results that list each vertex once: every time, but only the first of the layers."""
        return self.per_graph if self.network.is_temporal else self.per_graph[:1]

    @property
    def modularity(self) -> float:
        """The signed modularity; over layers or times, its weighted mean."""
        weights = np.array([entry.weight for entry in self.per_graph])
        weights /= np.abs(weights).max() or 1  # So that their sum cannot overflow.
        scores = [entry.modularity for entry in self.per_graph]
        return float(weights @ scores / (np.abs(weights).sum() or 1))

    @property
    def community_count(self) -> int:
        return len({label for entry in self.with_own_vertices for label in entry.membership})

    @property
    def vertex_extras(self) -> dict[str, list[Any]]:
        """What each vertex has besides its community."""
        extras = {"subcommunity": self.subcommunity, "probability": self.probability}
        return {name: values for name, values in extras.items() if values is not None}

    @property
    def columns(self) -> tuple[str, ...]:
        """The header of the CSV output."""
        time = ["time"] if self.network.is_temporal else []
        kind = [KIND] if self.network.is_two_mode else []
        return "node", *time, "community", *kind, *self.vertex_extras

    def rows(self) -> Iterator[tuple[Any, ...]]:
        """Yield the values of `columns` for each vertex, at each time if there are times."""
        for entry in self.with_own_vertices:
            names = self.network.graphs[entry.label].vs["name"]
            time = [[entry.label] * len(names)] if self.network.is_temporal else []
            extras = self.kinds(entry) | self.vertex_extras
            yield from zip(names, *time, entry.membership, *extras.values(), strict=True)

    def kinds(self, entry: GraphResult) -> dict[str, list[str]]:
        """The column that says which kind each vertex is, if the network has two."""
        return {KIND: self.network.graphs[entry.label].vs[KIND]} if self.network.is_two_mode else {}

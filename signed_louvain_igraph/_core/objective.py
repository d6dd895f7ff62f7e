"""The one shape of every objective: sparse signed weights minus a few rank-one null terms."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .edge_sums import inside_weights
from .types import Floats, Indices


class Edges(NamedTuple):
    """A graph as plain arrays, in igraph's edge order."""

    n: int
    directed: bool
    source: Indices
    target: Indices
    weight: Floats

    def selected(self, which: np.ndarray) -> "Edges":
        """A copy with the edges that a mask or an array of indices picks."""
        return self._replace(
            source=self.source[which], target=self.target[which], weight=self.weight[which]
        )


class NullTerm(NamedTuple):
    """What a null model expects inside the communities, as a term to subtract.

    Its value is ``coefficient * sum over communities of (out total / norm) * (in total / norm)``,
    where a total is the sum of the members' masses. A vertex's mass is its strength in modularity,
    and its size in CPM. The negative layer's term has a negative coefficient, and so is a reward.

    Masses are never negative. A symmetric term has one array as both masses. Dividing by ``norm``
    before multiplying keeps weights of 1e150 from overflowing.
    """

    coefficient: float
    out_mass: Floats
    in_mass: Floats
    norm: float

    def totals(self, membership: Indices, length: int = 0) -> tuple[Floats, Floats]:
        """Out and in mass of each community, divided by the norm."""
        out_total = np.bincount(membership, self.out_mass, length) / self.norm
        if self.in_mass is self.out_mass:
            return out_total, out_total
        return out_total, np.bincount(membership, self.in_mass, length) / self.norm


class Objective(NamedTuple):
    """A quality function: scaled weight inside communities, minus null terms, plus a constant."""

    edges: Edges
    # What a unit of weight is worth, on a positive edge and on a negative one.
    scales: tuple[float, float]
    # The total absolute weight of the positive and of the negative edges.
    absolute_weights: tuple[float, float]
    nulls: tuple[NullTerm, ...] = ()
    constant: float = 0.0

    def value(self, membership: Indices) -> float:
        """The quality of a partition."""
        edges = self.edges
        positive, negative = inside_weights(edges.source, edges.target, edges.weight, membership)
        value = self.scales[0] * positive - self.scales[1] * negative + self.constant
        for term in self.nulls:
            out_total, in_total = term.totals(membership)
            value -= term.coefficient * float((out_total * in_total).sum())
        return value

    def scaled(self, weight: Floats) -> Floats:
        """What edges of these weights add to the value when they lie inside a community."""
        return weight * np.where(weight > 0, *self.scales)

    def relabelled(self, position: Indices) -> "Objective":
        """The same objective with vertex ``v`` renamed ``position[v]``."""
        origin = np.argsort(position)
        nulls = []
        for term in self.nulls:
            out_mass = term.out_mass[origin]
            in_mass = out_mass if term.in_mass is term.out_mass else term.in_mass[origin]
            nulls.append(term._replace(out_mass=out_mass, in_mass=in_mass))
        edges = self.edges
        edges = edges._replace(source=position[edges.source], target=position[edges.target])
        return self._replace(edges=edges, nulls=tuple(nulls))


class Layer(NamedTuple):
    """One objective in the weighted sum that a search maximises: a layer or a time slice."""

    objective: Objective
    weight: float
    # How far a vertex looks along the positive and along the negative edges.
    hops: tuple[int, int]
    # The search's index of the objective's vertex 0. Slices of a temporal network differ in this.
    offset: int = 0
    # In place of that, the search's index of each vertex, for a layer that has only some of them.
    position: Indices | None = None

    @property
    def span(self) -> slice | Indices:
        """An index that selects the layer's vertices from an array over all the search's."""
        if self.position is not None:
            return self.position
        return slice(self.offset, self.offset + self.objective.edges.n)


def total_value(layers: Sequence[Layer], membership: Indices) -> float:
    """The sum that a search over these layers maximises."""
    return math.fsum(
        layer.weight * layer.objective.value(membership[layer.span]) for layer in layers
    )

"""The base of the signed types: leidenalg's partition interface over any `Objective`.

The class holds the state and the documented methods. The files that it imports do the longer jobs,
and know nothing of it. stack.py, any_type.py and many_layers.py use its private attributes.
"""

import copy
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, TypeVar

import igraph as ig
import leidenalg
import numpy as np

from .._core import columns, models
from .._core.array_graph import AnyGraph, ArrayGraph, built, current
from .._core.by_name import VERTEX_INDEX, in_vertex_order
from .._core.checks import real_number, whole_number
from .._core.extras import optional_module
from .._core.graph_arrays import as_igraph
from .._core.labels import by_size, coarsen, nested_levels, singletons
from .._core.memberships import comparable, membership_labels
from .._core.messages import Keyword, Message
from .._core.objective import Edges, Objective
from .._core.remarks import most_repeated
from .._core.sums import contracted
from .._core.types import Floats, Indices, Membership, Seed, Weights
from . import storage, tables
from .drawing import plot_keywords
from .leidenalg_private import LeidenalgPartition
from .running_sums import CommunityWeights, Incidence, NullTotals, community_weights
from .snapshot import Snapshot, edges_of, given_names
from .stand_in import StandIn, dense_stand_in
from .subcommunities import solved_inside
from .summary import is_frustrated, summary_lines

if TYPE_CHECKING:
    import pandas

_Self = TypeVar("_Self", bound="SignedPartition")

# The cached properties, by what makes them stale. `move_node` keeps `_membership` and
# `_null_totals` up to date itself.
_STALE_AFTER_A_MOVE = ("_len", "_community_weights")
_STALE_AFTER_NEW_LABELS = (*_STALE_AFTER_A_MOVE, "_membership", "_null_totals")
_STALE_AFTER_A_NEW_PARAMETER = ("_objective", "_stand_in", "_null_totals")
# Any other attribute is the engine or the user's own, and is stored as it is.
_OWN_ATTRIBUTES = {
    *("_snapshot", "_labels", "_owns_labels", "_groups", "_node_sizes", "_parameters"),
    *("_incidence", *_STALE_AFTER_NEW_LABELS, *_STALE_AFTER_A_NEW_PARAMETER),
}


def graph_for(partition_type: Any, graph: AnyGraph) -> Any:
    """The graph in the form that the type's constructor takes: only ours take an `ArrayGraph`."""
    is_own = getattr(partition_type.__init__, "__module__", "").startswith(f"{__package__}.")
    return current(graph) if is_own else built(graph)


class SignedPartition(LeidenalgPartition):
    """What the signed types share. A subclass has only to supply `_objective_on`."""

    #: The engine that last optimised the partition, "igraph" or "native".
    engine: str | None = None

    _snapshot: Snapshot
    # The community of each vertex. Layers share one array, until a move needs a copy to write to.
    _labels: Indices
    _owns_labels: bool
    # For each level of the last search, the vertex of the next level that each vertex became.
    _groups: list[Indices]
    _node_sizes: Floats | None = None
    # The objective's parameters, by the names of the constructor's keywords.
    _parameters: dict[str, Any]

    def __init__(
        self,
        graph: ig.Graph,
        initial_membership: Membership | None = None,
        weights: Weights = None,
        resolution_parameter: float = 1.0,
    ) -> None:
        # The inherited constructors are skipped: they only copy the membership, several times over.
        self._snapshot = Snapshot(graph, edges_of(graph, weights), given_names(graph))
        self._parameters = {}
        self.resolution_parameter = resolution_parameter
        if initial_membership is None:
            self._assign(singletons(self._edges.n))
        else:
            self._assign(self._checked_labels("initial_membership", initial_membership))

    # What a subclass supplies. All but the first have a default.

    def _objective_on(self, edges: Edges, sizes: Floats | None, resolution: float) -> Objective:
        """The objective for these edges and node sizes: the graph's, or one community's."""
        raise NotImplementedError

    def _checked_resolution(self, value: object) -> float:
        """The resolution as a float, if the objective allows it."""
        return real_number("resolution_parameter", value)

    def _unnormalised_objective(self) -> Objective:
        """The objective in units of edge weight, in which time slices are coupled."""
        return self._objective

    def _stock_equivalent(self) -> leidenalg.CPMVertexPartition:
        """A partition of leidenalg's own whose gains are the same as this one's."""
        return dense_stand_in(self._objective, self._node_sizes)

    def _scores(self) -> str:
        """The end of the summary's first line."""
        return f"quality {self.quality():.6g}, signed modularity {self.modularity:.6f}"

    # Quality

    @property
    def resolution_parameter(self) -> float:
        """The resolution. Setting it changes `quality`, and not the membership."""
        return self._parameters["resolution_parameter"]

    @resolution_parameter.setter
    def resolution_parameter(self, value: float) -> None:
        self._set_parameter("resolution_parameter", self._checked_resolution(value))

    def quality(self, resolution_parameter: float | None = None) -> float:
        """The value of the objective, at the partition's own resolution or at the one given."""
        if resolution_parameter is None:
            return self._objective.value(self._labels)
        resolution = self._checked_resolution(resolution_parameter)
        return self._objective_on(self._edges, self._node_sizes, resolution).value(self._labels)

    @property
    def modularity(self) -> float:
        """The signed, weighted modularity of the current membership."""
        return self.recalculate_modularity()

    @property
    def q(self) -> float:
        """The same as `modularity`."""
        return self.modularity

    def recalculate_modularity(self) -> float:
        """The signed modularity of the membership, at resolution 1."""
        return models.modularity(self._edges, (1.0, 1.0)).value(self._labels)

    def diff_move(self, v: int, new_comm: int) -> float:
        """The change in `quality` if vertex ``v`` moved to ``new_comm``. It costs v's degree."""
        v, new = self._checked_vertex(v), self._checked_community(new_comm)
        old = self._membership[v]
        if new == old:
            return 0.0
        neighbour, weight, _ = self._incidence.at(v)
        label, value = self._labels[neighbour], self._objective.scaled(weight) * (neighbour != v)
        gained = value[label == new].sum() - value[label == old].sum()
        return float(gained) - self._null_totals.cost(v, old, new)

    def frustrated_edges(self) -> list[int]:
        """The indices of the negative edges inside communities and the positive ones between."""
        return np.flatnonzero(is_frustrated(self._edges, self._labels)).tolist()

    def frustration(self) -> float:
        """The total absolute weight of the frustrated edges."""
        return float(np.abs(self._edges.weight[is_frustrated(self._edges, self._labels)]).sum())

    # Changing the membership

    def move_node(self, v: int, new_comm: int) -> None:
        """Move vertex ``v`` to community ``new_comm``, which may be a new one."""
        v, new = self._checked_vertex(v), self._checked_community(new_comm)
        if "_null_totals" in self.__dict__:
            self._null_totals.move(v, self._membership[v], new)
        if not self._owns_labels:
            self._labels, self._owns_labels = self._labels.copy(), True
        self._labels[v] = self._membership[v] = new
        self._groups = []
        self._forget(*_STALE_AFTER_A_MOVE)

    def set_membership(self, membership: Membership) -> None:
        """Replace the community of every vertex."""
        self._assign(self._checked_labels("membership", membership))

    def renumber_communities(self) -> None:
        """Number the communities from the largest down, leaving no label unused."""
        self._assign(by_size(self._labels, self._node_sizes), self._groups)

    def from_coarse_partition(self, partition: Any, coarse_node: Membership | None = None) -> None:
        """Give each vertex the community of its vertex in the aggregate ``partition``.

        That vertex is its entry in ``coarse_node``, by default its current community.
        """
        if not isinstance(partition, ig.Clustering):
            raise TypeError(f"partition must be a partition, got {type(partition).__name__}")
        given = self._labels if coarse_node is None else coarse_node
        given = in_vertex_order("coarse_node", given, self._vertex_names())
        coarse = columns.vertex_indices("coarse_node", given, self.n, partition.n)
        self.set_membership(np.array(partition.membership, np.int64)[coarse])

    # Reading the result

    if TYPE_CHECKING:  # igraph has no annotations.

        @property
        def membership(self) -> list[int]: ...
        @property
        def n(self) -> int: ...
        def sizes(self, *args: int) -> list[int]: ...
        def size(self, idx: int) -> int: ...
        def __len__(self) -> int: ...
        def __iter__(self) -> Iterator[list[int]]: ...
        def __getitem__(self, idx: int) -> list[int]: ...

    @property
    def levels(self) -> list[list[int]]:
        """The memberships that the last optimisation went through, from fine to coarse.

        Each level's communities are unions of the previous one's, and the last is `membership`.
        """
        return [level.tolist() for level in nested_levels(self._groups, self._labels)]

    def membership_by_name(self) -> dict[Any, int]:
        """The community of each vertex, keyed by its name, or by its index if it has none."""
        names = self._vertex_names()
        by_name = dict(zip(names, self._membership, strict=True))
        if len(by_name) < len(names):
            raise ValueError(f"more than one vertex has the name {most_repeated(names)!r}")
        return by_name

    def communities_by_name(self) -> list[list[Any]]:
        """The names of the vertices in each community, or their indices if they have none."""
        names = self._vertex_names()
        return [[names[v] for v in community] for community in self]

    def compare_to(self, other: Any, *args: Any, **kwds: Any) -> float:
        """How near another partition or membership is, by `igraph.compare_communities`.

        The vertices are matched by name if ``other`` is a partition, a dict or a Series that has
        their names, and else by position. Further arguments, such as ``method``, go to igraph.
        """
        return super().compare_to(comparable("other", other, self._vertex_names()), *args, **kwds)

    def vertex_table(self) -> "pandas.DataFrame":
        """The role of each vertex, as a pandas table that is indexed like igraph's.

        Returns
        -------
        pandas.DataFrame
            ``name`` and ``community``; ``positive_degree``, ``negative_degree``,
            ``positive_strength`` and ``negative_strength``; ``frustration``, the weight of its
            frustrated edges; ``positive_participation`` and ``negative_participation``, which are
            0 if its edges of that sign all lead to one community; ``within_community_z``, the
            z-score of its signed weight to its own community; and ``firmness``, the quality that
            its best move would lose. Directions are added, and a loop counts at both its ends.

        Notes
        -----
        Participation and z equal bctpy's ``participation_coef_sign`` and ``module_degree_zscore``
        on the matrix W of an undirected graph without loops or parallel edges. In a directed graph
        they count the arcs both in and out, where bctpy by default counts those out of a vertex.
        They then equal its values on W + W.T, unless an arc and its reverse differ in sign: bctpy
        would see only their sum, and here each adds to the participation of its own sign.

        References
        ----------
        Guimerà and Amaral (2005), "Functional cartography of complex metabolic networks".

        Examples
        --------
        >>> import signed_louvain_igraph as sl
        >>> partition = sl.find_partition(sl.signed_block_model([2, 1], p_in=1, p_out=1))
        >>> partition.vertex_table()["negative_degree"].tolist()
        [1, 1, 2]
        """
        pandas = optional_module("pandas", "tables", "vertex_table")
        table = pandas.DataFrame(self._vertex_columns()).astype({"firmness": float})
        return table.rename_axis(VERTEX_INDEX)

    def community_table(self) -> "pandas.DataFrame":
        """The standing of each community, as a pandas table that is indexed by its label.

        Returns
        -------
        pandas.DataFrame
            ``size``; the absolute weights ``positive_inside``, ``negative_inside``,
            ``positive_outside`` and ``negative_outside``; ``quality``, which sums to the
            partition's; and ``closest_ally`` and ``worst_enemy``, the communities to which its
            net weight is the most positive and the most negative, or NA if there is none.

        Examples
        --------
        >>> import signed_louvain_igraph as sl
        >>> partition = sl.find_partition(sl.signed_block_model([2, 1], p_in=1, p_out=1))
        >>> partition.community_table()["worst_enemy"].tolist()
        [1, 0]
        """
        pandas = optional_module("pandas", "tables", "community_table")
        table = pandas.DataFrame(self._community_columns()).set_index("community")
        return table.astype({"closest_ally": "Int64", "worst_enemy": "Int64"})

    def _vertex_columns(self) -> dict[str, list[Any]]:
        """`vertex_table` as plain lists, for the command, which does without pandas."""
        return tables.vertex_columns(self._objective, self._labels, self._vertex_names())

    def _community_columns(self) -> dict[str, list[Any]]:
        """`community_table` as plain lists."""
        return tables.community_columns(self._objective, self._labels, self._node_sizes)

    def summary(self, verbosity: int = 0, width: int | None = None) -> str:
        """The counts, scores and sizes; with ``verbosity`` 1 or more, the members too."""
        members = super().summary(verbosity, width).splitlines()[1:]
        lines = summary_lines(
            self._edges, self._labels, self._scores(), self.sizes(), self.frustration()
        )
        return "\n".join(lines + members)

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {self.summary().splitlines()[0]}>"

    def __plot__(self, backend: str, context: Any, *args: Any, **kwds: Any) -> Any:
        """Draw for `igraph.plot`. Its keywords and the graph's own attributes come first."""
        graph = self._snapshot.graph_as_partitioned()
        if graph is not self.graph:
            earlier = copy.copy(self)
            earlier._graph = graph
            return earlier.__plot__(backend, context, *args, **kwds)
        kwds = plot_keywords(graph, self._edges.weight, self._labels, backend, kwds)
        return super().__plot__(backend, context, *args, **kwds)

    # leidenalg's questions about weight, answered with signs

    def total_weight_in_comm(self, comm: int) -> float:
        """The signed weight of the edges inside a community."""
        return self._entry_for(comm, self._community_weights.inside)

    def total_weight_from_comm(self, comm: int) -> float:
        """The sum of the signed out-strengths of a community's vertices."""
        return self._entry_for(comm, self._community_weights.outgoing)

    def total_weight_to_comm(self, comm: int) -> float:
        """The sum of the signed in-strengths of a community's vertices."""
        return self._entry_for(comm, self._community_weights.incoming)

    def total_weight_in_all_comms(self) -> float:
        """The signed weight of the edges inside communities."""
        return float(self._community_weights.inside.sum())

    def total_possible_edges_in_all_comms(self) -> float:
        """The number of pairs of vertices that share a community; ordered pairs if directed."""
        size = np.bincount(self._labels, self._node_sizes).astype(float)
        halved = 1 if self._edges.directed else 2
        # leidenalg counts size * (size + extra) ordered pairs.
        extra = halved - 1 if self._parameters.get("correct_self_loops") else -1
        return float((size * (size + extra)).sum() / halved)

    def weight_to_comm(self, v: int, comm: int) -> float:
        """The signed weight of the edges from vertex ``v`` to a community."""
        v, comm = self._checked_vertex(v), self._checked_community(comm)
        return self._incidence.weight_with(v, self._labels, comm, outgoing=True)

    def weight_from_comm(self, v: int, comm: int) -> float:
        """The signed weight of the edges from a community to vertex ``v``."""
        v, comm = self._checked_vertex(v), self._checked_community(comm)
        return self._incidence.weight_with(v, self._labels, comm, outgoing=False)

    # igraph's methods that read the graph as it is now, and so need its vertices to be in place

    def subgraph(self, idx: int) -> ig.Graph:
        """A copy of the part of the graph that lies in one community."""
        self._snapshot.require_same_vertices()
        return super().subgraph(idx)

    def subgraphs(self) -> list[ig.Graph]:
        """The `subgraph` of each community."""
        self._snapshot.require_same_vertices()
        return super().subgraphs()

    def cluster_graph(self, combine_vertices: Any = None, combine_edges: Any = None) -> ig.Graph:
        """A graph with a vertex for each community; the arguments combine attributes."""
        self._snapshot.require_same_vertices()
        return super().cluster_graph(combine_vertices, combine_edges)

    def crossing(self) -> list[bool]:
        """For each edge that the graph has now, whether it joins two communities."""
        self._snapshot.require_same_vertices()
        return super().crossing()

    def as_cover(self) -> ig.VertexCover:
        """The same communities as an igraph.VertexCover."""
        self._snapshot.require_same_vertices()
        return super().as_cover()

    # Other ways to make one

    def aggregate_partition(self: _Self, membership_partition: Any = None) -> _Self:
        """A partition of the same quality on the graph that has a vertex for each community.

        The two signs stay separate, as parallel edges and loops. Each new vertex is alone, or in
        the community that ``membership_partition`` gives its members.
        """
        edges = contracted(self._edges, self._labels)
        sizes = np.bincount(self._labels, self._node_sizes, edges.n).astype(float)
        labels = np.arange(edges.n, dtype=np.int32)
        if membership_partition is not None:
            coarser = self._checked_labels("membership_partition", membership_partition)
            labels = coarsen(coarser, self._labels, edges.n)
        graph = as_igraph(edges)
        graph.vs["node_size"] = sizes.tolist()
        aggregate = object.__new__(type(self))
        aggregate._restore(
            storage.Stored(Snapshot(graph, edges, None), labels, sizes, [], self._parameters, {})
        )
        return aggregate

    def subcommunities(self: _Self, seed: Seed = None) -> _Self:
        """A finer partition: the same objective, solved afresh inside each community.

        Each community is taken as a network of its own, so that its null model forgets the rest.
        That shows the parties within a camp, but it also splits a group that has no real parts.

        Parameters
        ----------
        seed
            An integer, or a NumPy Generator or RandomState. None draws fresh entropy.

        Returns
        -------
        partition
            A new one, of the same type, graph and parameters, and nested in this one. Its
            `quality` is that on the whole graph, and so is usually lower.

        References
        ----------
        Fortunato and Barthélemy (2007), "Resolution limit in community detection".

        Examples
        --------
        >>> import signed_louvain_igraph as sl
        >>> graph = sl.signed_block_model([2, 2, 2], p_in=1, p_out=1)
        >>> camps = sl.SignedModularityVertexPartition(graph, [0, 0, 0, 0, 1, 1])
        >>> list(camps.subcommunities(seed=0))
        [[0, 1], [2, 3], [4, 5]]
        """
        resolution = self.resolution_parameter
        labels = solved_inside(
            self._edges,
            self._labels,
            self._node_sizes,
            lambda edges, sizes: self._objective_on(edges, sizes, resolution),
            seed,
        )
        finer = object.__new__(type(self))
        finer._restore(self._stored()._replace(labels=labels, groups=[]))
        finer.engine = "native"
        return finer

    @classmethod
    def FromPartition(cls: type[_Self], partition: Any, **kwargs: Any) -> _Self:
        """The graph and membership of any clustering. A signed one passes its weights on too."""
        if not isinstance(partition, ig.VertexClustering):
            raise TypeError(f"partition must be a VertexClustering, got {type(partition).__name__}")
        if not isinstance(partition, SignedPartition):
            graph = partition.graph
        elif isinstance(graph := current(partition._snapshot.source), ArrayGraph):
            kwargs.setdefault("weights", partition._edges.weight)
        elif "weights" in kwargs:
            partition._snapshot.require_same_vertices()
        else:
            graph = partition._snapshot.graph_as_partitioned()
            kwargs["weights"] = partition._edges.weight
        return cls(graph_for(cls, graph), partition.membership, **kwargs)

    @classmethod
    def FromAttribute(
        cls: type[_Self],
        graph: ig.Graph,
        attribute: str,
        intervals: float | Iterable[float] | None = None,
        params: Mapping[str, Any] | None = None,
        **kwargs: Any,
    ) -> _Self:
        """A community for each value of a vertex attribute, as in igraph.

        ``intervals`` bins numbers, by one width or by their limits. ``params`` become attributes
        of the partition, and ``kwargs`` go to its constructor.
        """
        columns.check_graph(graph)
        if attribute not in graph.vertex_attributes():
            raise ValueError(
                Message(Keyword("attribute", attribute), " is no vertex attribute of the graph")
            )
        clustering = ig.VertexClustering.FromAttribute(graph, attribute, intervals)
        partition = cls.FromPartition(clustering, **kwargs)
        for name, value in (params or {}).items():
            # igraph writes straight to the instance, so it takes the name of a read-only property.
            if getattr(getattr(cls, name, None), "fset", None):
                setattr(partition, name, value)
            else:
                partition.__dict__[name] = value
        return partition

    # The state

    @property
    def _edges(self) -> Edges:
        return self._snapshot.edges

    def _vertex_names(self) -> Sequence[Any]:
        return self._snapshot.vertex_names()

    def _assign(self, labels: Indices, groups: Iterable[Indices] = ()) -> None:
        """Take these labels, and the groups that the search contracted on its way to them."""
        state = {"_labels": labels, "_owns_labels": False, "_groups": list(groups)}
        self._forget(*_STALE_AFTER_NEW_LABELS)
        # In one step, so that Ctrl-C cannot leave half of it.
        self.__dict__.update(state)

    def _set_parameter(self, name: str, value: Any) -> None:
        """Keep a checked parameter of the objective, so that copies and pickles have it too."""
        self._parameters = {**self._parameters, name: value}
        self._forget(*_STALE_AFTER_A_NEW_PARAMETER)

    def _forget(self, *cached: str) -> None:
        for name in cached:
            self.__dict__.pop(name, None)

    @cached_property
    def _objective(self) -> Objective:
        return self._objective_on(self._edges, self._node_sizes, self.resolution_parameter)

    @cached_property
    def _null_totals(self) -> NullTotals:
        return NullTotals(self._objective, self._labels)

    @cached_property
    def _incidence(self) -> Incidence:
        return Incidence(self._edges)

    @cached_property
    def _community_weights(self) -> CommunityWeights:
        return community_weights(self._edges, self._labels)

    # Checks of arguments

    def _checked_labels(self, name: str, membership: Membership) -> Indices:
        return membership_labels(name, membership, self._vertex_names())

    def _checked_vertex(self, v: int) -> int:
        return whole_number("the vertex", v, most=self._edges.n - 1)

    def _checked_community(self, comm: int) -> int:
        return whole_number("the community", comm, most=columns.label_limit(self._edges.n) - 1)

    def _entry_for(self, comm: int, by_community: Floats) -> float:
        """A community's entry in an array; 0 for a label beyond those in use."""
        comm = self._checked_community(comm)
        return float(by_community[comm]) if comm < len(self) else 0.0

    # What igraph's Clustering expects its constructor to have set, and its hook for printing

    @property
    def _graph(self) -> ig.Graph:
        return self._snapshot.graph

    @_graph.setter
    def _graph(self, graph: ig.Graph) -> None:
        self._snapshot.source = graph

    @cached_property
    def _membership(self) -> list[int]:
        return self._labels.tolist()

    @cached_property
    def _len(self) -> int:
        return int(self._labels.max(initial=-1)) + 1

    def _formatted_cluster_iterator(self) -> Iterator[str]:
        return (", ".join(map(str, names)) for names in self.communities_by_name())

    # Under leidenalg's own optimiser

    @cached_property
    def _stand_in(self) -> StandIn:
        return StandIn(self._stock_equivalent())

    def _prepare_stand_in(self) -> leidenalg.CPMVertexPartition:
        return self._stand_in.starting_from(self._labels)

    def _adopt_stand_in(self) -> None:
        if "_stand_in" in self.__dict__ and self._stand_in.has_start(self._labels):
            self._assign(self._stand_in.result())

    # Copies and pickles

    def _stored(self) -> storage.Stored:
        attributes = {k: value for k, value in vars(self).items() if k not in _OWN_ATTRIBUTES}
        arrays = self._labels, self._node_sizes, self._groups
        return storage.Stored(copy.copy(self._snapshot), *arrays, self._parameters, attributes)

    def _restore(self, stored: storage.Stored) -> None:
        self.__dict__.update(stored.attributes)
        self._snapshot, self._node_sizes = stored.snapshot, stored.sizes
        self._parameters = stored.parameters
        self._assign(stored.labels, stored.groups)

    def __getstate__(self) -> dict[str, Any]:
        return storage.pack(self._stored())

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._restore(storage.unpack(state))

"""Read graphs of igraph and networkx.

Their edges go through `clean_edges` like any others. The result is then applied to the graph
itself, so that it keeps its attributes.
"""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import Any

import igraph
import numpy as np

from .._core.columns import edge_weights
from .._core.graph_arrays import endpoints
from .._core.types import Weights
from .cells.graph_signs import FINAL_WEIGHTS, attribute_fields, choose_attributes, is_text
from .cells.parsing import WeightOptions
from .cuts import Cuts
from .detect.attributed import with_names
from .edges.cleaning import clean_edges
from .edges.diagonal import has_self_similarities
from .edges.loops import FINAL_LOOPS, LOOPS_KEPT, advise_dropping, needs_weight
from .edges.p_values import p_value_field, read_p_values
from .edges.plausibility import warn_if_implausible
from .edges.records import EdgeRecords, accept_missing, refuse_infinite
from .edges.two_mode import from_first_kind
from .formats.libraries import attribute_columns, edges_weighing_one
from .options import OPTIONS, ReadOptions
from .p_value_matrix import add_matrix_p_values
from .report import Report


def from_networkx(network: Any, options: ReadOptions, report: Report) -> igraph.Graph:
    """Copy a networkx graph with all its attributes. Its nodes become the vertex names."""
    # Graph.from_networkx fails on attribute keys that are not text, and reserves some that are.
    index = {node: position for position, node in enumerate(network)}
    edges = list(network.edges(data=True))
    pairs = [(index[source], index[target]) for source, target, _ in edges]
    graph = igraph.Graph(len(index), pairs, network.is_directed())
    vertices = attribute_columns(record for _, record in network.nodes(data=True))
    for name, values in with_names(vertices, list(index)).items():
        graph.vs[name] = values
    records = [record for _, _, record in edges]
    for name, values in attribute_columns(records).items():
        graph.es[name] = values
    if unweighted := edges_weighing_one(records, options, report):
        graph.es[unweighted]["weight"] = 1
    return graph


def clean_graph(
    graph: igraph.Graph, options: ReadOptions, report: Report, *, in_place: bool
) -> igraph.Graph:
    """Apply the reading options to a graph, and put its signed weights in ``es["weight"]``.

    Without `in_place` the graph is the caller's own. It is then returned as it is if there is
    nothing to do, and otherwise copied.
    """
    options.refuse("a graph", "source", "target", "columns", "drop_columns")
    report.format = "graph"
    if options.two_mode:
        graph, in_place = _with_arcs_between_kinds(graph), True

    # Detection: which attributes hold the weights.
    weight_options = options.weight_options._replace(decimal=".")
    used, weights, describe = choose_attributes(graph, weight_options, report)
    listed = _edge_records(graph, weights)
    report.first_edge = listed.first()
    warn_if_implausible(listed, options, report)
    if not in_place and not np.isinf(weights).any() and _is_ready(graph, used, options):
        warn_of_loops(graph, weights, report)
        return graph
    edges = _complete_edges(graph, listed, describe, options, report)

    # Edges: direction, loops and cuts.
    is_decided = options.keep_diagonal is None and FINAL_LOOPS in graph.attributes()
    rules = replace(options, keep_diagonal=True) if is_decided else options
    sums_arcs = _cuts_sums_of_arcs(graph, options)
    edges = clean_edges(add_matrix_p_values(edges, options), rules, report, simplify=sums_arcs)

    graph = graph if in_place else graph.copy()
    _keep_only(graph, edges)
    _record_choices(graph, edges, options, sums_arcs)
    return graph


def _cuts_sums_of_arcs(graph: igraph.Graph, options: ReadOptions) -> bool:
    """Whether a directed graph loses its direction and is then cut by weight.

    Each pair then becomes one edge, as in a table. Its arcs, left as parallel edges, would exceed
    the `density` and could each be under the `min_weight`.
    """
    is_cut = bool(Cuts(options.min_weight, options.density))
    return is_cut and graph.is_directed() and options.directed is False


def _edge_records(graph: igraph.Graph, weights: np.ndarray) -> EdgeRecords:
    """All the edges of the graph, with the names and the kinds of its vertices if it has any."""
    names = {it: graph.vs[it] for it in ("name", "type") if it in graph.vertex_attributes()}
    n, ids = graph.vcount(), np.arange(graph.ecount())
    return EdgeRecords(
        n, *endpoints(graph), weights, graph.is_directed(), names, "graph object", ids=ids
    )


def _with_arcs_between_kinds(graph: igraph.Graph) -> igraph.Graph:
    """A copy of a two-mode graph in which every edge runs from the first kind to the second."""
    vertices = {name: graph.vs[name] for name in graph.vertex_attributes()}
    edges = from_first_kind(
        replace(_edge_records(graph, np.ones(graph.ecount())), vertices=vertices)
    )
    return igraph.Graph(
        graph.vcount(),
        list(zip(edges.sources.tolist(), edges.targets.tolist(), strict=True)),
        directed=True,
        graph_attrs={name: graph[name] for name in graph.attributes()},
        vertex_attrs=edges.vertices,
        edge_attrs={name: graph.es[name] for name in graph.edge_attributes()},
    )


def _is_ready(graph: igraph.Graph, used: list[int], options: ReadOptions) -> bool:
    """Whether no option is given, and any weights are plain numbers in ``weight`` or ``sign``."""
    names = [graph.edge_attributes()[index] for index in used]
    is_plain = names in ([], ["weight"], ["sign"]) and not any(is_text(graph, it) for it in names)
    return is_plain and all(getattr(options, it.keyword) is None for it in OPTIONS)


def _complete_edges(
    graph: igraph.Graph,
    edges: EdgeRecords,
    describe: Callable[[int], str],
    options: ReadOptions,
    report: Report,
) -> EdgeRecords:
    """List the edges that are not missing, with their p-values if an attribute holds those."""

    def describe_infinite(edge: int) -> str:
        cause = describe(edge)
        return advise_dropping(cause, "the loops") if graph.is_loop(edge) else cause

    needed = needs_weight(edges.sources, edges.targets, options)
    refuse_infinite(np.isinf(edges.weights) & needed, describe_infinite)
    missing = np.isnan(edges.weights) & needed
    accept_missing(missing, describe, options, report)
    if options.p_values is not None:
        fields = attribute_fields(graph)
        p_values = read_p_values(fields, p_value_field(fields, options), options)
        edges = replace(edges, p_values=p_values)
    return edges.take(~missing) if missing.any() else edges


def _keep_only(graph: igraph.Graph, edges: EdgeRecords) -> None:
    """Change the graph so that it has just these of its edges, with their weights and direction."""
    assert edges.ids is not None
    ids = edges.ids
    weights = np.zeros(graph.ecount())
    weights[ids] = edges.weights
    graph.es["weight"] = weights.tolist()
    if edges.directed and not graph.is_directed():
        # Of m edges, igraph makes edge e an arc from its lower end, and appends the reverse as
        # m + e. Deleting first saves it from copying the attributes of edges that go anyway.
        present = _delete_others(graph, ids)
        ids = (np.cumsum(present) - 1)[ids] + graph.ecount() * (edges.sources > edges.targets)
        graph.to_directed(mode="mutual")
    _delete_others(graph, ids)
    if not edges.directed:
        graph.to_undirected(mode="each")


def _delete_others(graph: igraph.Graph, ids: np.ndarray) -> np.ndarray:
    """Delete every edge but these, and return a mask of those that stayed."""
    kept = np.zeros(graph.ecount(), bool)
    kept[ids] = True
    if not kept.all():
        graph.delete_edges(np.flatnonzero(~kept).tolist())
    return kept


def _record_choices(
    graph: igraph.Graph, edges: EdgeRecords, options: ReadOptions, sums_arcs: bool
) -> None:
    """Mark the graph, so that a later call does not question the caller's weights or loops."""
    # A sum has the other attributes of its first arc, which must not be taken for its sign.
    is_final = options.weight is not None or options.signs is not None or sums_arcs
    if is_final and len(graph.edge_attributes()) > 1 and not (edges.weights < 0).any():
        graph[FINAL_WEIGHTS] = True
    if options.keep_diagonal:
        graph[FINAL_LOOPS] = True


def warn_of_loops(graph: igraph.Graph, weights: Weights, report: Report) -> None:
    """Warn if a graph that is used as it is has self-similarities for loops.

    Every search of an igraph.Graph comes here, so it stops if the first edge's source has no loop.
    """
    if not graph.ecount() or FINAL_LOOPS in graph.attributes():
        return
    if not graph.are_adjacent(vertex := graph.es[0].source, vertex):
        return
    if not (weights is None or isinstance(weights, str | list | np.ndarray)):
        return  # It may be an iterator, which the partition still needs.
    if weights is None and not graph.edge_attributes():
        return
    with suppress(ValueError, TypeError):  # The partition will report bad weights.
        if weights is None or isinstance(weights, str):
            weights = choose_attributes(
                graph, WeightOptions(weights, decimal="."), Report()
            ).weights
        numbers = edge_weights(graph, weights)
        if has_self_similarities(graph.vcount(), *endpoints(graph), numbers, graph.is_directed()):
            report.warn(LOOPS_KEPT)

"""Apply the reading options to edges: direction, loops, repeated pairs and cuts, in that order.

The report counts every record once in `rows`. Whatever drops a record before
`sum_repeated_pairs` and the cuts adds it there itself, and `clean_edges` adds the rest.
"""

import numpy as np

from ..._core.array_graph import ArrayGraph
from ..._core.columns import check_vertex_count
from ..._core.objective import Edges
from ..cuts import Cuts
from ..options import ReadOptions
from ..report import Report
from .diagonal import has_self_similarities
from .direction import apply_direction, drop_mirror_images
from .loops import FINAL_LOOPS, apply_loop_rule
from .records import EdgeRecords
from .repeats import find_repeats, sum_repeated_pairs
from .two_mode import share_of_pairs


def clean_edges(
    edges: EdgeRecords, options: ReadOptions, report: Report, *, simplify: bool = True
) -> EdgeRecords:
    """The edges of the final network.

    With `simplify`, each pair of vertices has at most one edge, and no weight is 0. Without it,
    as for a graph object, parallel edges and zeros stay. The cuts keep the same pairs either way.
    """
    edges = apply_direction_and_loops(edges, options, report)
    report.rows += len(edges.weights)
    if edges.origin == "matrix":  # No pair repeats and no weight is 0, so one pass cuts it.
        return _cut(edges, Cuts(options.min_weight, options.density, options.max_p), report)

    # A p-value belongs to its row, so it cuts before the rows of a pair are summed.
    edges = _cut(edges, Cuts(max_p=options.max_p), report)

    # The other cuts judge a pair by its total weight.
    density = options.density
    if options.two_mode and density is not None:
        density *= share_of_pairs(edges)
    by_weight = Cuts(options.min_weight, density)
    if not simplify:
        return _cut_whole_pairs(edges, by_weight, report)
    edges = _drop_zeros(sum_repeated_pairs(edges, report), report)
    return _cut(edges, by_weight, report)


def apply_direction_and_loops(
    edges: EdgeRecords, options: ReadOptions, report: Report
) -> EdgeRecords:
    """The first half of `clean_edges`, which each of several networks needs before they are added.

    A matrix has been through these rules: `matrix_edges` asks them before it lists any edge, which
    saves copying a large one.
    """
    if edges.origin == "matrix":
        return edges
    edges = apply_direction(edges, options)
    if edges.is_table:
        edges = drop_mirror_images(edges, report)
    return apply_loop_rule(edges, options, report, keep_self_similarities=not edges.is_table)


def to_array_graph(edges: EdgeRecords) -> ArrayGraph:
    """Put clean edges in the form that the search takes, and from which igraph's graph is built."""
    check_vertex_count(edges.n)
    sources, targets = (np.ascontiguousarray(it, np.int32) for it in (edges.sources, edges.targets))
    if not edges.directed and (sources > targets).any():
        sources, targets = np.minimum(sources, targets), np.maximum(sources, targets)
    arrays = Edges(
        edges.n, bool(edges.directed), sources, targets, np.ascontiguousarray(edges.weights, float)
    )
    # Self-similarities that are still here were asked for or warned of, and once is enough.
    is_final = has_self_similarities(*edges.arrays, edges.directed)
    return ArrayGraph(arrays, edges.vertices, {FINAL_LOOPS: True} if is_final else {})


def _drop_zeros(edges: EdgeRecords, report: Report) -> EdgeRecords:
    zeros = int(np.count_nonzero(edges.weights == 0))
    report.zero += zeros
    return edges.take(edges.weights != 0) if zeros else edges


def _cut(edges: EdgeRecords, cuts: Cuts, report: Report) -> EdgeRecords:
    return edges.take(_passing(edges, cuts, report)) if cuts else edges


def _cut_whole_pairs(edges: EdgeRecords, cuts: Cuts, report: Report) -> EdgeRecords:
    """Keep all the parallel edges of each pair whose total weight passes the cuts."""
    if not cuts or (repeats := find_repeats(edges)) is None:
        return _cut(edges, cuts, report)
    return edges.take(repeats.spread(_passing(repeats.totals(edges), cuts, report)))


def _passing(edges: EdgeRecords, cuts: Cuts, report: Report) -> np.ndarray:
    """A mask of the edges that pass the cuts. The others are counted in the report."""
    kept = cuts.kept(
        edges.n, edges.directed, edges.sources, edges.targets, edges.weights, edges.p_values
    )
    report.cut += len(kept) - int(np.count_nonzero(kept))
    return kept

"""Whether a network is directed, and what that does to its edges.

The option `directed` overrules the input. Where it does:

- An undirected edge of a graph or a symmetric matrix becomes two arcs, and a loop one. A row of a
  table states no direction of its own, so it becomes one arc, from its source to its target.
- Arcs become edges, and two opposite ones are then a repeated pair (see repeats.py).
"""

from dataclasses import replace

import numpy as np

from ..._core.messages import Keyword
from ..._core.remarks import advice
from ..options import ReadOptions
from ..report import Report
from .diagonal import full_diagonal
from .records import EdgeRecords, both_ways
from .symmetry import Symmetry, is_mirrored


def apply_direction(edges: EdgeRecords, options: ReadOptions) -> EdgeRecords:
    """Give the edges the direction that the caller asks for. A second call changes nothing."""
    if options.directed is None or options.directed == edges.directed:
        return edges
    # A graph file may mix arcs and edges, so `graph_edges` has taken this step for each edge.
    if options.directed and edges.origin == "graph object":
        edges = both_ways(edges, np.ones(len(edges.weights), bool))
    return replace(edges, directed=bool(options.directed))


def is_matrix_directed(
    symmetry: Symmetry, has_filler_diagonal: bool, options: ReadOptions, report: Report
) -> bool:
    """Decide the direction of a matrix, and say so where its shape leaves room for doubt."""
    if options.directed is not None:
        return options.directed
    if symmetry.is_symmetric:
        return False
    if symmetry.is_triangle and symmetry.diagonal_dominates:
        report.note("the matrix is one triangle of similarities, and was read as undirected")
        return False
    shape = "triangular" if symmetry.is_triangle else "not symmetric"
    cause = f"the matrix is {shape}, so the network is directed"
    # One triangle, or a diagonal like that of similarities, suggests that no direction was meant.
    remark = report.warn if symmetry.is_triangle or has_filler_diagonal else report.note
    remark(advice(cause, Keyword("directed", False), to="add the two directions"))
    return True


def drop_mirror_images(edges: EdgeRecords, report: Report) -> EdgeRecords:
    """Keep one row of each pair, if an undirected table is a melted symmetric matrix.

    Such a table has a row for every cell, so summing its repeated pairs would double each weight.
    """
    if edges.directed:
        return edges
    is_matrix = edges.origin == "correlations" or full_diagonal(*edges.arrays) is not None
    if not is_matrix or not is_mirrored(*edges.arrays):
        return edges
    report.note("every pair is listed in both directions, and was taken once")
    dropped = int(np.count_nonzero(edges.sources > edges.targets))
    report.repeated += dropped
    report.rows += dropped
    return edges.take(edges.sources <= edges.targets)

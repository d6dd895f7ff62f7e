"""Read files, and convert matrices, tables and graphs, to a signed igraph.Graph.

Reading has three stages. For a CSV, `read_graph` (files.py) calls loading.py, which runs them:

1. formats/ unpacks and decodes the bytes, finds that they are delimited text, and splits them into
   a `Table` of rows and cells.
2. detect/ decides whether that table is an edge list or a matrix, where its header is, and which
   columns hold the sources, the targets and the weights. cells/ parses those as numbers or signs.
3. edges/ sums repeated pairs, and deals with loops, direction and cuts. The graph is built from the
   edges that are left.

Every stage is given the user's `ReadOptions` (options.py), and adds its counts and notices to one
`Report` (report.py). `as_graph` (objects.py) has no bytes to read, and joins at the later stages.
correlation/ makes a graph from a table of samples.

The other files:

    network_choice.py   after stage 1, picks one of the networks that a file holds
    extraction.py       runs stage 2, for files and objects alike
    other_readings.py   what a table that is no network could be read as
    p_value_matrix.py   reads a second matrix, of p-values
    cuts.py             min_weight, density and max_p
    limits.py           the limits on the size of the input
    object_content.py   takes the place of stage 1 for a table or an array in memory
    graph_objects.py    takes a graph of igraph or networkx through stages 2 and 3
"""

from .cells.graph_signs import signed_edges
from .correlation import correlation_graph
from .edges.two_mode import KIND
from .files import read_graph, read_layers
from .formats.networks import split_stack
from .formats.registry import FORMATS_HELP
from .limits import check_layer_vertices
from .loading import (
    load_arrays,
    load_correlations,
    load_graph,
    load_layer_arrays,
    load_layers,
    load_samples,
)
from .objects import any_graph, as_graph, graph_and_weights
from .options import OPTIONS
from .report import Report

__all__ = [
    "FORMATS_HELP",
    "KIND",
    "OPTIONS",
    "Report",
    "any_graph",
    "as_graph",
    "check_layer_vertices",
    "correlation_graph",
    "graph_and_weights",
    "load_arrays",
    "load_correlations",
    "load_graph",
    "load_layer_arrays",
    "load_layers",
    "load_samples",
    "read_graph",
    "read_layers",
    "signed_edges",
    "split_stack",
]

"""The middle stage of reading, for files and objects alike: from content to its edges.

`find_edges` is the way in. `detect_layout` and then `_extract_edges` pick the part of detect/ that
fits the kind of content.
The edges of a matrix need no more guesses about cells, and are listed by edges/matrix.py.
"""

from dataclasses import replace

import numpy as np

from .._core.messages import Keyword, Message
from .._core.remarks import advice, listing
from .cells.rules import NoNetworkError
from .detect.attributed import AttributedGraph, graph_edges
from .detect.edge_table import EdgeTable, table_edges
from .detect.frame_shape import read_frame
from .detect.frames import Frame
from .detect.layout import read_table
from .detect.table import Table
from .detect.two_mode import two_mode_matrix_edges
from .edges.matrix import Matrix, chosen_part, matrix_edges
from .edges.plausibility import warn_if_implausible
from .edges.records import EdgeRecords
from .edges.two_mode import from_first_kind
from .formats.networks import Networks
from .formats.registry import Content
from .network_choice import several_networks_error
from .options import LayerArgument, ReadOptions
from .other_readings import other_readings
from .report import Report

# The three ways in which a network can be written down.
Layout = Matrix | EdgeTable | AttributedGraph


def find_edges(
    content: Content, options: ReadOptions, report: Report, *, layer: str | int | None = None
) -> EdgeRecords:
    """List the edges with their signed weights, ready for `clean_edges`, and check them.

    `layer` is the column or edge attribute that labels their layers.
    """
    has_layers, edges = layer is not None, None
    if options.two_mode and isinstance(content, Table | Frame | Matrix):
        edges = two_mode_matrix_edges(content, has_layers, options, report)
    try:
        edges = edges or _extract_edges(
            detect_layout(content, options, report, has_layers=has_layers), layer, options, report
        )
    except NoNetworkError as error:
        raise ValueError(Message(error.args[0], other_readings(content, options))) from None
    report.first_edge = report.first_edge or edges.first()
    warn_if_implausible(edges, options, report)
    return edges


def detect_layout(
    content: Content, options: ReadOptions, report: Report, *, has_layers: bool = False
) -> Layout:
    """Decide whether a table is a matrix or a list of edges. A graph file is a graph already."""
    if isinstance(content, Networks):
        raise several_networks_error(content, options)
    if isinstance(content, Table):
        return read_table(content, has_layers, options, report)
    names_ends = options.source is not None or options.target is not None
    cells = content.cells if isinstance(content, Matrix) else None
    if names_ends and isinstance(cells, np.ndarray) and cells.ndim == 2:
        # The array's rows are edges. Its columns have no labels, so integers are positions from 1.
        content = replace(Frame.of_array(cells), labels=[""] * cells.shape[1])
    elif isinstance(content, Matrix):
        content = chosen_part(content, options, report)
    layout = (
        read_frame(content, has_layers, options, report) if isinstance(content, Frame) else content
    )
    if report.format in ("", "matrix", "edges"):
        report.format = "matrix" if isinstance(layout, Matrix) else "edges"
    return layout


def _extract_edges(
    layout: Layout, layer: str | int | None, options: ReadOptions, report: Report
) -> EdgeRecords:
    if isinstance(layout, Matrix):
        if layer is not None:
            raise ValueError(Message(Keyword("layer"), " needs an edge list, but this is a matrix"))
        return matrix_edges(layout, options, report)
    if isinstance(layout, EdgeTable):
        return table_edges(layout, layer, report)
    options.refuse(f"a {report.format} file", "columns", "drop_columns")
    if options.two_mode:  # No edge is to become two arcs.
        layout = replace(layout, is_arc=np.ones(len(layout.sources), bool))
    edges = graph_edges(layout, layer, options, report)
    edges = from_first_kind(edges) if options.two_mode else edges
    if layer is None:
        _report_summed_layers(layout, options, report)
    return edges


def _report_summed_layers(graph: AttributedGraph, options: ReadOptions, report: Report) -> None:
    """Say that the layers which a graph file declares were read as one network."""
    for name in graph.layerings:
        apart = Message("; to keep them apart, use ", LayerArgument("read_layers", name))
        if name in report.ignored_columns and options.signs is None:
            labels = list(dict.fromkeys(graph.attributes[name]))
            cause = f"the file holds {len(labels)} {name}s ({listing(labels)}), which were summed"
            report.warn(Message(advice(cause, "signs", to="weigh them"), apart))
        else:
            report.note(Message(f"the edges of every {name} were summed", apart))

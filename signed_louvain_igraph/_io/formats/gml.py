"""Read GML through igraph."""

import re

import igraph
import numpy as np

from ..._core.graph_arrays import endpoints
from ..detect.attributed import AttributedGraph, named
from ..options import ReadOptions
from ..report import Report
from .igraph_parser import attributes_of, complete_decimals, parse_with_igraph
from .reader import File


def read_gml(file: File, options: ReadOptions, report: Report) -> AttributedGraph:
    _refuse_second_graph(file.text)
    graph = parse_with_igraph(igraph.Graph.Read_GML, complete_decimals(file.text), report)
    vertices = named(attributes_of(graph.vs), graph.vcount(), report)
    is_arc = np.full(graph.ecount(), graph.is_directed())
    return AttributedGraph(
        vertices, *endpoints(graph), is_arc, attributes_of(graph.es), graph.is_directed()
    )


def _refuse_second_graph(text: str) -> None:
    """Refuse a file of several graphs, of which igraph would read only the first."""
    starts = [graph.start() for graph in re.finditer(r"(?m)^graph\s*\[", text)]
    if len(starts) > 1:
        line = text.count("\n", 0, starts[1]) + 1
        raise ValueError(f"line {line} starts a second graph; save each in a file of its own")

"""The pipeline for files: formats/ -> detect/ -> edges/ -> a graph. Start at `load_arrays`.

Each function returns a report of what reading did, which files.py turns into warnings and notices
and the command prints.
"""

from dataclasses import replace
from typing import Any

import igraph
import numpy as np

from .._core.array_graph import ArrayGraph, built
from .._core.remarks import advice, listing
from . import limits
from .cells.parsing import mapped
from .correlation.graph import correlation_arrays
from .correlation.samples import Measurements
from .detect.attributed import AttributedGraph, name_text
from .detect.samples import Samples, table_samples
from .edges.cleaning import apply_direction_and_loops, clean_edges, to_array_graph
from .edges.layers import on_all_vertices, split_layers, weighted_sum
from .edges.plausibility import warn_if_unsigned
from .edges.records import EdgeRecords
from .extraction import find_edges
from .formats.networks import Networks
from .formats.registry import Content, open_content
from .formats.unpacking import Source, read_bytes
from .formats.workbook import SheetTable
from .network_choice import choose_network
from .options import ReadOptions, check_selector
from .other_readings import as_table
from .p_value_matrix import add_matrix_p_values
from .report import Report


def load_arrays(path: Source, **keywords: Any) -> tuple[ArrayGraph, Report]:
    """Read one network from a file, as arrays. The keywords are those of `read_graph`."""
    options, report = ReadOptions(**keywords), Report()

    # Formats: the bytes become a table, a matrix, a graph, or several of those.
    file = _File(path, options, report)
    content = choose_network(file.content, options.network, options.p_values)

    # Detection: which cells are the vertices, the weights and the p-values.
    if isinstance(content, Networks) and (weights := _network_weights(content, options)):
        edges = _add_networks(file, content, weights, options, report)
    else:
        edges = file.detect_edges(content, options, report)

    # Edges: direction, loops, repeated pairs and cuts.
    edges = clean_edges(edges, options, report)
    warn_if_unsigned([edges], options, report)
    return to_array_graph(edges), report


def load_layer_arrays(
    path: Source, layer: str | int | None = None, *, all_vertices: bool = False, **keywords: Any
) -> tuple[dict[str, ArrayGraph], Report]:
    """Read the layers of a file, as arrays. With `all_vertices` they share one list of names."""
    if layer is not None:
        check_selector("layer", layer)
    options, report = ReadOptions(**keywords), Report()
    file = _File(path, options, report)
    content = choose_network(file.content, options.network, options.p_values, keep_stack=True)

    # The layers are either the file's networks, or the values of a column or an edge attribute.
    if isinstance(content, Networks) and layer in (None, 1, "1"):
        layers = {
            label: file.detect_edges(choose_network(open_member()), options, report)
            for label, open_member in content.members.items()
        }
        layers = on_all_vertices(layers) if all_vertices else layers
    else:
        if layer is None and not (isinstance(content, AttributedGraph) and content.layerings):
            raise ValueError(advice("the file declares no layers", "layer", to="name their column"))
        edges = file.detect_edges(content, options, report, 1 if layer is None else layer)
        assert edges.layers is not None
        layers = split_layers(edges, edges.layers, all_vertices, report)

    layers = {label: clean_edges(edges, options, report) for label, edges in layers.items()}
    warn_if_unsigned(list(layers.values()), options, report)
    return {label: to_array_graph(edges) for label, edges in layers.items()}, report


def load_graph(path: Source, **keywords: Any) -> tuple[igraph.Graph, Report]:
    """Read one network from a file, as an igraph.Graph."""
    graph, report = load_arrays(path, **keywords)
    return built(graph), report


def load_layers(
    path: Source, layer: str | int | None = None, *, all_vertices: bool = False, **keywords: Any
) -> tuple[dict[str, igraph.Graph], Report]:
    """Read the layers of a file, each as an igraph.Graph."""
    graphs, report = load_layer_arrays(path, layer, all_vertices=all_vertices, **keywords)
    if all_vertices:
        limits.check_layer_vertices(sum(graph.vcount() for graph in graphs.values()))
    return {label: built(graph) for label, graph in graphs.items()}, report


def load_samples(path: Source, **keywords: Any) -> Samples:
    """Read a rectangular table to correlate. `source` is the column that names its rows."""
    options, report = ReadOptions(**keywords), Report()
    content = choose_network(
        open_content(read_bytes(path), options, report), options.network, options.p_values
    )
    options.refuse(
        "a table to correlate",
        *("directed", "target", "weight", "keep_diagonal", "format"),
        *("min_weight", "density", "max_p", "two_mode"),
    )
    if isinstance(content, Networks):
        cause = f"the file holds several {content.kind} ({listing(list(content.members))})"
        raise ValueError(advice(cause, "network"))
    if (table := as_table(content)) is None:
        raise ValueError("the file holds a network, and no table to correlate")
    report.format = "matrix"
    return table_samples(table, options, report)


def load_correlations(
    path: Source, vertices: str, method: str, fdr: float | None, **keywords: Any
) -> tuple[ArrayGraph, Report]:
    """Read a table of measurements, and correlate its `vertices`: "rows" or "columns"."""
    cuts = keywords.pop("min_weight", None), keywords.pop("density", None)
    values, row_names, column_names, report = load_samples(path, **keywords)
    table = Measurements(values, row_names, column_names, "rows")
    table = table if vertices == "rows" else table.turned()
    keeps_columns = keywords.get("columns") is not None
    return correlation_arrays(table, method, *cuts, fdr, keeps_columns, report), report


class _File:
    """An opened file. It is kept whole, since its p-values may lie beside the chosen network."""

    def __init__(self, path: Source, options: ReadOptions, report: Report) -> None:
        data = read_bytes(path)
        self.content = open_content(data, options, report)
        self._workbook = data if isinstance(self.content, SheetTable) else None

    def detect_edges(
        self, network: Content, options: ReadOptions, report: Report, layer: str | int | None = None
    ) -> EdgeRecords:
        """Find the edges of one of the file's networks, and give its vertices text for names."""
        edges = find_edges(network, options, report, layer=layer)
        edges = add_matrix_p_values(edges, options, self._open_part)
        names = list(map(name_text, edges.names))
        return replace(edges, vertices={**edges.vertices, "name": names})

    def _open_part(self, name: str) -> Content | None:
        """Open another variable, packed file or sheet."""
        if isinstance(self.content, Networks) and name in self.content.members:
            return self.content.members[name]()
        if self._workbook:
            return open_content(self._workbook, ReadOptions(sheet=name), Report())
        return None


def _network_weights(networks: Networks, options: ReadOptions) -> dict[str, float]:
    """The weight that `signs` gives each network; nothing unless all its keys name networks."""
    if options.signs is None:
        return {}
    every = zip(networks.members, mapped(networks.members, options.signs), strict=True)
    # A number is a position or a code, and never the name of a network.
    weights = {name: it for name, it in every if not np.isnan(it) and not name.isdecimal()}
    return weights if len(weights) >= len(options.signs) else {}


def _add_networks(
    file: _File, networks: Networks, weights: dict[str, float], options: ReadOptions, report: Report
) -> EdgeRecords:
    """The edges of the networks that `weights` names, each multiplied by its weight."""
    options.refuse("a sum of networks", "max_p")
    options = replace(options, signs=None)  # It has named networks, and maps none of their cells.
    terms = {}
    for name in weights:
        edges = file.detect_edges(choose_network(networks.members[name]()), options, report)
        terms[name] = apply_direction_and_loops(edges, options, report)
    return weighted_sum(terms, weights)

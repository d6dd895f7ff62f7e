"""Reads the input file into the graphs to partition."""

import argparse
import sys
from dataclasses import dataclass
from typing import Any

from .._core.array_graph import ArrayGraph
from .._io import OPTIONS, Report, load_arrays, load_correlations, load_layer_arrays
from .messages import with_flags


@dataclass(frozen=True)
class Network:
    """The input, and the report on how it was read."""

    #: The layers or the times, by label. A plain network is one graph with an empty label.
    graphs: dict[str, ArrayGraph]
    report: Report
    is_multiplex: bool
    is_temporal: bool
    is_two_mode: bool

    @property
    def is_directed(self) -> bool:
        return next(iter(self.graphs.values())).is_directed()

    @property
    def split_by(self) -> str | None:
        """What each graph stands for: "time" or "layer". None for a plain network."""
        return "time" if self.is_temporal else "layer" if self.is_multiplex else None


def read_network(arguments: argparse.Namespace) -> Network:
    """Read FILE as the flags say. A refusal is a ValueError that names the file."""
    is_multiplex, is_temporal = arguments.layer is not None, arguments.time is not None
    options = {option.keyword: getattr(arguments, option.keyword) for option in OPTIONS}
    name = "standard input" if arguments.file == "-" else arguments.file
    try:
        file = _standard_input() if arguments.file == "-" else arguments.file
        if is_multiplex or is_temporal:
            column = arguments.layer if is_multiplex else arguments.time
            graphs, report = load_layer_arrays(file, column, all_vertices=is_multiplex, **options)
        elif arguments.correlate:
            how = arguments.correlate, arguments.correlation, arguments.fdr
            graph, report = load_correlations(file, *how, **options)
            graphs = {"": graph}
        else:
            graph, report = load_arrays(file, **options)
            graphs = {"": graph}
    except OSError as error:
        raise ValueError(f"cannot read {name}: {error.strerror or error}") from error
    except ValueError as error:
        cause = with_flags(error, layer="--time" if is_temporal else "--layer")
        error.args = (f"{name}: {cause}",)  # A new error would hide whether this one is a bug.
        raise
    if not any(graph.vcount() for graph in graphs.values()):
        raise ValueError(f"{name}: the network has no vertices")
    return Network(graphs, report, is_multiplex, is_temporal, bool(arguments.two_mode))


def _standard_input() -> Any:
    if sys.stdin is None:
        raise OSError("it is closed")
    return sys.stdin.buffer

"""The pipeline for objects: a matrix, a table or a graph in memory becomes a signed graph."""

from collections.abc import Mapping
from typing import Any

import igraph

from .._core.array_graph import AnyGraph, ArrayGraph, built
from .._core.types import Weights
from .cells.column_choice import Columns
from .cells.graph_signs import on_behalf_of_as_graph
from .detect.frames import Frame
from .edges.cleaning import clean_edges, to_array_graph
from .extraction import find_edges
from .formats.libraries import is_instance
from .graph_objects import clean_graph, from_networkx, warn_of_loops
from .object_content import open_object
from .options import ReadOptions, suggests_keywords
from .p_value_matrix import add_matrix_p_values
from .report import Report


@suggests_keywords
def as_graph(
    data: Any,
    *,
    directed: bool | None = None,
    source: str | int | None = None,
    target: str | int | None = None,
    weight: str | int | None = None,
    signs: Mapping[Any, float] | None = None,
    drop_missing: bool = False,
    keep_diagonal: bool | None = None,
    min_weight: float | None = None,
    density: float | None = None,
    max_p: float | None = None,
    p_values: object = None,
    columns: Columns | None = None,
    drop_columns: Columns | None = None,
    missing_values: object = None,
    two_mode: bool = False,
) -> igraph.Graph:
    """Turn a matrix, a table or a graph into an igraph.Graph with its signs in ``es["weight"]``.

    Parameters
    ----------
    data
        A square matrix (NumPy, SciPy or nested lists); an edge table or a labelled matrix of
        pandas, polars or Arrow; a list of ``(a, b, sign)``; or a networkx or igraph graph.
    directed
        Whether edges have a direction. By default a matrix has none if it is symmetric up to
        rounding, and an edge table has none.
    source, target, weight
        Columns of an edge table, by label or by position from 1. `weight` also names an edge
        attribute of a graph, and ``"none"`` weighs every edge +1.
    signs
        The weight of each word or code, such as ``{1: 1, 2: -1}``. Any other value is then missing.
    drop_missing
        Drop edges and cells that are NaN or lack a name, instead of failing.
    keep_diagonal
        Whether to keep loops. By default a matrix or a table loses a diagonal of self-similarities.
    min_weight, density
        Keep the edges of at least this absolute weight, or the strongest ones up to this share of
        all pairs.
    max_p, p_values
        Keep the edges whose p-value is at most `max_p`. `p_values` is a column, an edge attribute
        or a second matrix.
    columns, drop_columns
        The columns of a table or a matrix to use, and those to leave out: labels, positions from 1
        and ranges, as in ``["M", "SD"]`` or ``"2,5-9,12-"``. A matrix loses their rows too.
    missing_values
        Codes that stand for a missing weight, such as ``[-99]``.
    two_mode
        The sources and the targets, or the rows and the columns, are two kinds of vertices, even
        where their ids agree. Every edge runs from the first kind to the second, so modularity has
        the bipartite null model, and ``vs["type"]`` is true for the second kind.

    Returns
    -------
    igraph.Graph
        Labels become ``vs["name"]``. An igraph.Graph is never changed: it is returned as it is if
        no option is given and ``weight`` or ``sign`` holds its weights, and otherwise copied.

    Examples
    --------
    >>> as_graph([("Ann", "Bob", "ally"), ("Bob", "Cy", "rival")]).es["weight"]
    [1.0, -1.0]
    """
    keywords: dict[str, Any] = dict(locals())
    # None marks an option that was not given, and False is the default of these.
    keywords |= {"drop_missing": drop_missing or None, "two_mode": two_mode or None}
    return built(any_graph(keywords.pop("data"), **keywords))


def any_graph(data: Any, **keywords: Any) -> AnyGraph:
    """Read an object as `as_graph` does, but leave a matrix or a table in arrays."""
    if isinstance(data, ArrayGraph):
        return data
    graph = _read_object(data, ReadOptions(**keywords), report := Report())
    report.issue()
    return graph


def graph_and_weights(data: Any, weights: Weights) -> tuple[AnyGraph, Weights]:
    """Read the first argument of an entry point, and return it with the `weights` to use on it.

    An igraph.Graph is used as it is. For any other object, `weights` may name a column, and the
    weights that are read are used by every partition type, leidenalg's own too. A matrix or a
    table stays in arrays.
    """
    if isinstance(data, ArrayGraph):
        return data, weights
    report = Report()
    with on_behalf_of_as_graph(report):
        if isinstance(data, igraph.Graph):
            warn_of_loops(data, weights, report)
            return data, weights
        if is_instance(data, "networkx", "Graph"):
            if not (weights is None or isinstance(weights, str)):
                return from_networkx(data, ReadOptions(), report), weights
            names = [name for _, _, record in data.edges(data=True) for name in record]
        else:
            data = open_object(data, ReadOptions(), report)
            names = data.names if isinstance(data, Frame) else []
        column = _weight_column(weights, names)
        graph = _read_object(data, ReadOptions(weight=column), report)
    return graph, "weight" if weights is None or column else weights


def _weight_column(weights: Weights, names: list[Any]) -> str | None:
    """The column or edge attribute, of those with these names, that `weights` asks for."""
    if not isinstance(weights, str) or not any(names):
        return None
    # The result has "weight" in any case, so that name alone need not be a column.
    return None if weights == "weight" and weights not in names else weights


def _read_object(data: Any, options: ReadOptions, report: Report) -> AnyGraph:
    """Take an object through the stages that `load_arrays` takes a file through."""
    if is_instance(data, "networkx", "Graph"):
        return clean_graph(from_networkx(data, options, report), options, report, in_place=True)
    if isinstance(data, igraph.Graph):
        return clean_graph(data, options, report, in_place=False)
    edges = find_edges(open_object(data, options, report), options, report)
    edges = clean_edges(add_matrix_p_values(edges, options), options, report)
    return to_array_graph(edges)

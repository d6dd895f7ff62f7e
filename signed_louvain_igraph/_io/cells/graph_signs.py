"""The sign rule, applied to the edge attributes of an igraph.Graph."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import igraph as ig
import numpy as np

from ..._core.columns import check_graph, edge_weights
from ..._core.graph_arrays import endpoints
from ..._core.messages import Keyword, Message, spelled
from ..._core.objective import Edges
from ..._core.remarks import Argument, Remarks, advice, shown
from ..._core.types import Floats, Weights
from ..report import Report
from .fields import SAMPLE_ROWS, Fields
from .parsing import WeightOptions, column_of
from .sign_rule import Choice, choose_weights
from .vocabulary import rank_of

# A graph attribute: the user has chosen ``es["weight"]``, so no signs are sought beside it.
FINAL_WEIGHTS = "weights_are_final"


def signed_edges(graph: ig.Graph, weights: Weights) -> Edges:
    """The graph's edges. Without `weights`, the sign rule finds those among its attributes."""
    check_graph(graph)
    return Edges(graph.vcount(), graph.is_directed(), *endpoints(graph), _weights(graph, weights))


def _weights(graph: ig.Graph, weights: Weights) -> Floats:
    # Every search of an igraph.Graph comes here, so plain cases return before any rule is asked:
    # weights that are given outright, and numbers that no other attribute could overrule.
    attributes = graph.edge_attributes()
    name = "weight" if weights is None else weights
    if not isinstance(name, str):
        return edge_weights(graph, name)
    if weights is not None and name not in attributes:
        return edge_weights(graph, name)  # This raises the error for an unknown attribute.
    if name in attributes and not is_text(graph, name):
        numbers = edge_weights(graph, name)
        is_final = weights is not None or FINAL_WEIGHTS in graph.attributes()
        if is_final or len(attributes) == 1 or (numbers < 0).any():
            return numbers

    with on_behalf_of_as_graph(report := Report()):
        options = WeightOptions(None if weights is None else name, decimal=".")
        choice = choose_attributes(graph, options, report)
        if (gaps := ~np.isfinite(choice.weights)).any():
            raise missing_error(choice.describe(int(gaps.argmax())), int(gaps.sum()))
    return edge_weights(graph, choice.weights)


def is_text(graph: ig.Graph, name: str) -> bool:
    """Whether an edge attribute holds nothing but text and None."""
    values = (edge[name] for edge in graph.es)
    return all(value is None or isinstance(value, str) for value in values)


def choose_attributes(graph: ig.Graph, options: WeightOptions, report: Report) -> Choice:
    """Find the edge attributes that hold the weights, and read them."""
    fields = attribute_fields(graph)
    if options.weight is None and FINAL_WEIGHTS in graph.attributes() and "weight" in fields.names:
        options = options._replace(weight="weight")
    ranks = dict(enumerate(map(rank_of, fields.names)))
    return choose_weights(fields, ranks, graph.ecount(), options, report, is_object=True)


def attribute_fields(graph: ig.Graph) -> Fields:
    """The edge attributes as fields, so that they are judged as the columns of a table are."""

    def place(edge: int) -> str:
        ends = graph.es[edge].tuple
        names = graph.vs[ends]["name"] if "name" in graph.vertex_attributes() else ends
        return f"edge {edge} ({shown(names[0])}, {shown(names[1])})"

    names = graph.edge_attributes()
    first = graph.es[: min(SAMPLE_ROWS, graph.ecount())]
    return Fields(
        names,
        [first[name] for name in names],
        lambda indices: [column_of(graph.es[names[index]]) for index in indices],
        place,
    )


def missing_error(first: str, count: int) -> ValueError:
    """The error for `count` edges that lack something. `first` describes the first of them."""
    cause = Message(first, f" ({count:,} missing in all)")
    return ValueError(advice(cause, Keyword("drop_missing", True), to="leave them out"))


@contextmanager
def on_behalf_of_as_graph(remarks: Remarks) -> Iterator[None]:
    """Reword the errors of a block, and then issue its remarks, for a call such as find_partition.

    Such a call has `weights`, but none of the reading options, so advice to pass one of those
    becomes advice to pass it to as_graph.
    """
    try:
        yield
    except ValueError as error:
        error.args = tuple(map(_point_to_as_graph, error.args))
        raise
    remarks.issue(_point_to_as_graph)


def _point_to_as_graph(message: Any) -> Any:
    def spell(keyword: Keyword) -> str:
        if keyword.name == "weight":
            return str(keyword._replace(name="weights"))
        return f"as_graph(data, {keyword})" if type(keyword) is Argument else str(keyword)

    return spelled(message, spell) if isinstance(message, Message) else message

"""Small tools for the tests of reading."""

import io

import openpyxl

from signed_louvain_igraph._core.by_name import names_of
from signed_louvain_igraph._core.messages import spelled
from signed_louvain_igraph._io import load_correlations, load_graph


def stream(text):
    return io.BytesIO(text.encode())


def save_workbook(file):
    book = openpyxl.Workbook()
    book.active.append(["a", "b", -1.5])
    book.save(file)


def read(text, **options):
    """The graph and the report of a file that holds this text."""
    return load_graph(stream(text), **options)


def correlate(text, vertices="columns", method="pearson", **options):
    """The correlation of each pair of names, and the report."""
    graph, report = load_correlations(stream(text), vertices, method, None, **options)
    names, (_, _, sources, targets, weights) = graph.vs["name"], graph.edges
    rows = zip(sources, targets, weights, strict=True)
    return {(names[a], names[b]): weight for a, b, weight in rows}, report


def edges_of(graph):
    """The weight of each edge, by the names of its ends joined with a dash."""
    names = names_of(graph)
    return {f"{names[edge.source]}-{names[edge.target]}": edge["weight"] for edge in graph.es}


def advised(message):
    """The options that a message or an error gives a value, as keywords."""
    named = []
    spelled(message, lambda keyword: str(named.append(keyword)))
    return {name: value for name, value in named if value is not ...}

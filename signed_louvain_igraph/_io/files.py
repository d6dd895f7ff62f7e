"""`read_graph` and `read_layers`: their typed keywords and their documentation.

loading.py does the work. The keywords are the fields of `ReadOptions`, in options.py.
"""

from collections.abc import Mapping
from typing import Any

import igraph

from .cells.column_choice import Columns
from .formats.unpacking import Source
from .loading import load_graph, load_layers
from .options import suggests_keywords


@suggests_keywords
def read_graph(
    path: Source,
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
    format: str | None = None,
    encoding: str | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    comment: str | None = None,
    header: bool | None = None,
    skip_lines: int | None = None,
    sheet: str | int | None = None,
    network: str | int | None = None,
) -> igraph.Graph:
    """Read a signed network from a file.

    The file may be an edge list or a square matrix (text, .xlsx, Parquet, .npy, .npz, .mat,
    Matrix Market, UCINET DL), GraphML, GML, GEXF, node-link JSON or Pajek, and may be compressed or
    in an archive. Its content decides, and answers every option left at None. Repeated pairs are
    summed. Where the file is ambiguous, a ValueError names the option to pass. What was read, and
    why, is logged at the level INFO.

    Parameters
    ----------
    path
        A path, or a stream that is open for reading bytes.
    directed
        Whether edges have a direction. An edge list has none unless the file says so.
    source, target, weight
        Columns, by name or by position from 1. `weight` also names an edge attribute, and
        ``"none"`` weighs every edge +1.
    signs
        The weight of each word, code or relation, such as ``{"1": 1, "2": -1}``. Any other value
        is then missing.
    drop_missing
        Drop edges that lack a weight or a name, instead of failing.
    keep_diagonal
        Whether to keep loops. By default only a diagonal of self-similarities is dropped.
    min_weight, density
        Keep the edges of at least this absolute weight, or the strongest ones up to this share of
        all pairs.
    max_p, p_values
        Keep the edges whose p-value is at most `max_p`. `p_values` is a column, or a second
        matrix: an array, a table, a path, or another variable or sheet of the same file.
    columns, drop_columns
        The columns of a table or a matrix to use, and those to leave out: names, positions from 1
        and ranges, as in ``["M", "SD"]`` or ``"2,5-9,12-"``. A matrix loses their rows too.
    missing_values
        Codes that stand for a missing weight, such as ``[-99]``.
    two_mode
        The sources and the targets, or the rows and the columns, are two kinds of vertices, even
        where their ids agree. Every edge runs from the first kind to the second, so modularity has
        the bipartite null model, and ``vs["type"]`` is true for the second kind.
    format
        For text: ``"edges"``, ``"matrix"``, ``"graphml"``, ``"gml"``, ``"pajek"``, ``"gexf"``,
        ``"json"``, ``"dl"`` or ``"mtx"``.
    encoding, delimiter, decimal
        The text encoding; one character, ``"tab"`` or ``"space"``; and ``"."`` or ``","``.
    comment
        The characters that start a comment line, ``"#%"`` by default, or ``"none"``.
    header, skip_lines
        Whether the first row names the columns, and how many lines to skip above it.
    sheet, network
        A sheet of a workbook; one of several variables, networks, stacked matrices or packed
        files. Each by name or by position from 1.

    Returns
    -------
    igraph.Graph
        With text in ``vs["name"]`` and the signed weights in ``es["weight"]``.

    Examples
    --------
    >>> import io
    >>> read_graph(io.BytesIO(b"Ann,Bob,friend\\nBob,Cy,enemy")).es["weight"]
    [1.0, -1.0]
    """
    graph, report = load_graph(**locals())
    report.issue()
    return graph


@suggests_keywords
def read_layers(
    path: Source,
    layer: str | int | None = None,
    *,
    all_vertices: bool = False,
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
    format: str | None = None,
    encoding: str | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    comment: str | None = None,
    header: bool | None = None,
    skip_lines: int | None = None,
    sheet: str | int | None = None,
    network: str | int | None = None,
) -> dict[str, igraph.Graph]:
    """Read the layers or the times of a network from a file.

    Parameters
    ----------
    path
        As for `read_graph`.
    layer
        The column or edge attribute that labels the layers, by name or by position from 1. A
        stack of matrices, a file of several networks, Pajek's times or relations and GEXF's times
        need none.
    all_vertices
        Give every graph all the vertices in one order, as a multiplex needs. Otherwise each has
        those that occur in its layer.
    directed, source, target, weight, signs, drop_missing, keep_diagonal
        As for `read_graph`.
    min_weight, density, max_p, p_values
        As for `read_graph`, in each layer.
    columns, drop_columns, missing_values, two_mode
        As for `read_graph`.
    format, encoding, delimiter, decimal, comment, header, skip_lines, sheet, network
        As for `read_graph`.

    Returns
    -------
    dict
        An igraph.Graph for each label. Labels are text, as typed. Numbers, dates, windows such as
        ``46-49`` and series such as ``t1, t2, t10`` are put in order; other labels keep the order
        of the file.

    Examples
    --------
    >>> import io
    >>> list(read_layers(io.BytesIO(b"year,from,to,sign\\n2002,a,b,1\\n2001,a,b,-1"), "year"))
    ['2001', '2002']
    """
    graphs, report = load_layers(**locals())
    report.issue()
    return graphs

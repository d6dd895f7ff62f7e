"""Build a network of correlations, cutting the edges as they are computed."""

import dataclasses
from collections.abc import Iterable, Sequence
from typing import Any, Literal

import igraph as ig
import numpy as np

from ..._core.array_graph import ArrayGraph, built
from ..._core.checks import choice, positive_number
from ..._core.messages import Keyword, Message
from ..._core.objective import Edges
from ..._core.remarks import listing
from ..cells.column_choice import Columns
from ..cuts import Cuts, strongest
from ..edges.records import EdgeRecords
from ..options import ReadOptions
from ..report import Correlated, Report
from .blocks import CELLS_AT_ONCE, Block, Correlations
from .fdr import TTest, largest_discovery
from .plausibility import warn_if_implausible
from .samples import LEAST_SAMPLES, Measurements, check_measurements, read_samples
from .spearman import SpearmanTest
from .totals import without_totals

# An igraph.Graph with so many weights takes about 10 GB to build.
MAX_EDGES = 100_000_000
# `fdr` goes over the matrix three times. One of up to so many blocks is held, and computed once.
_BLOCKS_HELD = 4


def correlation_graph(
    samples: Any,
    method: Literal["pearson", "spearman"] = "pearson",
    min_weight: float | None = None,
    density: float | None = None,
    fdr: float | None = None,
    *,
    names: Iterable[Any] | None = None,
    columns: Columns | None = None,
    drop_columns: Columns | None = None,
    missing_values: Any = None,
) -> ig.Graph:
    """A signed network with a vertex for each variable, and their correlations as weights.

    It works in blocks, so with a cut the full matrix is never held. An edge must pass every cut.

    Parameters
    ----------
    samples
        A row for each sample and a column for each variable: an array, a dict of columns, or a
        pandas, polars or Arrow table. A pair is correlated over the samples that both have. A
        constant variable stays as an isolated vertex, with a warning.
    method
        "pearson", or "spearman" for the correlation of ranks.
    min_weight
        Keep correlations of at least this absolute value.
    density
        Keep at most this share of all pairs, the strongest by absolute value.
    fdr
        Keep the correlations that a two-sided test finds at this false discovery rate: the t-test,
        or for "spearman" a permutation test where few samples or many ties make the t-test wrong.
        Both assume independent samples, and need SciPy.
    names
        A name for each variable. By default those of the table's columns.
    columns, drop_columns
        The columns to use, and those to leave out: names, positions from 1 and ranges, as in
        ``["id", "age"]`` or ``"2,5-9,12-"``. A row or a column of totals is left out unasked.
    missing_values
        Codes that stand for a missing value, such as ``[-99]``.

    Returns
    -------
    igraph.Graph
        Undirected and without loops, with ``es["weight"]``, and ``vs["name"]`` if there are names.

    References
    ----------
    Benjamini and Hochberg (1995), "Controlling the false discovery rate: a practical and powerful
    approach to multiple testing".

    Examples
    --------
    >>> samples = {"a": [1, 2, 3], "b": [3, 2, 1], "c": [1, 3, 2]}
    >>> graph = correlation_graph(samples, min_weight=0.6)
    >>> graph.vs["name"], graph.get_edgelist(), graph.es["weight"]
    (['a', 'b', 'c'], [(0, 1)], [-1.0])
    """
    options = ReadOptions(columns=columns, drop_columns=drop_columns, missing_values=missing_values)
    table = read_samples(samples, names, options, report := Report(format="matrix"))
    graph = correlation_arrays(table, method, min_weight, density, fdr, columns is not None, report)
    report.issue()
    return built(graph)


def correlation_arrays(
    table: Measurements,
    method: str,
    min_weight: float | None,
    density: float | None,
    fdr: float | None,
    keeps_columns: bool,
    report: Report,
) -> ArrayGraph:
    """Compute the network of `correlation_graph`, and leave it in arrays.

    `keeps_columns` says that the user has chosen the columns, so that none is taken for totals.
    """
    by_rank = choice("method", method, ("pearson", "spearman")) == "spearman"
    cuts = Cuts(min_weight, density)
    if (cuts.min_weight or 0) > 1:
        raise ValueError(Message(Keyword("min_weight", min_weight), " is above any correlation"))
    rate = None if fdr is None else positive_number("fdr", fdr, 1)
    table = _prepared(table, by_rank, keeps_columns, report)
    values, names = np.ascontiguousarray(table.values), table.variables
    n, test = len(values), None
    if not cuts.min_weight and rate is None:
        _check_size(cuts.most_edges(n, False))

    # Correlate the variables that vary. A false discovery rate becomes a cut by p-value.
    varying = np.flatnonzero(_varies(values, range(n) if names is None else names, report))
    blocks: Iterable[Block] = Correlations(values[varying], by_rank)
    if rate is not None:
        test = SpearmanTest(values[varying]) if by_rank else TTest(values.shape[1])
        blocks = list(blocks) if n * n <= _BLOCKS_HELD * CELLS_AT_ONCE else blocks
        cuts = dataclasses.replace(cuts, max_p=largest_discovery(blocks, n, test, rate))
    edges = _kept_edges(blocks, n, cuts, test, report)

    # Number the vertices among all the variables again.
    source, target = (varying[ends].astype(np.int32) for ends in (edges.source, edges.target))
    vertices = {} if names is None else {"name": names}
    report.first_edge = EdgeRecords(n, source, target, edges.weight, False, vertices).first()
    return ArrayGraph(edges._replace(source=source, target=target), vertices, {})


def _prepared(
    table: Measurements, by_rank: bool, keeps_columns: bool, report: Report
) -> Measurements:
    """Check the table and leave out its totals. The report is told what remains, and any doubts."""
    check_measurements(table)
    check_measurements(table := without_totals(table, keeps_columns, report))
    warn_if_implausible(table, by_rank, report)
    variables, samples = (
        names or list(range(count))
        for names, count in zip((table.variables, table.samples), table.values.shape, strict=True)
    )
    rows, columns = (variables, samples) if table.vertices == "rows" else (samples, variables)
    report.correlated = Correlated(table.vertices, rows, columns)
    return table


def _varies(values: np.ndarray, names: Sequence[Any], report: Report) -> np.ndarray:
    """A mask of the variables that can be correlated, with a warning that names the others."""
    varies = np.fmin.reduce(values, axis=1) < np.fmax.reduce(values, axis=1)
    varies &= np.count_nonzero(~np.isnan(values), axis=1) >= LEAST_SAMPLES
    if len(isolated := np.flatnonzero(~varies)):
        listed = listing([names[v] for v in isolated.tolist()])
        report.warn(
            f"a variable that is constant, or has under {LEAST_SAMPLES} values, stays as an "
            f"isolated vertex: {listed} ({len(isolated):,} in all)"
        )
    return varies


def _kept_edges(
    blocks: Iterable[Block], n: int, cuts: Cuts, test: TTest | None, report: Report
) -> Edges:
    """Collect the correlations that pass the cuts, holding few more than will be kept."""
    # `floor` is the least |r| that can still be kept. A correlation of 0 is no edge.
    most, floor = cuts.most_edges(n, False), max(cuts.min_weight or 0, np.finfo(float).tiny)
    parts = [Edges(n, False, np.empty(0, np.int32), np.empty(0, np.int32), np.empty(0))]
    undefined = 0
    for first, r, shared in blocks:
        # The cells on and below the diagonal are NaN too, and are no pairs.
        undefined += int(np.count_nonzero(np.isnan(r))) - len(r) * (len(r) + 1) // 2
        least: Any = floor
        if test is not None and cuts.max_p is not None:
            least = np.maximum(floor, test.least_r(cuts.max_p, shared))
        i, j = np.nonzero(np.abs(r) >= least)
        part = Edges(n, False, (first + i).astype(np.int32), (first + j).astype(np.int32), r[i, j])
        if test is not None:
            part = part.selected(cuts.kept(*part, test.p_values(Block(first, r, shared), i, j)))
        parts.append(part)

        # With twice the edges that `density` allows, drop the weaker ones and raise the floor.
        held = sum(len(part.weight) for part in parts)
        _check_size(min(held, most))
        if held > 2 * most:
            parts = [_strongest_of(parts, most)]
            floor = float(np.abs(parts[0].weight).min(initial=1))
    if undefined:
        report.warn(
            f"a pair of variables has no edge if they share under {LEAST_SAMPLES} samples, or one "
            f"is constant on those ({undefined:,} in all)"
        )
    return _strongest_of(parts, most)


def _strongest_of(parts: list[Edges], count: int) -> Edges:
    """Join lists of edges, and keep the `count` of the largest absolute weight."""
    edges = parts[0]._replace(
        source=np.concatenate([part.source for part in parts]),
        target=np.concatenate([part.target for part in parts]),
        weight=np.concatenate([part.weight for part in parts]),
    )
    return edges.selected(strongest(np.abs(edges.weight), count))


def _check_size(count: int) -> None:
    if count > MAX_EDGES:
        raise ValueError(
            Message(
                f"the network would have over {MAX_EDGES:,} edges; keep fewer with ",
                *(Keyword("min_weight"), ", ", Keyword("density"), " or ", Keyword("fdr")),
            )
        )

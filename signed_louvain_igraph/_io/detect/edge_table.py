"""From a table with a row for each edge to arrays of edges."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from ..._core.messages import Message
from ..._core.remarks import listing
from ..cells.fields import Fields
from ..cells.parsing import Column, holds_weights
from ..cells.sign_rule import choose_weights
from ..cells.vocabulary import FAILED_FORMULAS, is_correlation_name
from ..edges.loops import row_needs_weight
from ..edges.p_values import p_value_field, read_p_values
from ..edges.records import EdgeRecords, accept_missing, refuse_infinite
from ..options import ReadOptions
from ..report import Report
from .counts import Counts, apply_counts
from .direction import stated_direction
from .end_columns import Roles, assign_roles
from .interactions import with_split_pairs
from .layer_column import find_layers
from .vertex_numbers import number_two_kinds, number_vertices

# The cells that name no vertex and no layer.
_NO_NAMES = {"", *FAILED_FORMULAS}


class EdgeTable(NamedTuple):
    """A table that was found to have a row for each edge, before its columns have roles."""

    fields: Fields
    options: ReadOptions  # any positions of columns in them are positions in `fields`
    left_out: frozenset[int] = frozenset()  # by `columns` and `drop_columns`
    directed: bool = False  # a comment says so
    counts: Counts | None = None  # what a first line declares
    lone_vertices: Callable[[], list[str]] = list  # reads the names that stand in no edge


def table_edges(table: EdgeTable, layer: str | int | None, report: Report) -> EdgeRecords:
    """Read one edge from each complete row. Loops, repeated pairs and cuts are left to edges/."""
    options = table.options
    fields = with_split_pairs(table.fields, table.left_out, options)

    # Find what each column is for, and read those that matter.
    roles = assign_roles(fields, table.left_out, layer, options, report)
    labels = _read_labels(fields, roles)
    layer_column = find_layers(fields, roles, options, report)
    count = len(labels["source"].codes)
    used, weights, describe = choose_weights(
        fields, roles.ranks, count, options.weight_options, report
    )
    report.ends = [fields.title(roles.source), fields.title(roles.target)]
    unused = [index for index in sorted({*roles.ranks, *roles.left_out}) if index not in used]
    report.ignored_columns = list(map(fields.title, unused))

    # Number the vertices.
    blanks = {role: _blank_rows(column) for role, column in labels.items()}
    unnamed = np.logical_or.reduce(list(blanks.values()))
    ends = [labels["source"], labels["target"]]
    if unnamed.any():  # The other end of such a row may be a footnote, and so is no vertex.
        ends = [_with_blanks(column, blanks["source"] | blanks["target"]) for column in ends]
    if options.two_mode:
        kinds = fields.names[roles.source] or "source", fields.names[roles.target] or "target"
        vertices, sources, targets = number_two_kinds(ends[0], ends[1], kinds, report)
    else:
        names, sources, targets = number_vertices(ends[0], ends[1], report)
        vertices = {"name": _with_lone_vertices(names, table.lone_vertices())}
    n = len(vertices["name"])

    # Find the rows that lack a name or a weight.
    def cause(row: int) -> str:
        role = next((role for role in blanks if blanks[role][row]), None)
        return f"{fields.place(row)} has no {role}" if role else describe(row)

    needs_weight = row_needs_weight((sources == targets) & ~unnamed, n, options)
    refuse_infinite(np.isinf(weights) & needs_weight, cause)
    missing = unnamed | (np.isnan(weights) & needs_weight)
    _check_missing(missing, cause, options, report)

    are_correlations = any(is_correlation_name(fields.names[index]) for index in used)
    edges = EdgeRecords(
        n,
        sources,
        targets,
        weights,
        stated_direction(fields, table.directed, options, report),
        vertices,
        "correlations" if are_correlations else "table",
        None if layer_column is None else fields.column(layer_column),
        read_p_values(fields, p_value_field(fields, options), options),
    )
    edges = _without_rows(edges, missing, report)
    if table.counts and not options.two_mode:
        return apply_counts(edges, table.counts, count, report)
    return edges


def _with_lone_vertices(names: list[Any], lone: list[str]) -> list[Any]:
    return list(dict.fromkeys([*names, *lone])) if lone else names


def _read_labels(fields: Fields, roles: Roles) -> dict[str, Column]:
    """Read the columns of sources, targets and any layers, and return them by role.

    The likeliest column of weights is read in the same pass over the file, for later.
    """
    indices = {"source": roles.source, "target": roles.target}
    if roles.layer is not None:
        indices["layer"] = roles.layer
    numeric = [index for index in roles.ranks if holds_weights(fields.samples[index])]
    fields.columns([*indices.values(), *sorted(numeric, key=roles.ranks.__getitem__)[:1]])
    return {role: fields.column(index) for role, index in indices.items()}


def _blank_rows(column: Column) -> np.ndarray:
    """Mark the rows in which the column names nothing."""
    if _NO_NAMES.isdisjoint(column.values):
        return np.zeros(len(column.codes), dtype=bool)
    return np.array([value in _NO_NAMES for value in column.values])[column.codes]


def _with_blanks(column: Column, rows: np.ndarray) -> Column:
    """The column with the marked rows made blank, and without the values that only they had."""
    used, codes = np.unique(np.where(rows, -1, column.codes), return_inverse=True)
    return Column(["" if code < 0 else column.values[code] for code in used.tolist()], codes)


def _check_missing(
    missing: np.ndarray, cause: Callable[[int], str], options: ReadOptions, report: Report
) -> None:
    """Fail on incomplete rows unless they may be dropped. If all are, do not advise that."""
    if len(missing) > 1 and missing.all() and not options.drop_missing:
        raise ValueError(Message(cause(0), ", and no row is complete"))
    accept_missing(missing, cause, options, report)


def _without_rows(edges: EdgeRecords, dropped: np.ndarray, report: Report) -> EdgeRecords:
    """Drop the marked rows, and tell of the vertices that this leaves without an edge."""
    if not dropped.any():
        return edges
    edges, names = edges.take(~dropped), edges.vertices["name"]
    if lone := np.setdiff1d(np.arange(edges.n), [edges.sources, edges.targets]).tolist():
        report.note(f"only dropped rows name the vertices {listing([names[v] for v in lone])}")
    return edges

"""Whether a table that is read with `two_mode` lists edges, or has a cell for each pair."""

from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np

from ..._core.columns import check_vertex_count
from ..cells.fields import SAMPLE_ROWS
from ..cells.parsing import guess_number, holds_numbers, holds_only_weights, holds_weights
from ..cells.rules import FOUND, Question, Rule, otherwise
from ..cells.vocabulary import are_edge_list_names
from ..edges.matrix import Matrix, decoded_cells, stored_cells
from ..edges.records import EdgeRecords
from ..edges.two_mode import rectangle_edges
from ..options import ReadOptions
from ..report import Report
from .frames import Frame, as_list
from .matrix_labels import WIDEST_EDGE_LIST
from .matrix_or_edges import EDGE_LIST, MATRIX
from .samples import table_samples
from .table import Table, column_cells, usual_width
from .titles import skip_titles


class _Head(NamedTuple):
    """The evidence for TWO_MODE_SHAPE."""

    top: list[str]  # the labels of the columns, or the first row
    columns: list[list[Any]]  # their first cells below it, starting with any labels of the rows
    has_layers: bool
    options: ReadOptions


def two_mode_matrix_edges(
    content: Table | Frame | Matrix, has_layers: bool, options: ReadOptions, report: Report
) -> EdgeRecords | None:
    """The arcs from the rows of a matrix to its columns, or None if the content is an edge list."""
    if isinstance(content, Matrix):
        if options.source is not None or options.target is not None:
            return None
    elif not TWO_MODE_SHAPE.decide(_head(content, has_layers, options), report):
        return None
    options.refuse("a two-mode matrix", "weight", "max_p")
    if has_layers:
        raise ValueError("layers need an edge list, but this is a two-mode matrix")
    report.format = "matrix"

    if isinstance(content, Matrix):
        rows, columns, weights = stored_cells(decoded_cells(content, options))
        height, width = content.cells.shape
        check_vertex_count(height + width)
        # A file's one list of names belongs to the rows, and to the columns if they are as many.
        names = content.vertices.get("name")
        rows_named = names or list(range(height))
        columns_named = names if names and width == height else list(range(width))
        kept = options.column_choice.kept(names if columns_named is names else [""] * width, report)
        is_kept = np.isin(columns, kept)
        cells = rows[is_kept], np.searchsorted(kept, columns[is_kept]), weights[is_kept]
        return rectangle_edges(rows_named, [columns_named[i] for i in kept], cells, options, report)
    # The counts of `table_samples` are those of cells, and are made anew for the edges.
    table = table_samples(content, options, report)
    report.rows = report.missing = 0
    cells = stored_cells(table.values)
    return rectangle_edges(table.row_names, table.column_names, cells, options, report)


def _head(content: Table | Frame, has_layers: bool, options: ReadOptions) -> _Head:
    if isinstance(content, Table):
        rows = skip_titles(content.head()[0], options, Report())
        top, rows = (rows[0].cells if rows else []), rows[1:]
        columns = [column_cells(rows, i) for i in range(usual_width(row.cells for row in rows))]
    else:
        top = [name for name, _ in content.index] + content.names
        cells = [level for _, level in content.index] + content.columns
        columns = [as_list(it, SAMPLE_ROWS) for it in cells]
    # Only the columns that are chosen count, after the first, which may label the rows.
    first = len(content.index) if isinstance(content, Frame) else 0
    labels = ([""] * (len(columns) - len(top)) + top)[first : len(columns)]
    with suppress(ValueError):  # The header may be another line. Reading will tell.
        choice = options.column_choice
        kept = {0, *choice.kept(labels, Report())} - choice.dropped(labels, Report())
        columns = columns[:first] + [columns[first + i] for i in sorted(kept) if labels]
    return _Head(top, columns, has_layers, options)


def _format_option(head: _Head) -> bool | None:
    return None if head.options.format is None else head.options.format == "matrix"


def _column_option(head: _Head) -> bool:
    """`source` alone may as well name the rows of a matrix."""
    return head.has_layers or head.options.target is not None or head.options.weight is not None


def _usual_names(head: _Head) -> bool:
    return are_edge_list_names(head.top)


def _weights_in_first_column(head: _Head) -> bool:
    return (
        bool(head.columns)
        and holds_numbers(head.columns[0])
        and holds_only_weights(head.columns[0])
    )


def _lacks_two_columns_of_weights(head: _Head) -> bool:
    return len(head.columns) < 3 or not all(map(holds_weights, head.columns[1:3]))


def _weights_in_second_column(head: _Head) -> bool:
    """Votes, signs or fractions; or zeros and ones beside labels that never recur."""
    first, second = head.columns[:2]
    is_binary = set(map(guess_number, second)) <= {0, 1} and len(set(first)) == len(first)
    return is_binary or holds_only_weights(second)


def _wide(head: _Head) -> bool:
    return len(head.columns) > WIDEST_EDGE_LIST and all(map(holds_weights, head.columns[1:6]))


def _labels_of_one_series(head: _Head) -> bool:
    """Such as ``bill1, bill2, bill3``, or ``1, 2, 3`` after a blank corner."""
    stems = {label.rstrip("0123456789") for label in head.top[1:]}
    return len(stems) == 1 and (stems != {""} or (not head.top[0] and all(head.top[1:])))


# The answer is whether it is a matrix.
TWO_MODE_SHAPE: Question[_Head, bool] = Question(
    "Is the two-mode table an edge list or a matrix?",
    Rule(_format_option, FOUND, "The option format says so."),
    Rule(_column_option, False, "An option asks for a column of targets, weights or layers."),
    Rule(_usual_names, False, "It has usual names of columns, such as source or vote."),
    Rule(_weights_in_first_column, True, "Its first column holds weights, and no vertices."),
    Rule(_lacks_two_columns_of_weights, False, "Its first column is not followed by weights."),
    Rule(_weights_in_second_column, True, "Its second column holds weights, and no vertices."),
    Rule(_wide, True, "It has more columns of numbers than edge lists have."),
    Rule(_labels_of_one_series, True, "The labels of its columns differ only in a number."),
    Rule(otherwise, False, "The whole numbers in its second column can be vertices."),
    wording=lambda head, is_matrix: MATRIX if is_matrix else EDGE_LIST,
)

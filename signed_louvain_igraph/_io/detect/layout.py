"""From the rows of a text file or a sheet to a matrix or an edge table."""

import re
from dataclasses import replace
from functools import partial

from ..._core.messages import Keyword, Message
from ..._core.remarks import Argument, advice, shown
from ..cells.fields import Fields
from ..cells.parsing import guess_weight, is_number
from ..cells.sign_rule import NONE
from ..cells.vocabulary import named_ends
from ..edges.matrix import Matrix
from ..options import ReadOptions
from ..report import Report
from .counts import Counts, declared_counts
from .direction import comments_say_directed
from .edge_table import EdgeTable
from .headers import find_header
from .interactions import as_interactions
from .matrix_cells import read_matrix
from .matrix_labels import is_triangle
from .matrix_or_edges import find_matrix
from .table import Body, Row, Table, column_cells, usual_width
from .table_part import TablePart
from .titles import skip_titles

# This many rows show whether a table starts as a triangle does.
_TRIANGLE_ROWS = 5


def read_table(
    table: Table, has_layers: bool, options: ReadOptions, report: Report
) -> Matrix | EdgeTable:
    """Decide from the first rows whether a table is a matrix or an edge list.

    A matrix is then read whole. Of an edge list only the header is read; table_edges does the rest.
    """
    rows, comments = table.head()
    if not rows:
        _refuse_commented_rows(table, Body(1, usual_width(c.cells for c in comments)), options)
        raise ValueError("the file holds no rows")
    if not options.two_mode:
        _refuse_bipartite_konect(comments, rows[0].line)
    report.delimiter = table.delimiter
    if not has_layers and (interactions := as_interactions(table, rows, options, report)):
        report.format = "edges"
        fields = _edge_list_fields(interactions, interactions.head()[0], [], options, report)
        directed = comments_say_directed(comments)
        return EdgeTable(fields, options, frozenset(), directed, None, interactions.lone_vertices)

    # Drop what stands above the table. The short first rows of a triangle only look like that.
    starts_triangle = is_triangle(rows[:_TRIANGLE_ROWS])
    counts = declared_counts(rows, starts_triangle, options, report)
    if counts:
        rows = rows[1:]
    elif not starts_triangle:
        rows = skip_titles(rows, options, report)
    comments = [comment for comment in comments if comment.line < rows[0].line]

    if matrix := _as_matrix(table, rows, comments, counts, has_layers, options, report):
        report.format = "matrix"
        return matrix
    report.format = "edges"
    fields = _edge_list_fields(table, rows, comments, options, report)
    kept = options.column_choice.kept(fields.names, report)
    left_out = frozenset(range(len(fields.names))) - frozenset(kept)
    return EdgeTable(fields, options, left_out, comments_say_directed(comments), counts)


def _as_matrix(
    table: Table,
    rows: list[Row],
    comments: list[Row],
    counts: Counts | None,
    has_layers: bool,
    options: ReadOptions,
    report: Report,
) -> Matrix | None:
    """Read the table as a matrix, less any columns that are left out; None if it is not one."""
    # Only an edge list looks for the names of its columns in every comment.
    if not options.column_choice or any(named_ends(comment.cells) for comment in comments):
        layout = find_matrix(rows, comments, counts, has_layers, options, report)
        return layout and read_matrix(table, layout, options, report)
    part = TablePart(table, rows, comments, options)
    rows, _ = part.head()
    if not rows or not (layout := find_matrix(rows, [], counts, has_layers, options, report)):
        return None
    matrix = read_matrix(part, layout, options, report)
    report.ignored_columns = part.left_out + report.ignored_columns
    for warning in part.remarks.warnings:
        report.warn(warning)
    if not matrix.vertices and len(part.indices) == matrix.cells.shape[0]:
        return replace(matrix, vertices={"name": part.indices})
    return matrix


def _edge_list_fields(
    table: Table, rows: list[Row], comments: list[Row], options: ReadOptions, report: Report
) -> Fields:
    """The columns of an edge list, with their names and their first cells."""
    names, body, first_rows = find_header(rows, comments, options, report)
    _refuse_commented_rows(table, body, options)
    return Fields(
        names,
        [column_cells(first_rows, index) for index in range(body.width)],
        partial(table.columns, body),
        partial(table.place, body),
        table.delimiter,
    )


def _refuse_bipartite_konect(comments: list[Row], first_line: int) -> None:
    """Stop at KONECT's ``% bip``, below which one number names two different vertices."""
    for line, cells, _ in comments[:1]:
        if line < first_line and re.match(r"%\s*bip\b", " ".join(cells).lower()):
            cause = (
                f"line {line} declares a bipartite network, in which KONECT numbers each side "
                "from 1"
            )
            apart = advice(cause, Keyword("two_mode", True), to="keep the sides apart")
            skip = Argument("skip_lines", line)
            raise ValueError(Message(apart, ", or ", skip, " if their names differ anyway"))


def _refuse_commented_rows(table: Table, body: Body, options: ReadOptions) -> None:
    """Stop at a comment that may as well be an edge, such as ``#tag,other,1``."""
    if options.comment is not None:
        return
    # Where spaces separate the cells, a marker that stands alone starts an ordinary comment.
    start = r"[#%][^\s#%]" if table.delimiter == " " else r"[#%](\S|$)"
    for line, cells, _ in table.comments(body):
        if len(cells) == body.width > 1 and re.match(start, cells[0]) and _may_be_edge(cells):
            cause = f"line {line} may be a comment or an edge of {shown(cells[0])}"
            choices = Keyword("comment", cells[0][0]), Keyword("comment", NONE)
            raise ValueError(advice(cause, *choices))


def _may_be_edge(cells: list[str]) -> bool:
    """Whether the cells have a number after the ends, or are a pair or signed, and no header."""
    is_pair_or_signed = len(cells) == 2 or any(guess_weight(it) in (1, -1) for it in cells[2:])
    return (is_pair_or_signed and not named_ends(cells)) or any(map(is_number, cells[2:]))

"""Reading the numbers and the labels of a table that was found to be a matrix."""

import re
from typing import NamedTuple

import numpy as np

from ..._core.messages import Keyword, Message
from ..._core.remarks import Argument, advice, shown
from .. import limits
from ..cells.parsing import Coder, Column, holds_numbers, parse_weights, plain
from ..cells.spellings import align_columns
from ..edges.diagonal import dominates, is_filler
from ..edges.matrix import Matrix
from ..options import TO_CORRELATE, ReadOptions
from ..report import Report
from .matrix_labels import MatrixLayout, is_note, is_triangle, pick_columns, without_trailing_blanks
from .table import Row, Table


class _Rows(NamedTuple):
    """The rows of a matrix. Each list has an entry for each row."""

    lines: list[int]
    labels: list[str]
    codes: list[np.ndarray]  # of its cells, up to the last that is not blank


def read_matrix(table: Table, layout: MatrixLayout, options: ReadOptions, report: Report) -> Matrix:
    """Read the whole matrix, with its columns in the order of its rows."""
    report.ignored_columns = layout.ignored_columns
    if not layout.rows:
        raise ValueError(f"the matrix has no rows below its header, line {layout.top.line}")
    if layout.size <= 0:
        raise ValueError(f"line {layout.rows[0].line}: the matrix has labels, but no numbers")
    rows = _read_rows(table, layout, coder := Coder(), report)
    size = len(rows.lines)

    def place(index: int) -> str:
        position = (layout.columns or range(layout.start + size))[layout.start + index % size]
        return f"line {rows.lines[index // size]}, column {position + 1}"

    square = _as_square(rows.codes, coder)
    cells = parse_weights(square, place, options.matrix_cell_options, table.delimiter).reshape(
        size, size
    )
    if not layout.column_labels and is_triangle(layout.rows) and not _ends_in_diagonal(cells):
        report.warn("the triangle has no header, and was taken to include its diagonal")
    names = rows.labels if layout.has_row_labels else layout.column_labels
    return Matrix(cells, is_mapped=True) if names is None else _labelled(cells, names, layout)


def _read_rows(table: Table, layout: MatrixLayout, coder: Coder, report: Report) -> _Rows:
    """Read the rows of numbers, check that they make a square, and skip any text below them."""
    rows, size = _Rows([], [], []), layout.size
    notes: list[Row] = []
    for whole_row in table.rows():
        row = pick_columns(whole_row, layout.columns)
        if row.is_comment or not any(row.cells) or row.line < layout.rows[0].line:
            continue
        cells, count = without_trailing_blanks(row.cells)[layout.start :], len(rows.lines)
        if count >= size and is_note(row, layout.top.cells):
            notes.append(row)
            continue
        # The head of a long triangle does not show its size, which grows with each row.
        if count == size and len(cells) == size + 1 and not layout.column_labels:
            size += 1
        if len(cells) > size:
            raise _not_square(row.line, size, "more cells")
        if count >= size or notes:
            raise _not_square(row.line, size, "more rows")
        rows.lines.append(row.line)
        rows.labels.append(row.cell(layout.start - 1) if layout.has_row_labels else "")
        rows.codes.append(coder.encode(cells))
    _check_end(rows, size, notes, report)
    return rows


def _check_end(rows: _Rows, size: int, notes: list[Row], report: Report) -> None:
    """Fail if the matrix ended too soon, and tell of the text that followed it."""
    if len(rows.lines) < size:
        raise _not_square(rows.lines[-1], size, f"only {len(rows.lines)} rows")
    if notes:
        text = shown(" ".join(notes[0].filled))
        report.note(f"the text below the matrix was skipped, from line {notes[0].line}: {text}")


def _not_square(line: int, size: int, found: str) -> ValueError:
    cause = f"line {line}: the table looks like a matrix of {size} columns, but has {found}"
    edges = advice(cause, Keyword("format", "edges"), to="read an edge list")
    return ValueError(Message(edges, TO_CORRELATE))


def _as_square(codes: list[np.ndarray], coder: Coder) -> Column:
    """Pad the rows with blanks to a square, and return its cells, row by row, as one column."""
    size = len(codes)
    # A triangle is half blank, but a few long rows must not call for a huge square.
    limits.check_limit(size**2, limits.MAX_SHEET_CELLS + 3 * sum(map(len, codes)), "blank cells")
    square = np.full((size, size), coder.encode([""])[0])
    # Split at spaces, the rows of an upper triangle lose the blanks before them.
    is_upper = size > 2 and list(map(len, codes)) == list(range(size, 0, -1))
    for index, row in enumerate(codes):
        square[index, index if is_upper else 0 :][: len(row)] = row
    values = coder.values
    if _has_placeholder_diagonal(square, values):
        values[square[0, 0]] = ""
    return Column(values, square.ravel())


def _has_placeholder_diagonal(square: np.ndarray, values: list[str]) -> bool:
    """Whether one cell that is no number, such as a dash, fills the diagonal and nothing else."""
    code = square[0, 0]
    if not (square.diagonal() == code).all() or re.search(r"\d|inf", plain(values[code])):
        return False
    return bool(np.count_nonzero(square == code) == len(square))


def _ends_in_diagonal(triangle: np.ndarray) -> bool:
    """Whether the long edge of a triangle looks like a diagonal: dominant, constant or zero."""
    diagonal, sizes = triangle.diagonal(), np.abs(np.nan_to_num(triangle))
    rows, columns = np.nonzero(sizes * ~np.eye(len(sizes), dtype=bool))
    is_dominant = dominates(diagonal, rows, columns, sizes[rows, columns])
    return is_dominant or is_filler(diagonal) or not diagonal.any()


def _labelled(cells: np.ndarray, names: list[str], layout: MatrixLayout) -> Matrix:
    """Name the vertices after the rows, which are called `names`, and match the columns to them."""
    size, labels, line = len(cells), layout.column_labels or names, layout.top.line
    if len(labels) != size:
        raise ValueError(f"line {line} has {len(labels)} labels for {size} columns")
    # A triangle without its diagonal leaves out one row and one column, so that its rows are
    # a, b, c and its columns b, c, d, or the other way round.
    for side, top, half in ((names, labels, cells), (labels, names, cells.T)):
        if size > 1 and side[1:] == top[:-1] and len({*side, *top}) == size + 1:
            whole = np.pad(half, ((0, 1), (1, 0)), constant_values=np.nan)
            return Matrix(whole, {"name": [side[0], *top]}, is_mapped=True)
    # Skipping the header is a remedy only if the row labels would still be found without it.
    remedy = Message(", or if they are in one order, pass ", Argument("skip_lines", line))
    needs_header = holds_numbers(names) or layout.columns
    names, order = align_columns(names, labels, "" if needs_header else remedy)
    return Matrix(cells[:, order], {"name": names}, is_mapped=True)

"""Reading the numbers and the labels of a table that was found to be a matrix."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..._core.messages import Keyword, Message
from ..._core.remarks import Argument, advice, shown
from .. import limits
from ..cells.missing_codes import column_without_codes
from ..cells.parsing import Coder, Column, guess_number, has_digit, holds_numbers, parse_weights
from ..cells.rules import NoNetworkError
from ..cells.spellings import align_columns
from ..edges.diagonal import dominates, is_filler
from ..edges.matrix import Matrix
from ..options import ReadOptions
from ..report import Report
from .extra_columns import (
    are_numbered_alike,
    count_numbered,
    unmatched_labels_error,
    vertex_columns,
)
from .matrix_labels import MatrixLayout, is_note, is_triangle, pick_columns, without_trailing_blanks
from .table import Row, Table, column_cells

# A column that no row reaches, and which is therefore blank.
_BLANK_COLUMN = 2**62


class _Rows(NamedTuple):
    """The rows of a matrix, perhaps too few or too many. Each list has an entry for each row."""

    lines: list[int]
    labels: list[str]
    codes: list[np.ndarray]  # of its cells, up to the last that is not blank
    size: int  # the number of columns
    note: Row | None  # the first line of text below the matrix

    @property
    def is_square(self) -> bool:
        return len(self.lines) == self.size


def read_matrix(table: Table, layout: MatrixLayout, options: ReadOptions, report: Report) -> Matrix:
    """Read the whole matrix, with its columns in the order of its rows."""
    report.ignored_columns = list(layout.ignored_columns)
    report.header_line = layout.top.line if layout.column_labels else 0
    if not layout.rows:
        raise ValueError(f"the matrix has no rows below its header, line {layout.top.line}")
    if layout.size <= 0:
        raise ValueError(f"line {layout.rows[0].line}: the matrix has labels, but no numbers")
    layout = layout._replace(last_line=_last_numbered_line(layout))
    rows = _read_rows(table, layout, coder := Coder())
    is_numbered = are_numbered_alike(rows.labels, layout.column_labels or [])
    if (is_numbered or not rows.is_square) and (fitted := _fitted_to_rows(layout, rows, report)):
        layout, rows = fitted, _read_rows(table, fitted, coder := Coder())
    if not rows.is_square:
        amount = "more rows" if len(rows.lines) > rows.size else f"only {len(rows.lines)} rows"
        raise _not_square(rows.lines[-1], rows.size, amount, layout, rows.labels)
    if rows.note:
        text = shown(" ".join(rows.note.filled))
        report.note(f"the text below the matrix was skipped, from line {rows.note.line}: {text}")
    size = rows.size

    def place(index: int) -> str:
        position = (layout.columns or range(layout.start + size))[layout.start + index % size]
        return f"line {rows.lines[index // size]}, column {table.column_number(position)}"

    square = column_without_codes(_as_square(rows.codes, coder), options.missing_values)
    cells = parse_weights(
        square, place, options.matrix_cell_options, table.delimiter, "missing_values"
    ).reshape(size, size)
    if not layout.column_labels and is_triangle(layout.rows) and not _ends_in_diagonal(cells):
        report.warn(
            "the triangle has no header, and was taken to include its diagonal; if it does not, "
            f"the pairs are wrong, so write the diagonal into the file as {size + 1} zeros"
        )
    names = rows.labels if layout.has_row_labels else layout.column_labels
    return Matrix(cells, is_mapped=True) if names is None else _labelled(cells, names, layout)


def _read_rows(table: Table, layout: MatrixLayout, coder: Coder) -> _Rows:
    """Read the rows of numbers, up to one more than a square has, and skip text below them."""
    lines: list[int] = []
    labels: list[str] = []
    codes: list[np.ndarray] = []
    size, note = layout.size, None
    for whole_row in table.rows():
        row = pick_columns(whole_row, layout.columns)
        if row.is_comment or not any(row.cells) or row.line < layout.rows[0].line:
            continue
        cells = without_trailing_blanks(row.cells)[layout.start :]
        # Text ends the matrix, once the rows that its head shows are complete.
        is_complete = len(codes) >= size or (
            row.line > layout.rows[-1].line and layout.column_labels
        )
        if row.line > layout.last_line or (is_complete and is_note(row, layout.top.cells)):
            note = note or row
            continue
        # The head of a long triangle does not show its size, which grows with each row.
        if len(codes) == size and len(cells) == size + 1 and not layout.column_labels:
            size += 1
        if len(cells) > size:
            raise _not_square(row.line, size, "more cells")
        if len(codes) > size:
            raise _not_square(lines[-1], size, "more rows", layout, labels)
        if note:
            raise _not_square(row.line, size, "more rows below its text", layout, labels)
        lines.append(row.line)
        labels.append(row.cell(layout.start - 1) if layout.has_row_labels else "")
        codes.append(coder.encode(cells))
    return _Rows(lines, labels, codes, size, note)


def _last_numbered_line(layout: MatrixLayout) -> float:
    """Where a journal's matrix ends, if rows such as M and SD follow its numbered ones."""
    side = column_cells(layout.rows, layout.start - 1) if layout.has_row_labels else []
    count = count_numbered(side)
    is_followed = 1 < count < len(side) and are_numbered_alike(side, layout.column_labels or [])
    return layout.rows[count - 1].line if is_followed else math.inf


def _fitted_to_rows(layout: MatrixLayout, rows: _Rows, report: Report) -> MatrixLayout | None:
    """The layout with just a column for each row, if the labels show which those are."""
    start, count, labels = layout.start, len(rows.lines), layout.column_labels or []
    is_labelled = layout.has_row_labels and len(labels) == layout.size
    if not is_labelled or (layout.columns and len(layout.columns) != layout.stop):
        return None
    found = vertex_columns(rows.labels, labels, lambda i: column_cells(layout.rows, start + i))
    if found is None:
        return None
    found.tell(report)
    own = [start - 1, *(start + index for index in found.indices)]
    columns = [layout.columns[index] for index in own] if layout.columns else own
    return layout._replace(
        columns=columns + [_BLANK_COLUMN] * (count - len(found.indices)),
        column_labels=found.labels,
        rows=[pick_columns(row, own) for row in layout.rows],
        start=1,
        stop=1 + count,
    )


def _not_square(
    line: int, size: int, found: str, layout: MatrixLayout | None = None, side: Sequence[str] = ()
) -> ValueError:
    """The error for a table that is no square. `side` has the labels of the rows so far."""
    cause = f"line {line}: the table looks like a matrix of {size} columns, but has {found}"
    if error := unmatched_labels_error(cause, side, (layout and layout.column_labels) or []):
        return error
    return NoNetworkError(advice(cause, Keyword("format", "edges"), to="read an edge list"))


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
    for code in _placeholders(square, values):
        values[code] = ""
    return Column(values, square.ravel())


def _placeholders(square: np.ndarray, values: list[str]) -> list[int]:
    """The codes of the diagonal's cells, if all are a dash, ``(.85)`` or such, and only there."""
    codes = [code for code in np.unique(square.diagonal()).tolist() if values[code]]
    for cell in (values[code] for code in codes):
        number = guess_number(cell)
        if number is not None and (has_digit(cell) or np.isinf(number)):
            return []
    is_placeholder = np.isin(square, codes)
    count = np.count_nonzero(is_placeholder.diagonal())
    # A triangle that leaves out its last column lacks the last one.
    return codes if np.count_nonzero(is_placeholder) == count >= max(len(square) - 1, 2) else []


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

"""The part of a text file or a sheet that `columns` and `drop_columns` leave, if it is a matrix.

A vertex that loses its column loses its row too. An edge list keeps all its columns until
end_columns.py gives them their roles, so that positions stay those of the file.
"""

from collections.abc import Iterator
from itertools import chain, islice

from ..cells.parsing import is_number
from ..cells.spellings import counts_columns
from ..options import ReadOptions
from ..report import Report
from .extra_columns import named_after_rows, rows_to_keep
from .matrix_labels import MatrixLayout, find_layout, is_note, pick_columns
from .table import Row, Table, usual_width
from .titles import MOST_TITLE_ROWS


class TablePart(Table):
    """Some of the rows and columns of a matrix."""

    def __init__(
        self, table: Table, rows: list[Row], comments: list[Row], options: ReadOptions
    ) -> None:
        """`rows` and `comments` are the table's head, below any titles."""
        super().__init__(Report())
        self.delimiter, self._table = table.delimiter, table
        whole = find_layout(rows, comments, options, Report())
        self._first_line = whole.rows[0].line if whole.rows else rows[0].line + 1
        width = max(len(row.cells) for row in rows)
        labels = _labels(whole, rows, comments, width)

        choice, order = options.column_choice, whole.columns or list(range(width))
        self.remarks = Report()  # They count only if the table is read as a matrix.
        kept = set(choice.kept(labels, self.remarks))
        side = order[whole.start - 1] if whole.has_row_labels else None
        numbers = [index for index in order[whole.start :] if index in kept]
        drops_side = side in choice.dropped(labels, self.remarks)
        left_out = sorted(set(order[whole.start :]) - kept)
        self.left_out = whole.ignored_columns + [labels[i] or f"column {i + 1}" for i in left_out]

        side_labels = self._side(whole, order, labels)
        self._skipped = _lines_without_column(side_labels, whole, order, labels, numbers)
        labels = named_after_rows(list(side_labels.values()), labels)
        self._header = Row(whole.top.line, labels) if any(labels) else None
        # The labels of the rows stay unless they are dropped by name. Even then they stay if they
        # head the columns too, since they keep the rows of a triangle in their places.
        heads_columns = any(it in labels and not is_number(it) for it in side_labels.values() if it)
        is_bare = side is None or (drops_side and not heads_columns)
        self._columns = numbers if is_bare else [order[whole.start - 1], *numbers]
        # Vertices without labels are known by their indices in the whole matrix.
        self.indices = [index - whole.start for index in numbers] if self._skipped else []

    def rows(self) -> Iterator[Row]:
        for row in chain([self._header] if self._header else [], self._body()):
            if row.line not in self._skipped and (part := pick_columns(row, self._columns)).filled:
                yield part

    def column_number(self, index: int) -> int:
        return self._columns[index] + 1 if index < len(self._columns) else index + 1

    def _body(self) -> Iterator[Row]:
        rows = self._table.rows()
        return (row for row in rows if row.line >= self._first_line and not row.is_comment)

    def _side(self, whole: MatrixLayout, order: list[int], labels: list[str]) -> dict[int, str]:
        """The label of each row, or else its first cell, by its line."""
        # A matrix is about as long as it is wide, so a long edge list need not be read.
        rows = islice(self._body(), len(labels) + MOST_TITLE_ROWS)
        column = order[max(whole.start - 1, 0)]
        return {
            row.line: row.cell(column)
            for number, row in enumerate(rows)
            if not number or not is_note(row, labels)  # A triangle may start with a bare label.
        }


def _lines_without_column(
    side: dict[int, str], whole: MatrixLayout, order: list[int], labels: list[str], kept: list[int]
) -> set[int]:
    """The lines of the vertices whose columns are not `kept`."""
    lines, top = list(side), [labels[index] for index in order[whole.start :]]
    is_labelled = whole.has_row_labels and any(top)
    rows = rows_to_keep(list(side.values()), labels, kept) if is_labelled else None
    if rows is None and len(lines) == len(top) and (not is_labelled or counts_columns(top)):
        rows = [row for row, index in enumerate(order[whole.start :]) if index in kept]
    return set() if rows is None else set(lines) - {lines[row] for row in rows}


def _labels(whole: MatrixLayout, rows: list[Row], comments: list[Row], width: int) -> list[str]:
    """The label of each of the table's columns, or blanks."""
    if whole.column_labels is None:
        return [""] * width
    top = next(row.cells for row in (*comments, rows[0]) if row.line == whole.top.line)
    # R gives the column of row names no cell in the header.
    lacks_corner = len(top) < usual_width(row.cells for row in whole.rows) and whole.has_row_labels
    return ([""] * lacks_corner + top + [""] * width)[:width]

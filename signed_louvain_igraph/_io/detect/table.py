"""A table as rows of text cells, whether it comes from a text file or from a sheet."""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import NamedTuple

import numpy as np

from ..._core.messages import Message
from ..._core.remarks import Argument, advice
from ..cells.parsing import Coder, Column
from ..cells.sign_rule import NONE
from ..options import ReadOptions
from ..report import Report

# The guesses about a table look only at this many rows, its head, however long the file is.
HEAD_ROWS = 100
# The head of a very wide table ends once it has more than this many cells and this many rows.
_HEAD_CELLS = 200_000
_FEWEST_HEAD_ROWS = 10
# Rows are turned into codes this many at a time, so that a large file is never held as cells.
_CHUNK_ROWS = 512


class Row(NamedTuple):
    """The cells of a row, and the number of its line in the file, counted from 1."""

    line: int
    cells: list[str]
    is_comment: bool = False

    @property
    def filled(self) -> list[str]:
        """The cells that are not blank."""
        return [cell for cell in self.cells if cell]

    def cell(self, index: int) -> str:
        """The cell in a column, which is blank if the row ends before it."""
        return self.cells[index] if index < len(self.cells) else ""


class Body(NamedTuple):
    """Where the data rows start, how many cells one may have, and the header above them."""

    line: int
    width: int
    header: list[str] | None = None


def _too_many_cells(row: Row, body: Body) -> ValueError:
    cause = f"line {row.line} has {len(row.cells)} cells where {body.width} were expected, "
    cause += "so a cell that holds the delimiter may lack its quotes"
    split = advice(cause, "delimiter", to="split at another character")
    if row.line == 1:
        skip = Message(Argument("skip_lines", 1), " if that line is a title")
    else:
        skip = Message(Argument("skip_lines", row.line - 1), " if the table starts on that line")
    return ValueError(Message(split, ", or ", skip))


def comment_markers(options: ReadOptions) -> tuple[str, ...]:
    """The characters that start a comment line."""
    if options.comment is None:
        return ("#", "%")
    return () if options.comment == NONE else tuple(options.comment)


def column_cells(rows: list[Row], index: int) -> list[str]:
    return [row.cell(index) for row in rows]


def names_recur(cells: list[str], later: list[Row]) -> bool:
    """Whether one of the first two cells is among the first two of a later row, as a vertex is."""
    return not set(cells[:2]).isdisjoint(cell for row in later for cell in row.filled[:2])


def usual_width(rows: Iterable[list[str]]) -> int:
    """The commonest number of cells; of equally common ones, the largest."""
    counts = Counter(map(len, rows))
    return max(counts, key=lambda width: (counts[width], width), default=0)


class Table(ABC):
    """A table that can be read more than once: first its head, then the columns that matter."""

    delimiter: str | None = None  # None for a sheet

    def __init__(self, report: Report) -> None:
        self._report = report

    @abstractmethod
    def rows(self) -> Iterator[Row]:
        """The rows that are not blank, comments included, with their cells stripped."""

    def column_number(self, index: int) -> int:
        """The position in the file, from 1, of the cells that have this index in a row."""
        return index + 1

    def head(self) -> tuple[list[Row], list[Row]]:
        """The first rows, and the comments among them."""
        rows: list[Row] = []
        comments: list[Row] = []
        cells = 0
        for row in self.rows():
            if row.is_comment:
                if len(comments) < HEAD_ROWS:
                    comments.append(row)
                continue
            rows.append(row)
            cells += len(row.cells)
            if len(rows) == HEAD_ROWS or (cells > _HEAD_CELLS and len(rows) > _FEWEST_HEAD_ROWS):
                break
        return rows, comments

    def comments(self, body: Body) -> Iterator[Row]:
        """Every comment above or among the rows of the body."""
        return (row for row in self.rows() if row.is_comment)

    def data_rows(self, body: Body) -> Iterator[Row]:
        """The rows of the body, each padded to its width. A row with more cells is an error."""
        repeat = None  # Files that were joined repeat their header.
        for row in self.rows():
            if row.is_comment or row.line < body.line:
                continue
            if row.cells == body.header:
                repeat = repeat or row.line
                continue
            if len(row.cells) != body.width:
                if any(row.cells[body.width :]):
                    raise _too_many_cells(row, body)
                row = Row(row.line, (row.cells + [""] * body.width)[: body.width])
            yield row
        if repeat:
            self._report.note(f"repeats of the header, as on line {repeat}, were skipped")

    def place(self, body: Body, index: int) -> str:
        """Name a data row for a message, by reading up to it: no line numbers are stored."""
        return f"line {next(islice(self.data_rows(body), index, None)).line}"

    def columns(self, body: Body, indices: list[int]) -> list[Column]:
        """Read whole columns of the body, in one pass."""
        coders = [Coder() for _ in indices]
        parts: list[list[np.ndarray]] = [[np.empty(0, np.int64)] for _ in indices]
        rows = self.data_rows(body)
        while chunk := [row.cells for row in islice(rows, _CHUNK_ROWS)]:
            for index, coder, part in zip(indices, coders, parts, strict=True):
                part.append(coder.encode([cells[index] for cells in chunk]))
        return [
            Column(coder.values, np.concatenate(part))
            for coder, part in zip(coders, parts, strict=True)
        ]

"""Read CSV and other delimited text as a table.

Rows are split one at a time, and by the csv module if they have quotes. Whole columns of short,
plain cells are split by NumPy instead, which is several times faster.
"""

import re
from collections.abc import Iterator
from itertools import chain, islice, takewhile

import numpy as np

from ..cells.parsing import Column
from ..detect.table import HEAD_ROWS, Body, Row, Table, comment_markers
from ..limits import MAX_LINE_CHARACTERS
from ..options import ReadOptions
from ..report import Report
from .delimiters import (
    SPACE,
    WIDE_GAP,
    QuoteError,
    check_delimiter,
    choose_delimiter,
    join_quoted_lines,
    split_loosely,
    split_row,
)
from .reader import File

# Excel's first line "sep=;", which names the delimiter.
_DECLARED_DELIMITER = re.compile(r'"?sep=(.)"?[,;\t]*\n')
# The lines that are sampled to find the delimiter. A row may run over several of them.
_SAMPLE_LINES = 10 * HEAD_ROWS
# The text is split into lines in blocks of about this size.
_BLOCK_CHARACTERS = 2**14
# A cell that is shorter than this fits into one 64-bit integer, and ends in a zero byte.
_KEY_BYTES = 8


class TextTable(Table):
    """The rows of delimited text, which are split each time that they are asked for."""

    def __init__(self, file: File, options: ReadOptions, report: Report) -> None:
        super().__init__(report)
        self._text = file.text
        self._first_line = 1 + min(options.skip_lines or 0, len(file.text))
        self._markers = comment_markers(options)
        declared = _DECLARED_DELIMITER.match(file.text)
        if declared:
            self._first_line = max(self._first_line, 2)
        if options.delimiter is not None:
            self.delimiter = check_delimiter(options.delimiter)
        elif declared:
            self.delimiter = check_delimiter(declared[1])
        else:
            self.delimiter = choose_delimiter(self._sample())

    def rows(self) -> Iterator[Row]:
        delimiter = self.delimiter or SPACE
        lines = enumerate(self._lines(self._first_line), self._first_line)
        # A quoted cell takes its further lines from the same iterator, so the loop skips them.
        following = (line for _, line in lines)
        for number, line in lines:
            if not line:
                continue
            if line.lstrip().startswith(self._markers):
                yield Row(number, split_loosely(line.lstrip(), delimiter), is_comment=True)
                continue
            try:
                cells = split_row(line, delimiter, following)
            except QuoteError as error:
                raise ValueError(f"line {number} has a quote that is not closed: {error}") from None
            if any(cells):
                yield Row(number, cells)

    def comments(self, body: Body) -> Iterator[Row]:
        rows = self.rows()
        if not self._body_contains(body, self._markers):  # Then the body need not be split.
            rows = takewhile(lambda row: row.line < body.line, rows)
        return (row for row in rows if row.is_comment)

    def columns(self, body: Body, indices: list[int]) -> list[Column]:
        return self._short_columns(body, indices) or super().columns(body, indices)

    def _lines(self, first: int) -> Iterator[str]:
        """The lines from the one numbered `first`, counting from 1."""
        return islice(chain.from_iterable(_line_blocks(self._text)), first - 1, None)

    def _sample(self) -> list[str]:
        """The first rows that are not blank or comments, from which to find the delimiter."""
        lines = (line for line in self._lines(self._first_line) if line.strip())
        content = (line for line in lines if not line.lstrip().startswith(self._markers))
        sample = join_quoted_lines(list(islice(content, _SAMPLE_LINES)))[:HEAD_ROWS]
        # If none is left, every name may start with a comment marker.
        return sample or list(islice(filter(None, self._lines(self._first_line)), HEAD_ROWS))

    def _body_contains(self, body: Body, characters: tuple[str, ...]) -> bool:
        start = sum(len(line) + 1 for line in islice(self._lines(1), body.line - 1))
        return any(self._text.find(character, start) >= 0 for character in characters)

    def _short_columns(self, body: Body, indices: list[int]) -> list[Column] | None:
        """Read columns with NumPy, if the rows are plain and the cells are short.

        Returns None for anything irregular, which `Table.columns` then reads or reports.
        """
        if self.delimiter == WIDE_GAP or self._body_contains(body, ('"', "#", *self._markers)):
            return None
        # Cells are read as bytes, so that they stay as typed. Unwanted columns take one byte each.
        wanted = set(indices)
        fields = [(f"f{i}", f"S{_KEY_BYTES if i in wanted else 1}") for i in range(body.width)]
        delimiter = None if self.delimiter == SPACE else self.delimiter
        try:
            cells = np.loadtxt(
                self._lines(body.line), fields, comments=None, delimiter=delimiter, ndmin=1
            )
        except ValueError:
            return None
        columns = []
        for index in indices:
            if (column := _column_of_short_cells(cells[f"f{index}"])) is None:
                return None
            columns.append(column)
        return None if _may_repeat_header(body, indices, columns) else columns


def _column_of_short_cells(cells: np.ndarray) -> Column | None:
    """Number the distinct cells by sorting them as integers. None if any is empty or too long."""
    keys, codes = np.unique(cells.copy().view(">u8"), return_inverse=True)
    distinct = keys.astype(">u8").view(f"S{_KEY_BYTES}").tolist()
    values = [cell.decode("latin-1").strip() for cell in distinct]
    may_be_truncated = (keys & np.uint64(0xFF)).any()  # The last byte is in use.
    return None if may_be_truncated or "" in values else Column(values, codes)


def _may_repeat_header(body: Body, indices: list[int], columns: list[Column]) -> bool:
    """Whether each column holds its own name, as it does where files were joined."""
    if not body.header or len(body.header) != body.width:
        return False
    names = (body.header[index] for index in indices)
    return all(name in column.values for name, column in zip(names, columns, strict=True))


def _line_blocks(text: str) -> Iterator[list[str]]:
    """Yield the lines a block at a time, so that a large file never becomes one list."""
    start = 0
    while start < len(text):
        end = text.find("\n", start + _BLOCK_CHARACTERS)
        end = len(text) if end < 0 else end
        if end - start - _BLOCK_CHARACTERS > MAX_LINE_CHARACTERS:
            line = text.count("\n", 0, end) + 1
            raise ValueError(f"line {line} is over the limit of {MAX_LINE_CHARACTERS:,} characters")
        yield text[start:end].split("\n")
        start = end + 1

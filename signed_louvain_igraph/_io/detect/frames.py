"""A table in memory, whichever library it came from."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from ..cells.missing_codes import column_without_codes, numbers_without_codes
from ..cells.parsing import Column, WeightOptions, column_of, parse_weights

# One column of a frame: an array of numbers, or any cells with "" for a missing one.
Cells = np.ndarray | Column


@dataclass(frozen=True)
class Frame:
    """A table by columns, whether it came from pandas, polars, Arrow, an array or a list."""

    labels: list[Any]  # of the columns
    columns: list[Cells]
    height: int
    # The name and the cells of each level of row labels. Empty if those only count the rows.
    index: list[tuple[str, Cells]] = field(default_factory=list)
    # The same cells as one array, where that costs no copy.
    block: np.ndarray | None = None
    place: Callable[[int], str] = "row {}".format  # names a row for a message

    @classmethod
    def of_array(cls, array: np.ndarray) -> "Frame":
        columns = [it if it.dtype.kind in "biuf" else column_of(it.tolist()) for it in array.T]
        return cls(list(range(len(columns))), columns, len(array))

    @property
    def names(self) -> list[str]:
        """The labels of the columns as text. They are all empty if they only count the columns."""
        is_counting = self.labels == list(range(len(self.labels)))
        return ["" if is_counting else str(label) for label in self.labels]

    @property
    def is_numeric(self) -> bool:
        return all(map(is_numeric_column, self.columns))

    @property
    def row_labels(self) -> list[Any]:
        """The label of each row: its number without an index, and a tuple with several levels."""
        levels = [as_list(cells) for _, cells in self.index] or [list(range(self.height))]
        return levels[0] if len(levels) == 1 else list(zip(*levels, strict=True))

    def cell_place(self, row: int, column: int) -> str:
        return f"{self.place(row)}, column {column + 1}"

    def with_columns(self, indices: list[int]) -> "Frame":
        labels, columns = ([it[index] for index in indices] for it in (self.labels, self.columns))
        return replace(self, labels=labels, columns=columns, block=None)

    def with_rows(self, rows: list[int]) -> "Frame":
        def take(cells: Cells) -> Cells:
            if isinstance(cells, np.ndarray):
                return cells[rows]
            return column_of([cells.cell(row) for row in rows])

        index = [(name, take(cells)) for name, cells in self.index]
        columns = list(map(take, self.columns))
        return Frame(self.labels, columns, len(rows), index, place=lambda i: self.place(rows[i]))

    def numbers(
        self, options: WeightOptions, used: list[int] | None = None, delimiter: str | None = None
    ) -> np.ndarray:
        """Parse the columns that are `used`, or all, into one array with a row for each row."""
        if self.block is not None and used is None and options.signs is None:
            return numbers_without_codes(self.block, options.missing_values)
        indices = range(len(self.columns)) if used is None else used
        columns: list[Any] = [self.columns[index] for index in indices]
        if options.signs is None and all(map(is_numeric_column, columns)):
            columns = [numbers_without_codes(it, options.missing_values) for it in columns]
            return np.column_stack(columns) if columns else np.empty((0, 0))

        def place(index: int) -> str:
            return self.cell_place(index % self.height, indices[index // self.height])

        column = column_of([cell for cells in columns for cell in as_list(cells)])
        column = column_without_codes(column, options.missing_values)
        weights = parse_weights(column, place, options, delimiter, "missing_values")
        return weights.reshape(len(columns), -1).T


def as_column(cells: Cells) -> Column:
    if isinstance(cells, Column):
        return cells
    if cells.dtype.kind != "f":
        distinct, codes = np.unique(cells, return_inverse=True)
        return Column(distinct.tolist(), codes)
    values = cells.tolist()
    for row in np.flatnonzero(np.isnan(cells)).tolist():
        values[row] = ""
    return Column(values, np.arange(len(values)))


def as_list(cells: Cells, stop: int | None = None) -> list[Any]:
    """The cells of a column, or the first `stop` of them, with "" for a missing one."""
    values, codes = as_column(cells[:stop]) if isinstance(cells, np.ndarray) else cells
    return [values[code] for code in codes[:stop].tolist()]


def is_numeric_column(cells: Cells) -> bool:
    return isinstance(cells, np.ndarray)

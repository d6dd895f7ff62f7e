"""The p-values of edges, from a column or from a second matrix."""

from dataclasses import replace

import numpy as np

from ..._core.messages import Keyword, Message
from ..._core.remarks import shown
from ..cells.fields import Fields, select
from ..cells.parsing import WeightOptions, parse_weights
from ..options import ReadOptions, is_selector
from .direction import apply_direction
from .matrix import Matrix, Sparse
from .records import EdgeRecords


def p_value_field(fields: Fields, options: ReadOptions) -> list[int]:
    """The index of the column or attribute that `p_values` names, in a list of one or none."""
    wanted = options.p_values
    return [select("p_values", wanted, fields.names)] if is_selector(wanted) else []


def read_p_values(fields: Fields, found: list[int], options: ReadOptions) -> np.ndarray | None:
    """Parse the field that `p_value_field` has found, if there is one."""
    if not found:
        return None
    column = fields.column(found[0])
    # Programs print the smallest p-values as <0.001.
    values = [it.lstrip("< ") if type(it) is str else it for it in column.values]
    numbers = WeightOptions(decimal=options.decimal)
    return parse_weights(column._replace(values=values), fields.place, numbers, fields.delimiter)


def with_p_values(edges: EdgeRecords, matrix: Matrix, options: ReadOptions) -> EdgeRecords:
    """Give each edge its cell of a matrix of p-values.

    An undirected edge takes the larger of its two cells, since one triangle may be blank, or
    adjusted for multiple tests. So the direction is applied first.
    """
    cells = matrix.cells
    if isinstance(cells, Sparse) or not matrix.is_square or cells.dtype.kind not in "iuf":
        raise ValueError(Message(Keyword("p_values"), " must be a dense, square matrix of numbers"))
    edges = apply_direction(edges, options)
    row_of_vertex = _match_vertices(edges, matrix)
    rows, columns = row_of_vertex[edges.sources], row_of_vertex[edges.targets]
    p_values = cells[rows, columns]
    return replace(
        edges, p_values=p_values if edges.directed else np.fmax(p_values, cells[columns, rows])
    )


def _match_vertices(edges: EdgeRecords, matrix: Matrix) -> np.ndarray:
    """The row of the matrix for each vertex: by name if both have names, else by position."""
    labels, names = matrix.vertices.get("name"), edges.vertices.get("name")
    subject = Keyword("p_values")
    if labels and names:
        positions = {str(label): position for position, label in enumerate(labels)}
        if absent := [name for name in names if str(name) not in positions]:
            raise ValueError(Message(subject, f" has no row {shown(absent[0])}"))
        return np.array([positions[str(name)] for name in names])
    if edges.is_table:  # The order of its vertices is not the user's choice.
        raise ValueError(Message(subject, " of an edge list must be a column or a labelled matrix"))
    if (size := matrix.cells.shape[0]) != edges.n:
        raise ValueError(Message(subject, f" has {size:,} rows for {edges.n:,} vertices"))
    return np.arange(edges.n)

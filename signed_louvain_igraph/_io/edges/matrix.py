"""A square matrix, dense or sparse, and its edges. Reading neither changes nor keeps it."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from ..._core.columns import check_vertex_count
from ..._core.messages import Keyword, Message
from ..._core.remarks import Argument, listing, shown
from ..cells.missing_codes import numbers_without_codes
from ..cells.parsing import mapped
from ..cells.rules import NoNetworkError
from ..options import COLUMN_KEYWORDS, ReadOptions
from ..report import Report
from .diagonal import dominates, is_filler, matrix_has_self_similarities, upright
from .direction import is_matrix_directed
from .loops import drops_loops, loops_with_weights
from .matrices import average_into, pair_sizes, row_by_row
from .pairs import CompressedIndex, Pairs, checked_ends, dense_pairs, sparse_pairs
from .records import EdgeRecords, accept_missing, refuse_infinite
from .repeats import sum_opposite_cells
from .symmetry import Symmetry, is_closely_symmetric, is_roughly_symmetric


class Sparse(NamedTuple):
    """The stored cells of a matrix, which may repeat and come in any order."""

    shape: tuple[int, ...]
    rows: np.ndarray | CompressedIndex
    columns: np.ndarray | CompressedIndex
    values: np.ndarray

    @classmethod
    def of(cls, scipy_matrix: Any) -> "Sparse":
        """The cells of a SciPy matrix. Those of the formats CSR, CSC and COO are not copied."""
        check_matrix(scipy_matrix.shape, scipy_matrix.dtype, square=False)
        check_vertex_count(max(scipy_matrix.shape))
        if scipy_matrix.format in ("csr", "csc"):
            stored = slice(scipy_matrix.nnz)
            major, minor = CompressedIndex(scipy_matrix.indptr), scipy_matrix.indices[stored]
            ends = (major, minor) if scipy_matrix.format == "csr" else (minor, major)
            return cls(scipy_matrix.shape, ends[0], ends[1], scipy_matrix.data[stored])
        cells = scipy_matrix.tocoo(copy=False)
        return cls(cells.shape, cells.row, cells.col, cells.data)

    @property
    def dtype(self) -> np.dtype:
        return self.values.dtype


@dataclass(frozen=True)
class Matrix:
    """An adjacency matrix as it was read. Its shape and its type are not yet checked."""

    cells: np.ndarray | Sparse
    # The values of each vertex attribute.
    vertices: dict[str, list[Any]] = field(default_factory=dict)
    # Whether `signs` and `missing_values` were applied while the cells were parsed.
    is_mapped: bool = False

    @property
    def is_square(self) -> bool:
        shape = self.cells.shape
        return len(shape) == 2 and shape[0] == shape[1]

    def place(self, row: int, column: int) -> str:
        """How a message refers to a cell."""
        names = self.vertices.get("name") or range(max(row, column) + 1)
        return f"matrix cell [{shown(names[row])}, {shown(names[column])}]"


def check_matrix(shape: tuple[int, ...], dtype: np.dtype, *, square: bool = True) -> None:
    """Fail unless the matrix has two dimensions and real numbers, and is square if it must be."""
    cause = f"a matrix must be square, got shape {shape}"
    if len(shape) != 2:
        raise ValueError(cause)
    if square and shape[0] != shape[1]:
        ends = Argument("source", 1), " and ", Argument("target", 2)
        raise NoNetworkError(Message(cause, "; if its rows are edges, pass ", *ends))
    if dtype.kind not in "biuf":
        raise ValueError(f"a matrix must hold real numbers, got dtype {dtype}")


def stored_cells(cells: np.ndarray | Sparse) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The row, the column and the value of each cell that may not be 0."""
    check_matrix(cells.shape, cells.dtype, square=False)
    if isinstance(cells, Sparse):
        rows, columns = checked_ends(cells.shape, cells.rows, cells.columns, len(cells.values))
        return rows, columns, cells.values.astype(np.float64)
    rows, columns = np.nonzero(cells)
    return rows, columns, cells[rows, columns].astype(np.float64)


def chosen_part(matrix: Matrix, options: ReadOptions, report: Report) -> Matrix:
    """The matrix with the columns that the options leave. A square one loses their rows too."""
    if not options.column_choice:
        return matrix
    cells = matrix.cells
    check_matrix(cells.shape, cells.dtype, square=isinstance(cells, Sparse))
    labels = matrix.vertices.get("name") or [""] * cells.shape[1]
    kept = options.column_choice.kept(labels, report)
    left_out = sorted(set(range(len(labels))) - set(kept))
    report.ignored_columns = [str(labels[index]) or f"column {index + 1}" for index in left_out]
    if isinstance(cells, Sparse):
        rows, columns, values = stored_cells(cells)
        stays = np.isin(rows, kept) & np.isin(columns, kept)
        ends = [np.searchsorted(kept, it[stays]) for it in (rows, columns)]
        cells = Sparse((len(kept), len(kept)), ends[0], ends[1], values[stays])
    elif matrix.is_square:
        cells = cells[np.ix_(kept, kept)]
    else:
        return replace(matrix, cells=cells[:, kept])
    # Vertices without names are known by their indices in the whole matrix.
    whole = {"name": list(range(len(labels))), **matrix.vertices}
    vertices = {name: [values[index] for index in kept] for name, values in whole.items()}
    return replace(matrix, cells=cells, vertices=vertices)


def matrix_edges(matrix: Matrix, options: ReadOptions, report: Report) -> EdgeRecords:
    """List the edges of a matrix row by row, with the rules for direction and loops applied.

    No pair repeats in the result, and no weight is 0. The cuts are left to `clean_edges`.
    """
    check_matrix(matrix.cells.shape, matrix.cells.dtype)
    check_vertex_count(matrix.cells.shape[0])
    options.refuse("a matrix", *COLUMN_KEYWORDS)

    # Put each cell beside its mirror image, and compare the two triangles.
    diagonal, pairs = _diagonal_and_pairs(decoded_cells(matrix, options))
    pairs = _finite_pairs(matrix, diagonal, pairs, options, report)
    symmetry = _measure_symmetry(diagonal, pairs, matrix.cells.dtype)
    low, high, upper, lower = pairs
    if symmetry.is_symmetric and lower is not upper:
        average_into(upper, lower)
        lower = upper

    # Ask the rules now, so that edges which they would drop are never listed.
    directed = is_matrix_directed(symmetry, is_filler(diagonal), options, report)
    is_similarity = partial(matrix_has_self_similarities, diagonal, symmetry, directed)
    loops = _kept_loops(matrix, diagonal, is_similarity, options, report)
    if not directed and not symmetry.is_symmetric:
        upper = sum_opposite_cells(upper, lower, report)

    # Within a row come the cells left of the diagonal, then the loop, then those to its right.
    # Often there are only the last, and then the pairs are the edges, without a copy.
    parts = [(high, low, lower)] if directed else []
    parts += [(loops, loops, diagonal[loops])] if len(loops) else []
    entries = low, high, upper
    if parts or not upper.all():
        entries = row_by_row(len(diagonal), [*parts, entries])
    return EdgeRecords(len(diagonal), *entries, directed, matrix.vertices, "matrix")


def decoded_cells(matrix: Matrix, options: ReadOptions) -> np.ndarray | Sparse:
    """The cells, with NaN for `missing_values`, and the weights that the option `signs` gives."""
    cells, signs = matrix.cells, options.matrix_cell_options.signs
    if matrix.is_mapped or (signs is None and options.missing_values is None):
        return cells
    values = cells.values if isinstance(cells, Sparse) else cells
    values = numbers_without_codes(values, options.missing_values)
    if signs is not None:
        distinct, codes = np.unique(values.ravel(), return_inverse=True)
        values = mapped(distinct.tolist(), signs)[codes].reshape(values.shape)
    return cells._replace(values=values) if isinstance(cells, Sparse) else values


def _diagonal_and_pairs(cells: np.ndarray | Sparse) -> tuple[np.ndarray, Pairs]:
    if isinstance(cells, Sparse):
        return sparse_pairs(cells.shape[0], cells.rows, cells.columns, cells.values)
    return dense_pairs(cells)


def _finite_pairs(
    matrix: Matrix, diagonal: np.ndarray, pairs: Pairs, options: ReadOptions, report: Report
) -> Pairs:
    """The pairs without missing or infinite cells. Equal triangles become one array."""
    upper, lower = pairs.upper, pairs.lower
    if not (np.isfinite(upper).all() and (lower is upper or np.isfinite(lower).all())):
        triangles = _filled_triangles(diagonal, pairs, options, report)
        pairs = _without_empty_vertices(matrix, diagonal, pairs, options, report)
        pairs = _drop_missing_cells(matrix, pairs, triangles, options, report)
    is_equal = pairs.lower is pairs.upper or np.array_equal(pairs.upper, pairs.lower)
    return pairs._replace(lower=pairs.upper) if is_equal else pairs


def _filled_triangles(
    diagonal: np.ndarray, pairs: Pairs, options: ReadOptions, report: Report
) -> list[str]:
    """The triangles to read: "upper" and "lower", or just one if the other is left blank."""
    n = len(diagonal)
    filled = [
        name
        for name, cells in (("upper", pairs.upper), ("lower", pairs.lower))
        if np.count_nonzero(np.isnan(cells)) < n * (n - 1) // 2
    ]
    # With two vertices a triangle is a single cell, which may just be missing.
    if len(filled) == 1 and not options.directed and (n > 2 or diagonal.all()):
        report.note("one triangle of the matrix is blank, so the other was read as undirected")
        return filled
    return ["upper", "lower"]


def _without_empty_vertices(
    matrix: Matrix, diagonal: np.ndarray, pairs: Pairs, options: ReadOptions, report: Report
) -> Pairs:
    """Drop the pairs of the vertices that have no value at all, as a constant variable has none.

    Unless the whole `diagonal` is filler, their blank cells in it are set to 0.
    """
    n, is_blank = len(diagonal), np.isnan(pairs.upper) & np.isnan(pairs.lower)
    blanks = sum(np.bincount(ends[is_blank], minlength=n) for ends in (pairs.low, pairs.high))
    is_empty = np.equal(blanks, n - 1)
    # With `signs`, the cells may as well hold values that it does not map.
    if not is_empty.any() or is_empty.all() or options.signs is not None:
        return pairs
    names = matrix.vertices.get("name") or range(n)
    empty = listing([names[vertex] for vertex in np.flatnonzero(is_empty).tolist()])
    report.note(f"a vertex whose row and column are empty stays isolated: {empty}")
    if not is_filler(diagonal):
        diagonal[is_empty & np.isnan(diagonal)] = 0
    kept = ~(is_empty[pairs.low] | is_empty[pairs.high])
    return Pairs(*(array[kept] for array in pairs))


def _drop_missing_cells(
    matrix: Matrix, pairs: Pairs, triangles: list[str], options: ReadOptions, report: Report
) -> Pairs:
    """Check the cells of these triangles, and make missing ones 0. One triangle stands for both."""
    cells = np.column_stack([getattr(pairs, name) for name in triangles])

    def describe(index: int) -> str:
        pair, side = divmod(index, len(triangles))
        low, high = int(pairs.low[pair]), int(pairs.high[pair])
        place = matrix.place(low, high) if triangles[side] == "upper" else matrix.place(high, low)
        return _describe_cell(place, cells[pair, side], options)

    refuse_infinite(np.isinf(cells), describe)
    accept_missing(np.isnan(cells), describe, options, report)
    cells = np.nan_to_num(cells, copy=False)
    kept = cells.any(axis=1)
    return Pairs(pairs.low[kept], pairs.high[kept], cells[kept, 0], cells[kept, -1])


def _describe_cell(place: str, value: float, options: ReadOptions) -> str:
    """Say what is wrong with a cell that is not finite."""
    if np.isinf(value):
        return f"{place} is infinite"
    unmapped = Message(", or not among ", Keyword("signs")) if options.signs else ""
    return Message(f"{place} is NaN or empty", unmapped)


def _measure_symmetry(diagonal: np.ndarray, pairs: Pairs, dtype: np.dtype) -> Symmetry:
    """Compare the triangles: roughly if the matrix holds similarities, and else closely."""
    low, high, upper, lower = pairs
    if lower is upper:
        is_dominant = bool(diagonal.any()) and dominates(
            upright(diagonal), low, high, np.abs(upper)
        )
        return Symmetry(is_symmetric=True, is_triangle=False, diagonal_dominates=is_dominant)
    sizes, widest_half_gap = pair_sizes(upper, lower)
    is_dominant = dominates(diagonal, low, high, sizes)
    is_symmetric = is_roughly_symmetric(widest_half_gap, sizes.max())
    if is_symmetric and not is_dominant:
        is_symmetric = is_closely_symmetric(np.abs(lower / 2 - upper / 2), sizes, diagonal, dtype)
        is_dominant = is_symmetric and dominates(upright(diagonal), low, high, sizes)
    return Symmetry(is_symmetric, bool(upper.any() != lower.any()), is_dominant)


def _kept_loops(
    matrix: Matrix,
    diagonal: np.ndarray,
    is_similarity: Callable[[], bool],
    options: ReadOptions,
    report: Report,
) -> np.ndarray:
    """The vertices whose diagonal cell becomes an edge."""
    if drops_loops(diagonal, is_similarity, options, report, keep_self_similarities=False):
        dropped = int(np.count_nonzero(np.nan_to_num(diagonal)))
        report.rows += dropped
        report.loops += dropped
        return np.empty(0, np.int32)

    def describe(vertex: int) -> str:
        return _describe_cell(matrix.place(vertex, vertex), diagonal[vertex], options)

    has_weight = loops_with_weights(diagonal, describe, options, report)
    return np.flatnonzero(has_weight & (diagonal != 0)).astype(np.int32)

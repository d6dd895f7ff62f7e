"""The compiled pass over a matrix, against the dense matrix itself."""

import numpy as np
import pytest
import scipy.sparse as sp

import signed_louvain_igraph as sl
from signed_louvain_igraph._io.edges.matrix import Sparse
from signed_louvain_igraph._io.edges.pairs import dense_pairs, sparse_pairs


def random_matrix(random):
    n = int(random.integers(0, 40))
    cells = random.integers(-3, 4, (n, n)) * (random.random((n, n)) < random.random())
    shape = random.integers(4)
    if shape == 3:  # The pattern is symmetric, and the values are not.
        return cells * (cells.T != 0)
    return [cells, cells + cells.T, np.triu(cells)][shape]


def assert_pairs_of(cells, found):
    diagonal, pairs = found
    low, high = np.nonzero(np.triu((cells != 0) | (cells.T != 0), 1))
    expected = cells.diagonal(), low, high, cells[low, high], cells[high, low]
    for got, wanted in zip((diagonal, *pairs), expected, strict=True):
        assert np.array_equal(got, wanted)
    assert (pairs.upper is pairs.lower) == np.array_equal(cells, cells.T)


def test_dense_cells_of_any_type_and_layout():
    random = np.random.default_rng(0)
    for _ in range(40):
        cells = random_matrix(random)
        for dtype in ("f8", ">f8", "f4", "f2", "i1", "?"):
            typed = cells.astype(dtype)
            for view in (typed, typed.T, typed[::-1, ::-1], typed[::2, ::2]):
                assert_pairs_of(view, dense_pairs(view))


def test_a_dense_matrix_of_several_strips():
    cells = np.random.default_rng(0).integers(-1, 2, (700, 700))
    cells = cells + cells.T
    assert_pairs_of(cells, dense_pairs(cells))
    cells[699, 698] += 1
    assert_pairs_of(cells, dense_pairs(cells))


def test_stored_cells_in_any_order_with_repeats_and_zeros():
    random = np.random.default_rng(1)
    for _ in range(200):
        cells = random_matrix(random)
        rows, columns = np.nonzero(cells)
        by_columns, shuffled = np.lexsort((rows, columns)), random.permutation(len(rows))
        repeated = np.sort(random.integers(0, len(rows), len(rows))) if len(rows) else shuffled
        for order in (slice(None), by_columns, shuffled, repeated):
            r, c = rows[order], columns[order]
            values = cells[r, c] * (random.random(len(r)) > random.choice([0, 0.2]))
            total = np.zeros(cells.shape)
            np.add.at(total, (r, c), values)
            assert_pairs_of(total, sparse_pairs(len(cells), r, c, values))


@pytest.mark.parametrize("index", [-1, 3, 2**32])
def test_a_cell_outside_the_shape_is_refused(index):
    with pytest.raises(ValueError, match="outside its shape"):
        sparse_pairs(3, np.array([0]), np.array([index]), np.ones(1))


@pytest.mark.parametrize("call", [sl.find_partition, sl.as_graph])
def test_more_vertices_than_the_indices_hold_are_refused_at_once(call):
    n = 2**30 + 1
    sparse = sp.coo_matrix(([1.0], ([0], [n - 1])), (n, n))
    for matrix in (sparse, np.broadcast_to(np.int8(1), (n, n))):
        with pytest.raises(ValueError, match="may have 1,073,741,824 vertices"):
            call(matrix)


def test_the_least_asymmetry_is_seen():
    cells = np.random.default_rng(0).integers(1, 3, (9, 9)).astype(float)
    cells = cells + cells.T
    for row, column in zip(*np.tril_indices(9, -1), strict=True):
        for value in (np.nextafter(cells[row, column], 9), -cells[row, column], 0):
            changed = cells.copy()
            changed[row, column] = value
            assert_pairs_of(changed, sparse_pairs(9, *np.nonzero(changed), changed[changed != 0]))


@pytest.mark.parametrize("kind", ["csr", "csc", "coo", "lil", "dok", "bsr"])
def test_every_format_of_scipy(kind):
    random = np.random.default_rng(2)
    for _ in range(30):
        if (cells := random_matrix(random)).size:
            stored = Sparse.of(sp.coo_matrix(cells).asformat(kind))
            assert_pairs_of(cells, sparse_pairs(len(cells), *stored[1:]))


def test_compressed_rows_with_repeats_or_damage():
    matrix = sp.csr_matrix(([1.0, 2.0, 2.0, 1.0], [1, 1, 0, 0], [0, 2, 4]), (2, 2))
    assert sl.as_graph(matrix).es["weight"] == [3]
    matrix.indptr[1] = 9
    with pytest.raises(ValueError, match="do not fit"):
        sl.as_graph(matrix)

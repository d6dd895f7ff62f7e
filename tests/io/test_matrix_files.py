import gzip
import io
import pickle
import subprocess
import sys
import zipfile

import numpy as np
import pytest

from signed_louvain_igraph._io import limits, load_graph


@pytest.fixture
def path(tmp_path):
    return tmp_path / "matrix.npz"


def signed_matrix(n):
    upper = np.triu(np.random.default_rng(n).choice([-1.5, -1, 1, 2], size=(n, n)), 1)
    upper[0, 1] = -1
    return upper + upper.T


def adjacency(graph):
    return np.array(graph.get_adjacency(attribute="weight").data)


def saved(save, *arrays, **named):
    stream = io.BytesIO()
    save(stream, *arrays, **named)
    return stream.getvalue()


@pytest.mark.parametrize("n", [2, 3, 4, 7, 120])
@pytest.mark.parametrize("gap", [",", " "])
@pytest.mark.parametrize(
    ("corner", "has_top", "has_side", "name"),
    [
        ([], False, False, "{}"),
        ([], True, False, "v{}"),
        ([], False, True, "v{}"),
        *((corner, True, True, name) for corner in ([], [""], ["id"]) for name in ("v{}", "{}")),
    ],
)
def test_text_matrix(path, n, gap, corner, has_top, has_side, name):
    matrix, names = signed_matrix(n), [name.format(index) for index in range(n)]
    rows = [corner + names] * has_top
    rows += [[names[i]] * has_side + [f"{cell:g}" for cell in matrix[i]] for i in range(n)]
    path.write_text("\n".join(gap.join(row) for row in rows))
    graph, report = load_graph(path)
    assert (report.format, graph.vs["name"], graph.is_directed()) == ("matrix", names, False)
    assert np.array_equal(adjacency(graph), matrix)


def test_columns_follow_their_labels(path):
    path.write_text("Correlations;;\n;b;a\na;-0,5;1\nb;1;-0,5\n")
    graph, report = load_graph(path)
    assert (graph.vs["name"], graph.es["weight"], report.loops) == (["a", "b"], [-0.5], 2)


def test_one_triangle_of_a_correlation_matrix(path):
    path.write_text(",a,b,c\na,1\nb,-0.5,1\nc,0.25,0.75,1\n")
    for options in ({}, {"drop_missing": True, "directed": False}):
        graph, _ = load_graph(path, **options)
        assert (graph.es["weight"], graph.is_directed()) == ([-0.5, 0.25, 0.75], False)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("0 0.5 1\n0.5 0 1\n", "3 columns, but has only 2 rows"),
        ("0 1 0 1 0 1 1\n" * 9, "line 8.*more rows"),
        (",a,b\na,0,0.5\nc,0.5,0\n", "row 'c' but no such column"),
        (",a,a\na,0,0.5\na,0.5,0\n", "label 'a' 2 times"),
        (",a,b\na,0,x\nb,1,0\n", "line 2, column 3: 'x'"),
    ],
)
def test_bad_text_matrix(path, text, message):
    path.write_text(text)
    with pytest.raises(ValueError, match=message):
        load_graph(path)


@pytest.mark.parametrize("save", [np.save, np.savez, np.savez_compressed])
@pytest.mark.parametrize(("dtype", "order"), [("<f8", "C"), (">f4", "F"), ("i1", "F")])
def test_numpy_files(path, save, dtype, order):
    matrix = np.array([[0, 1, -2], [0, 0, 3], [4, 0, 0]], dtype=dtype, order=order)
    path.write_bytes(saved(save, matrix))
    graph, _ = load_graph(path)
    assert graph.vs["name"] == ["0", "1", "2"]
    assert np.array_equal(adjacency(graph), matrix)


@pytest.mark.parametrize("layout", ["csr", "csc", "coo", "dia", "bsr"])
def test_sparse_files(path, layout):
    sparse = pytest.importorskip("scipy.sparse")
    matrix = np.random.default_rng(0).integers(-2, 3, size=(6, 6))
    stored = sparse.csr_matrix(matrix)
    sparse.save_npz(path, stored.tobsr((2, 3)) if layout == "bsr" else stored.asformat(layout))
    assert np.array_equal(adjacency(load_graph(path)[0]), matrix)


def sparse_file(**changes):
    arrays = {"format": b"csr", "shape": [2, 2], "data": [-1], "indices": [1], "indptr": [0, 1, 1]}
    return saved(np.savez, **{**arrays, **changes})


@pytest.mark.slow
def test_no_optional_library_is_imported(path):
    path.write_bytes(sparse_file())
    script = (
        "import sys; sys.modules.update(scipy=None, pandas=None, networkx=None, openpyxl=None)\n"
        "from signed_louvain_igraph._io import as_graph, read_graph\n"
        "print(read_graph(sys.argv[1]).es['weight'], as_graph([[0, 2], [2, 0]]).es['weight'])"
    )
    output = subprocess.check_output([sys.executable, "-c", script, path], text=True)
    assert output.strip() == "[-1.0] [2.0]"


HUGE = {"descr": "<f8", "fortran_order": False, "shape": (10**6, 10**6)}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (pickle.dumps([[0, 1], [1, 0]]), "pickle"),
        (saved(np.save, np.array([[{}]])), "pickled"),
        (saved(np.savez, np.array([[{}]])), "pickled"),
        (saved(np.lib.format.write_array_header_1_0, HUGE), "declares shape"),
        (saved(np.save, np.eye(2))[:30], "header is damaged"),
        (saved(np.save, np.ones((5, 3))), "square"),
        (saved(np.save, np.eye(2) * 1j), "real numbers"),
        (saved(np.savez, a=np.eye(2), b=np.eye(2)), "several arrays"),
        (sparse_file(shape=[10**12, 10**12]), "too many vertices"),
        (sparse_file(indptr=[0, 10**12, 1]), "indptr"),
        (sparse_file(indices=[2]), "outside"),
        (sparse_file(data=[1, 2]), "length"),
        (sparse_file()[:200], "damaged"),
        (gzip.compress(b"a b 1\n" * 99)[:-9], "damaged"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_binary_files(path, content, message):
    path.write_bytes(content)
    with pytest.raises(ValueError, match=message):
        load_graph(path)


def zipped(content):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("edges.txt", content)
    return stream.getvalue()


@pytest.mark.parametrize("pack", [gzip.compress, zipped])
def test_limit_on_unpacking(path, monkeypatch, pack):
    path.write_bytes(pack(b"a b -1\n" * 20_000))
    assert load_graph(path)[0].es["weight"] == [-20_000]
    monkeypatch.setattr(limits, "FREE_EXPANSION_BYTES", 1000)
    with pytest.raises(ValueError, match="unpacks to more than"):
        load_graph(path)


def test_limit_on_a_line(path):
    path.write_text("a,b,1\n" + "0," * limits.MAX_LINE_CHARACTERS)
    with pytest.raises(ValueError, match="line 2 is over the limit"):
        load_graph(path)

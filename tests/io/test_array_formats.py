"""Parquet, MATLAB, NumPy, UCINET and Matrix Market files, against what their formats specify."""

import io
import json
import struct
import zipfile
from pathlib import Path

import h5py
import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet
import pytest
import scipy.io
from scipy import sparse

from signed_louvain_igraph import as_graph, read_graph, read_layers
from signed_louvain_igraph._io import limits, load_graph, load_samples

pytestmark = pytest.mark.filterwarnings("error")
W = np.array([[0, 1.5, -2], [1.5, 0, 3], [-2, 3, 0]])
WEIGHTS = [1.5, -2, 3]


def saved(save, *arguments, **keywords):
    stream = io.BytesIO()
    save(stream, *arguments, **keywords)
    return io.BytesIO(stream.getvalue())


def text(content):
    return io.BytesIO(content.encode())


def named_edges(graph):
    names = graph.vs["name"]
    return {(names[edge.source], names[edge.target]): edge["weight"] for edge in graph.es}


# Parquet and Arrow.


def arrow(frame):
    """The table that pandas would store, without pyarrow's deprecated calls to pandas."""
    index = frame.index
    described = {"kind": "range", "name": index.name}
    described |= {"start": index.start, "stop": index.stop, "step": index.step}
    return with_index(pa.table({str(name): list(it) for name, it in frame.items()}), [described])


def with_index(table, levels):
    return table.replace_schema_metadata({"pandas": json.dumps({"index_columns": levels})})


@pytest.mark.filterwarnings("ignore::DeprecationWarning", "ignore::FutureWarning")
@pytest.mark.parametrize("index", [range(1, 4), range(10, 40, 10), range(2, -1, -1), range(3)])
def test_a_range_index_labels_the_rows(index):
    frame = pd.DataFrame(W, index, index).iloc[:, [2, 0, 1]]
    table = pa.Table.from_pandas(frame)
    for graph in (as_graph(table), as_graph(table.to_batches()[0])):
        assert (graph.vs["name"], graph.es["weight"]) == (list(index), WEIGHTS)
    graph = read_graph(saved(lambda file: pyarrow.parquet.write_table(table, file)))
    assert (graph.vs["name"], graph.es["weight"]) == (list(map(str, index)), WEIGHTS)


def test_a_named_range_index_may_hold_the_sources():
    frame = pd.DataFrame({"target": [1, 2, 0], "weight": WEIGHTS}).rename_axis("source")
    assert named_edges(as_graph(arrow(frame))) == named_edges(as_graph(frame))


def test_a_range_index_names_the_rows_to_correlate():
    table = arrow(pd.DataFrame(W, range(2001, 2004), list("abc")))
    samples = load_samples(saved(lambda file: pyarrow.parquet.write_table(table, file)))
    assert list(map(str, samples[1])) == ["2001", "2002", "2003"]


@pytest.mark.parametrize(
    "levels",
    [
        [{"kind": "range", "start": 1, "stop": 9, "step": 1}],  # As after a filter.
        [{"kind": "range", "start": 1, "stop": 4, "step": 0}],
        [{"kind": "range", "start": "1", "stop": 10**30}],
        7,
    ],
)
def test_an_index_that_does_not_fit_is_ignored(levels):
    table = with_index(pa.table(dict(zip("abc", W, strict=True))), levels)
    assert as_graph(table).vs["name"] == list("abc")


def test_lists_count_towards_the_size_of_a_parquet_file(monkeypatch):
    monkeypatch.setattr(limits, "FREE_EXPANSION_BYTES", 10**5)
    table = pa.table({"a": [1], "b": [2], "notes": [[0] * 10**5]})
    with pytest.raises(ValueError, match="unpacks to more"):
        read_graph(saved(lambda file: pyarrow.parquet.write_table(table, file)))


# MATLAB.


def cells(rows):
    array = np.empty((len(rows), len(rows[0])), object)
    for row, column in np.ndindex(array.shape):
        array[row, column] = rows[row][column]
    return array


def version_5(variables):
    return saved(scipy.io.savemat, variables)


def version_73(variables):
    """Store values as MATLAB does: transposed, and with cells as references."""

    def store(group, name, value):
        if callable(value):
            value(group, name)
        elif isinstance(value, dict):
            fields = group.create_group(name)
            for field, item in value.items():
                store(fields, field, item)
        elif isinstance(value, str):
            group[name] = np.frombuffer(value.encode("utf-16-le"), "<u2")[:, None]
            group[name].attrs["MATLAB_class"] = np.bytes_("char")
        elif sparse.issparse(value):
            store(group, name, {"data": value.data, "ir": value.indices, "jc": value.indptr})
            group[name].attrs["MATLAB_sparse"] = value.shape[0]
        elif value.dtype == object:
            references = group.create_dataset(name, value.T.shape, h5py.ref_dtype)
            for position, item in np.ndenumerate(value.T):
                store(hidden, key := f"{references.name} {position}".replace("/", " "), item)
                references[position] = hidden[key].ref
        elif value.dtype.kind == "c":
            group[name] = np.rec.fromarrays([value.real.T, value.imag.T], names="real,imag")
        else:
            group[name] = value.T

    data = io.BytesIO()
    with h5py.File(data, "w", userblock_size=512) as file:
        hidden = file.create_group("#refs#")
        for name, value in variables.items():
            store(file, name, value)
    return io.BytesIO(b"MATLAB 7.3 MAT-file".ljust(512) + data.getvalue()[512:])


@pytest.fixture(params=[version_5, version_73])
def mat(request):
    return request.param


@pytest.mark.parametrize(
    ("wrap", "label"),
    [(np.array, "{}"), (sparse.csc_matrix, "c{{{}}}"), (lambda it: {"A": it}, "c{{{}}}.A")],
    ids=["dense", "sparse", "structures"],
)
def test_cells_are_numbered_by_column(mat, wrap, label):
    layers = read_layers(mat({"c": cells([[wrap(W), wrap(3 * W)], [wrap(2 * W), wrap(4 * W)]])}))
    factors = {name: graph.es["weight"][0] / 1.5 for name, graph in layers.items()}
    assert factors == {label.format(number): number for number in (1, 2, 3, 4)}


def test_names_in_a_cell_array_run_by_column(mat):
    names = cells([["a", "c"], ["b", "Zoë"]])
    graph = read_graph(mat({"W": np.eye(4) - 1, "names": names}))
    assert graph.vs["name"] == ["a", "b", "c", "Zoë"]


def test_a_name_beyond_the_basic_plane():
    names = ["a", "b", "\U0001f600"]
    assert read_graph(version_73({"W": W, "names": cells([names])})).vs["name"] == names


@pytest.mark.parametrize("other", [1j * W, sparse.csc_matrix(1j * W), 1j * np.array([W, W])])
def test_complex_numbers_are_passed_over(mat, other):
    graph, report = load_graph(mat({"A": other, "W": W}))
    assert graph.es["weight"] == WEIGHTS
    assert report.notices == ["'A' holds complex numbers, which are not read"]
    with pytest.raises(ValueError, match="'A' holds complex numbers"):
        read_graph(mat({"A": other, "W": W}), network="A")
    with pytest.raises(ValueError, match="no square matrix of real numbers; 'A' holds complex"):
        read_graph(mat({"A": other}))


def element(type_, *contents):
    content = b"".join(contents)
    return struct.pack("=II", type_, len(content)) + content + bytes(-len(content) % 8)


def array_5(array_class, *parts):
    return element(14, element(6, struct.pack("=II", array_class, 0)), *parts)


def shape_5(*shape):
    return element(5, np.array(shape, "i4").tobytes())


def object_5(name, class_name):
    handle = array_5(13, shape_5(6, 1), element(1), element(6, bytes(24)))
    return array_5(17, element(1, name), element(1, b"MCOS"), element(1, class_name), handle)


def beside_w(*arrays):
    return io.BytesIO(version_5({"W": W}).getvalue() + b"".join(arrays))


def object_73(class_name):
    def store(group, name):
        group[name] = np.zeros((1, 6), "u4")
        group[name].attrs.update(MATLAB_class=np.bytes_(class_name), MATLAB_object_decode=3)

    return store


def test_objects_are_passed_over_with_a_notice():
    workspace = array_5(9, shape_5(2, 2), element(1), element(2, bytes(4)))
    in_a_cell = array_5(1, shape_5(1, 1), element(1, b"t"), object_5(b"", b"table"))
    for file in (
        beside_w(object_5(b"names", b"string"), object_5(b"t", b"table"), workspace),
        beside_w(object_5(b"names", b"string"), in_a_cell),
        version_73({"W": W, "names": object_73("string"), "t": object_73("table")}),
    ):
        graph, report = load_graph(file)
        assert (graph.vs["name"], graph.es["weight"]) == (list("012"), WEIGHTS)
        strings, table = report.notices
        assert strings.startswith("'names' is a string array")
        assert "cellstr" in strings
        assert table.startswith("'t' is a MATLAB object of class 'table'")


def with_member(file, name, content):
    with zipfile.ZipFile(file, "a") as archive:
        archive.writestr(name, content)
    return io.BytesIO(file.getvalue())


def null_references(group, name):
    group.create_dataset(name, (1, 2), h5py.ref_dtype)


def nested(depth):
    inner = nested(depth - 1) if depth else element(14)
    return array_5(1, shape_5(1, 1), element(1, b"x"), inner)


@pytest.mark.parametrize(
    "make",
    [
        lambda: beside_w(array_5(99, shape_5(1, 1), element(1, b"x"))),
        lambda: beside_w(array_5(4, shape_5(), element(1, b"x"), element(16, b"a"))),
        lambda: beside_w(nested(200)),
        lambda: version_73({"W": W, "x": null_references}),
        lambda: with_member(saved(np.savez, W=W), "x.npy", b"\x93NUMPY\x01\x00\x02\x00{}"),
    ],
    ids=["unknown class", "text without axes", "too deep", "null references", "npz"],
)
def test_a_variable_that_fails_is_passed_over_with_a_warning(make):
    with pytest.warns(UserWarning, match="'x' cannot be read"):
        assert read_graph(make()).es["weight"] == WEIGHTS
    with pytest.raises(ValueError, match="'x' cannot be read"):
        read_graph(make(), network="x")


# NumPy.


@pytest.mark.parametrize("dtype", [complex, object, "M8[D]", "i4,f8"])
def test_arrays_of_other_types_are_passed_over(dtype):
    graph, report = load_graph(saved(np.savez, other=np.zeros((3, 3), dtype), W=W))
    assert graph.es["weight"] == WEIGHTS
    assert [notice[:13] for notice in report.notices] == ["'other' holds"]


def test_a_workspace_does_not_flood_the_notices():
    _, report = load_graph(saved(np.savez, *[1j * W] * 40, W=W))
    assert report.notices[5:] == ["40 variables in all were passed over"]


@pytest.mark.parametrize(
    "wrong",
    [
        {"indptr": np.array([], int)},
        {"indptr": [[0, 2, 4, 6]]},
        {"data": np.ones(5)},
        {"format": ["csr", "csc"]},
        {"format": b"\xff"},
        {"format": "bsr"},
        {"format": "dia", "data": W, "offsets": [0]},
        {"format": "coo", "coords": np.zeros((3, 6), int)},
        {"shape": [-3, -3]},
    ],
)
def test_damaged_sparse_arrays(wrong):
    arrays = dict(np.load(saved(sparse.save_npz, sparse.csr_matrix(W))))
    with pytest.raises(ValueError, match="the sparse matrix is damaged"):
        read_graph(saved(np.savez, **arrays | wrong))


STACKS_OF_ONE = {
    "npy": lambda: saved(np.save, W[None]),
    "npy, last axis": lambda: saved(np.save, W[..., None]),
    "npz": lambda: saved(np.savez, stack=W[None], ages=[1, 2, 3]),
    "mat": lambda: version_5({"stack": W[None]}),
    "mat 7.3": lambda: version_73({"stack": W[None]}),
    "mat cell": lambda: version_5({"stack": cells([[W]])}),
}


@pytest.mark.parametrize("kind", STACKS_OF_ONE)
def test_a_stack_of_one_is_a_graph(kind):
    assert read_graph(STACKS_OF_ONE[kind]()).es["weight"] == WEIGHTS


@pytest.mark.parametrize("kind", STACKS_OF_ONE)
def test_a_stack_of_one_is_one_layer(kind):
    layers = read_layers(STACKS_OF_ONE[kind]())
    assert {label: graph.es["weight"] for label, graph in layers.items()} == {"1": WEIGHTS}


@pytest.mark.parametrize("save", [lambda it: saved(np.savez, **it), version_5, version_73])
def test_a_folder_does_not_hide_the_variable_of_p_values(save):
    Path("p").mkdir()
    file = save({"r": W, "p": np.where(W > 2, 0.5, 0.01)})
    assert read_graph(file, p_values="p", max_p=0.05).es["weight"] == [1.5, -2]
    with pytest.raises(ValueError, match="p_values='p' is no matrix and no file"):
        read_graph(save({"r": W}), p_values="p", max_p=0.05)


# UCINET DL.


def dl(n, rows, layout="edgelist1", labels=""):
    return text(f"dl n={n} format={layout}\n{labels}\nlabels embedded:\ndata:\n{rows}")


@pytest.mark.parametrize(
    ("n", "rows", "names"),
    [(4, "4 2 -1\n2 1 1", "4213"), (5, "5 3 -1", "53142"), (4, "a b -1", "ab34")],
)
def test_isolates_get_names_that_no_label_has(n, rows, names):
    assert load_graph(dl(n, rows))[0].vs["name"] == list(names)


@pytest.mark.parametrize("labels", ["", "labels:\nAnn Bob Cy"])
def test_labels_ignore_case(labels):
    graph, report = load_graph(dl(3, "Ann Bob -1\nCy ANN 2\nbob Cy 3", labels=labels))
    assert named_edges(graph) == {("Ann", "Bob"): -1, ("Cy", "Ann"): 2, ("Bob", "Cy"): 3}
    assert report.notices[0] == "'ANN' was read as 'Ann', since UCINET ignores case (2 such in all)"


def test_a_node_list_ignores_case():
    assert load_graph(dl(2, "a b\nB A", "nodelist1"))[0].vs["name"] == ["a", "b"]


def test_declared_labels_stay_apart():
    graph, _ = load_graph(dl(3, "a A -1\nA B 1", labels="labels:\na A b"))
    assert named_edges(graph) == {("a", "A"): -1, ("A", "b"): 1}


# Matrix Market.


@pytest.mark.parametrize(
    ("banner", "body", "weights"),
    [
        ("coordinate real symmetric", "+3 3 2\n+2 +1 +1e+1\n3 2\t-1", [10, -1]),
        ("coordinate integer symmetric", "3 3 2\n2 1 +1\n3 2 -1", [1, -1]),
        ("coordinate double symmetric", "3 3 2\n2 1 +.5\n3 2 -1", [0.5, -1]),
        ("coordinate unsigned-integer symmetric", "3 3 2\n2 1 1\n3 2 2", [1, 2]),
        ("array real general", "2 2\n+0\n+2\n+2\n0", [2]),
    ],
)
def test_matrix_market_numbers(banner, body, weights):
    graph, _ = load_graph(text(f"%%MatrixMarket matrix {banner}\n{body}\n"))
    assert graph.es["weight"] == weights

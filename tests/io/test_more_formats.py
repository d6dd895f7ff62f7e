"""Files that other programs wrote, read back as the matrix that went in."""

import gzip
import io
import sys
import tarfile
import tempfile
import zipfile

import h5py
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.io
from scipy import sparse

from signed_louvain_igraph import read_graph, read_layers
from signed_louvain_igraph._io import limits, load_graph, split_stack

pytestmark = pytest.mark.filterwarnings("error::UserWarning")
ARCS = np.array([[0, 1.5, -2], [-1, 0, 0], [0, 3, 0]])
EDGES = np.array([[0, 1.5, -2], [1.5, 0, 3], [-2, 3, 0]])
NAMES = ["ab", "c", "d"]


def saved(save, *arguments, **keywords):
    stream = io.BytesIO()
    save(stream, *arguments, **keywords)
    return stream.getvalue()


def stream(content):
    return io.BytesIO(content.encode() if isinstance(content, str) else content)


def adjacency(graph):
    return np.array(graph.get_adjacency(attribute="weight").data)


def matlab_73(fill):
    """HDF5 behind MATLAB's 512 bytes of header."""
    data = io.BytesIO()
    with h5py.File(data, "w", userblock_size=512) as file:
        fill(file)
    return b"MATLAB 7.3 MAT-file".ljust(512) + data.getvalue()[512:]


def with_names_73(file):
    file["W"] = ARCS.T
    for name in NAMES:
        file[f"#refs#/{name}"] = np.array([[ord(letter)] for letter in name], np.uint16)
        file[f"#refs#/{name}"].attrs["MATLAB_class"] = np.bytes_("char")
    references = [[file[f"#refs#/{name}"].ref for name in NAMES]]
    file.create_dataset("names", data=references, dtype=h5py.ref_dtype)


def sparse_73(file):
    cells, group = sparse.csc_matrix(ARCS), file.create_group("A")
    group.attrs["MATLAB_sparse"] = 3
    group.update(data=cells.data, ir=cells.indices.astype("u8"), jc=cells.indptr.astype("u8"))


def archive(files, kind="bz2"):
    data = io.BytesIO()
    if kind == "zip":
        with zipfile.ZipFile(data, "w") as packed:
            for name, content in files.items():
                packed.writestr(name, content)
        return data.getvalue()
    with tarfile.open(fileobj=data, mode=f"w:{kind}") as packed:
        for name, content in files.items():
            entry = tarfile.TarInfo(name)
            entry.size = len(content)
            packed.addfile(entry, io.BytesIO(content))
    return data.getvalue()


def gexf(matrix, kind):
    network = nx.from_pandas_adjacency(pd.DataFrame(matrix, NAMES, NAMES), kind)
    return saved(lambda file: nx.write_gexf(network, file))


ROWS = b"1 2 1.5\n1 3 -2\n2 1 -1\n3 2 3\n"
CELLS = "0 1.5 -2\n-1 0 0\n0 3 0\n"
FILES = {
    "mat": (saved(scipy.io.savemat, {"W": ARCS, "n": 3, "age": [1, 2, 3]}), ARCS, "012"),
    "mat names": (saved(scipy.io.savemat, {"W": ARCS, "at": np.array(NAMES, object)}), ARCS, NAMES),
    "mat struct": (saved(scipy.io.savemat, {"P": {"A": sparse.csc_matrix(ARCS)}}), ARCS, "012"),
    "mat 7.3": (matlab_73(with_names_73), ARCS, NAMES),
    "mat 7.3 sparse": (matlab_73(sparse_73), ARCS, "012"),
    "npz names": (saved(np.savez, matrix=ARCS, names=NAMES, group=[0, 0, 1]), ARCS, NAMES),
    "mtx": (saved(scipy.io.mmwrite, sparse.coo_matrix(ARCS)), ARCS, "123"),
    "mtx symmetric": (saved(scipy.io.mmwrite, EDGES), EDGES, "123"),
    "mtx pattern": (
        b"%MatrixMarket matrix coordinate pattern general\n3 3 4\n" + ROWS,
        ARCS,
        "123",
    ),
    "parquet": (saved(pd.DataFrame(ARCS, NAMES, NAMES).to_parquet), ARCS, NAMES),
    "gexf": (gexf(EDGES, nx.Graph), EDGES, NAMES),
    "gexf arcs": (gexf(ARCS, nx.DiGraph), ARCS, NAMES),
    "dl": (f"DL N=3\nlabels:\nab,c,d\nDATA:\n{CELLS}", ARCS, NAMES),
    "dl embedded": (
        "dl n 3 labels embedded\ndata:\nab c d\nab 0 1.5 -2 c -1 0 0 d 0 3 0",
        ARCS,
        NAMES,
    ),
    "dl half": ("dl n=3 format=lowerhalf diagonal absent\ndata:\n1.5\n-2 3\n", EDGES, "123"),
    "dl list": (b"dl n=3\nformat=edgelist1\ndata:\n" + ROWS, ARCS, "123"),
    "konect": (
        archive({"x/README.x": b"Hi", "x/meta.x": b"a: b", "x/out.x": b"% asym\n" + ROWS}),
        ARCS,
        "123",
    ),
    "zip of gz": (
        archive({"readme.html": b"<p>", "m.gz": gzip.compress(CELLS.encode())}, "zip"),
        ARCS,
        "012",
    ),
    "counts": ("3 6\n1 2 1.5\n1 3 -2\n2 3 3\n", EDGES, "123"),
    "project": (
        b"*Network n\n*Vertices 3\n*Arcs\n" + ROWS + b"*Vector v\n*Vertices 3\n1\n2\n3",
        ARCS,
        "123",
    ),
    "untidy pajek": (
        '*Vertices 3\n1 "a&#98;" [1-*]\n# note\n2 c\n3 d\n*Arcs\n"ab" "c" 1.5\n# checked\n'
        "1: 1 3 -2. [2-3]\n\n2 1 -1\n3 2 .3e1\n",
        ARCS,
        NAMES,
    ),
}


@pytest.mark.parametrize("kind", FILES)
def test_formats(kind):
    content, matrix, names = FILES[kind]
    graph = read_graph(stream(content))
    assert (graph.vs["name"], graph.is_directed()) == (list(names), matrix is ARCS)
    assert np.array_equal(adjacency(graph), matrix)


@pytest.mark.parametrize(
    ("kind", "module", "extra"),
    [
        ("mat", "scipy.io", "matlab"),
        ("mat 7.3", "h5py", "matlab"),
        ("mtx", "scipy.io", "sparse"),
        ("parquet", "pyarrow.parquet", "parquet"),
    ],
)
def test_a_missing_library_names_its_extra(monkeypatch, kind, module, extra):
    monkeypatch.setitem(sys.modules, module, None)
    with pytest.raises(ValueError, match=rf"\[{extra}\]"):
        read_graph(stream(FILES[kind][0]))


@pytest.mark.parametrize("kind", ["mat", "mat 7.3", "parquet", "gexf", "mtx", "konect", "dl"])
def test_a_cut_off_file_is_refused(kind):
    content = FILES[kind][0]
    # Older SciPy writes so many zeros that an eighth of its file is only the last number's.
    eighths = 6 if kind == "mtx" else 7
    with pytest.raises(ValueError, match=r"damaged|needs 9 cells"):
        read_graph(stream(content[: len(content) * eighths // 8]))


ZEROS = np.zeros((300, 300))


@pytest.mark.parametrize(
    "make",
    [
        lambda: saved(scipy.io.savemat, {"S": {"W": ZEROS}}, do_compression=True),
        lambda: matlab_73(lambda file: file.create_dataset("W", (10**5, 10**5), "f8")),
        lambda: saved(pd.DataFrame({"a": np.zeros(10**5), "b": 1}).to_parquet),
        lambda: archive({"out.x": b"1 2 -1\n" * 10**5}, "gz"),
        lambda: "%%MatrixMarket matrix coordinate real general\n3 3 9999999999\n1 2 1\n",
        lambda: "%%MatrixMarket matrix array real general\n99999 99999\n1\n",
        lambda: "dl n=99999999999\ndata:\n1",
        lambda: "99999999999 1\n1 2 -1\n",
    ],
)
def test_limits(monkeypatch, make):
    monkeypatch.setattr(limits, "FREE_EXPANSION_BYTES", 10**5)
    with pytest.raises(ValueError, match=r"too many|unpacks to more"):
        read_graph(stream(make()))


def test_hdf5_links_are_not_followed(tmp_path):
    with h5py.File(tmp_path / "other.h5", "w") as other:
        other["W"] = ARCS
    link = h5py.ExternalLink(str(tmp_path / "other.h5"), "W")
    with pytest.raises(ValueError, match="no square matrix"):
        read_graph(stream(matlab_73(lambda file: file.update(W=link))))


STACK = np.array([EDGES, -EDGES])


@pytest.mark.parametrize(
    ("content", "labels"),
    [
        (saved(np.save, STACK), "12"),
        (saved(np.save, STACK.transpose(1, 2, 0)), "12"),
        (saved(scipy.io.savemat, {"FC": STACK.transpose(1, 2, 0)}), "12"),
        (saved(np.savez, p=EDGES, q=-EDGES), "pq"),
        (archive({"p": saved(np.savetxt, EDGES), "q": saved(np.savetxt, -EDGES)}, "zip"), "pq"),
        (b"dl n=3 nm=2\nlevel labels:\np q\ndata:\n" + saved(np.savetxt, np.vstack(STACK)), "pq"),
    ],
    ids=range(6),
)
def test_several_matrices_are_layers(content, labels):
    with pytest.raises(ValueError, match=rf"'{labels[0]}', '{labels[1]}'.*network=.*read_layers"):
        read_graph(stream(content))
    layers = read_layers(stream(content))
    assert list(layers) == list(labels)
    assert np.array_equal([adjacency(graph) for graph in layers.values()], STACK)
    assert np.array_equal(adjacency(read_graph(stream(content), network=labels[1])), -EDGES)


def test_the_symmetry_of_a_cube_shows_its_axis():
    cube = np.array([EDGES, -EDGES, 2 * EDGES])
    assert np.array_equal(split_stack(cube), cube)
    assert np.array_equal(split_stack(cube.transpose(1, 2, 0)), cube)
    assert split_stack(EDGES) is None


@pytest.mark.parametrize(
    "content",
    [
        saved(np.savez, friend=ARCS.clip(0), foe=(-ARCS).clip(0), other=EDGES),
        "*Network friend\n*Vertices 3\n*Arcs\n1 2 2.5\n3 2 3\n"
        "*Network foe\n*Vertices 3\n*Edges\n1 2\n*Arcs\n1 3 2\n",
    ],
    ids=["matrices", "project"],
)
def test_signs_weigh_named_networks(content):
    with pytest.raises(ValueError, match="signs="):
        read_graph(stream(content))
    graph = read_graph(stream(content), signs={"friend": 1, "foe": -1})
    assert np.array_equal(adjacency(graph), ARCS)


def test_pajek_times_and_relations():
    text = '*Vertices 3\n*Edges :1 "near"\n1 2 5 [1,3-*]\n*Edges :2 "far"\n2 3 [2-4]\n1: 1 3 -1\n'
    times = read_layers(stream(text))
    weights = {label: graph.es["weight"] for label, graph in times.items()}
    assert weights == {"1": [5, -1], "2": [1, -1], "3": [5, 1, -1], "4": [5, 1, -1]}
    relations = read_layers(stream(text), "relation")
    assert [graph.es["weight"] for graph in relations.values()] == [[5, -1], [1]]
    for signs in ({"near": 1, "far": -3}, {1: 1, 2: -3}):
        graph = read_graph(stream(text.replace(" -1", "")), signs=signs)
        assert graph.es["weight"] == [5, -3, 1]


def test_a_count_line_keeps_vertices_without_edges():
    assert read_graph(stream("5 2\n1 2 1\n2 4 -1\n")).get_edgelist() == [(0, 1), (1, 3)]
    assert read_graph(stream("5 5 3\n0 1 1\n1 2 -1\n0 2 1\n")).vs["name"] == list("01234")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("*Vertices 3\n*Arcs\n1 2 -1\n2,3 1\n3 1 1\n", "line 4"),
        ("*Vertices 3\n*Arcslist\n1 2\n\nx 3\n", "line"),
        ("*Vertices 3\n1 a\nstray\n3 c\n*Arcs\n1 2 -1\n", "line 3"),
        ("graph [ ]\ngraph [ ]", "line 2"),
        ("dl n=2\ndata:\n0 1\nx 0\n", "line 4"),
        ("%%MatrixMarket matrix coordinate real general\n3 3 1\n2 1 -1,5\n", "line 3"),
    ],
)
def test_nothing_is_dropped_silently(text, message):
    with pytest.raises(ValueError, match=message):
        read_graph(stream(text))


def graphml(keys, edges, nodes='<node id="R&amp;D"/><node id="b"/>'):
    return f'<graphml>{keys}<graph edgedefault="undirected">{nodes}{edges}</graph></graphml>'


EDGE = '<edge source="b" target="R&amp;D"><data key="weight">-2</data></edge>'


@pytest.mark.parametrize(
    "text",
    [
        graphml('<key id="weight" for="all" attr.name="weight" attr.type="double"/>', EDGE),
        graphml('<key id="weight"/>', EDGE),
        graphml("", EDGE),
        graphml("", EDGE)
        .replace("<", "<g:")
        .replace("<g:/", "</g:")
        .replace("ml>", 'ml xmlns:g="x">', 1),
        'graph [ node [ id 1 label "R&amp;D" ] node [ id 2 label "b" ]'
        " edge [ source 2 target 1 w -2.E+00 ] ]",
    ],
)
def test_graph_files_as_written(text):
    graph = read_graph(stream(text))
    assert (graph.vs["name"], graph.es["weight"], graph.is_directed()) == (
        ["R&D", "b"],
        [-2],
        False,
    )
    assert adjacency(read_graph(stream(text), directed=True)).tolist() == [[0, -2], [-2, 0]]


def test_graphml_directions_and_long_integers():
    keys = '<key id="n" for="node" attr.name="user" attr.type="long"/>'
    nodes = f'<node id="R&amp;D"><data key="n">{2**62 + 1}</data></node><node id="b"/>'
    arc = EDGE.replace("<edge", '<edge directed="1"')
    graph = read_graph(stream(graphml(keys, arc + EDGE.replace("-2", "-5"), nodes)))
    assert adjacency(graph).tolist() == [[0, -5], [-7, 0]]
    assert graph.vs[0]["user"] == 2**62 + 1


def test_any_binary_stream(tmp_path):
    with tempfile.NamedTemporaryFile(dir=tmp_path, delete=False) as file:
        file.write(ROWS)
        file.seek(0)
        assert read_graph(file, directed=True).ecount() == 4
    with io.FileIO(file.name) as raw:
        assert load_graph(raw, directed=True)[1].rows == 4
    with pytest.raises(TypeError, match="'rb'"):
        read_graph(io.StringIO("a b 1"))


def test_a_pajek_relation_keeps_its_name_where_it_is_continued():
    text = '*Vertices 3\n*Arcs :1 "shuns"\n*Arcs :2 "helps"\n*Arcs\n1 2\n*Arcs :2\n2 3 .5\n'
    assert read_graph(stream(text), signs={"shuns": -1, "helps": 1}).es["weight"] == [-1, 0.5]


def test_gexf_edges_keep_their_own_direction_and_may_share_an_id():
    text = """<gexf xmlns="http://gexf.net/1.3"><graph defaultedgetype="directed">
    <nodes><node id="a"/><node id="b"/><node id="c"/></nodes><edges>
    <edge id="0" source="a" target="b" weight="-1"/><edge id="0" source="a" target="b" weight="-3"/>
    <edge id="0" source="c" target="b" type="undirected"/></edges></graph></gexf>"""
    assert adjacency(read_graph(stream(text))).tolist() == [[0, -4, 0], [0, 0, 1], [0, 1, 0]]


@pytest.mark.parametrize(
    ("field", "entries"),
    [("pattern", "2 1\n3 2 -1"), ("real", "2 1 1\n3 2 1 -1"), ("real", "2 1 1\n3 2 1-2")],
)
def test_matrix_market_entries_are_read_whole(field, entries):
    with pytest.raises(ValueError, match="line 4"):
        read_graph(stream(f"%%MatrixMarket matrix coordinate {field} general\n3 3 2\n{entries}\n"))


@pytest.mark.parametrize(
    ("tag", "damaged"),
    [
        ((9, 72), (116, 72)),  # The type of the numbers is unknown,
        ((9, 72), (14, 72)),  # or is that of an array.
        ((6, 8, 6), (6, 8, 0x806)),  # Imaginary parts are promised.
        ((5, 8, 1, 2), (5, 8, 2**20, 2**20)),  # The cell array is huge.
    ],
)
def test_damage_that_would_crash_scipy(tag, damaged):
    cells = np.empty(2, dtype=object)
    cells[:] = [EDGES, ARCS]
    content = saved(scipy.io.savemat, {"s": {"cells": cells}})
    old, new = (np.array(it, dtype=np.uint32).tobytes() for it in (tag, damaged))
    assert old in content
    with pytest.raises(ValueError, match=r"damaged|unpacks to more"):
        read_layers(stream(content.replace(old, new, 1)))


def test_unknown_binary_data_is_not_blamed_on_utf_8():
    with pytest.raises(ValueError, match="binary data"):
        read_graph(stream(saved(scipy.io.savemat, {"R": np.full((9, 9), -0.3)}, format="4")))


@pytest.mark.parametrize("size", [7, 130])
@pytest.mark.parametrize("options", [{}, {"index": False}, {"index_label": "region"}])
def test_numbered_matrices_that_are_longer_than_the_head(size, options):
    matrix = np.corrcoef(np.random.default_rng(size).normal(size=(size, 20)))
    graph = read_graph(stream(pd.DataFrame(matrix).to_csv(**options)))
    assert graph.es["weight"] == pytest.approx(matrix[np.triu_indices(size, 1)])


@pytest.mark.parametrize(
    ("text", "options", "vertices"),
    [
        ("9\n1 2 1\n2 3 -1\n3 4 1\n1 4 1\n", {}, 9),
        ("# gene_a gene_b kind score\np q x 1\nq r x -1\nr s y 1\np s y 1\n", {"weight": 4}, 4),
        ("who,whom,up\np,q,1\nq,r,-1\nr,s,1\np,s,1\n", {}, 4),
    ],
)
def test_first_lines_that_are_no_edges(text, options, vertices):
    graph = read_graph(stream(text), **options)
    assert (graph.vcount(), graph.es["weight"]) == (vertices, [1, -1, 1, 1])


def test_a_matrix_of_labels_alone():
    with pytest.raises(ValueError, match="line 2: the matrix has labels, but no numbers"):
        read_graph(stream("+\na\nb"), header=True, format="matrix")

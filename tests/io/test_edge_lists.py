import bz2
import gzip
import io
import lzma

import numpy as np
import pytest

from signed_louvain_igraph._core.messages import spelled
from signed_louvain_igraph._io import OPTIONS, load_graph, read_graph

CLEAN = "source,target,weight\nAnn,Zoë,1.5\nZoë,Cy,-1\nCy,Ann,1\n"
EDGES = [("Ann", "Zoë", 1.5), ("Zoë", "Cy", -1), ("Ann", "Cy", 1)]
ROWS = CLEAN.partition("\n")[2]


@pytest.fixture
def load(tmp_path):
    def load(content, **options):
        path = tmp_path / "network.dat"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        graph, report = load_graph(path, **options)
        names = graph.vs["name"]
        return [(names[e.source], names[e.target], e["weight"]) for e in graph.es], graph, report

    return load


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        ROWS,
        *(CLEAN.encode(code) for code in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252")),
        gzip.compress(CLEAN.encode(), mtime=0),  # The time would be part of the test's name.
        *(pack(CLEAN.encode()) for pack in (bz2.compress, lzma.compress)),
        *(CLEAN.replace("\n", end) for end in ("\r\n", "\r", "\r\r\n", "\n\n", ",\n", "\n,,\n")),
        *(CLEAN.replace(",", gap) for gap in ("\t", " ", "   ", " , ", "|", ";", "\t\t")),
        *(ROWS.replace(",", gap).replace(".", ",") for gap in ";\t "),
        CLEAN.replace("Zoë,Cy", "Zoe\u0308,Cy"),
        CLEAN.replace("-1", "\u200e\u20141").replace("1.5", "\uff11\uff0e\uff15"),
        CLEAN.replace("Zoë,Cy", "source,target,weight\nZoë,Cy"),
        CLEAN.replace("Zoë,Cy", "source,target,weight\nZoë,Cy").replace("source", "src"),
        "sep=;\n" + CLEAN.replace(",", ";"),
        CLEAN.replace("Ann", '"Ann"').replace("-1", '"-1"'),
        CLEAN.replace("-1", "\u22121").replace("1.5", "+15e-1"),
        CLEAN.replace("-1", "Negative").replace(",1\n", ",+\n"),
        CLEAN.replace("-1", "-").replace(",1\n", ",positive\n"),
        "# a, b, c\n% note\n" + CLEAN.replace("-1\n", "-1 # enemies\n# more\n"),
        "Friends and foes\n\n" + CLEAN,
        "Friends and foes,,\nSurvey, spring 2020,\n" + CLEAN,
        "Friends and foes\n" + CLEAN.replace(",", " "),
        "Friends and foes\n" + ROWS,
        "Wer,Wen,Gewicht\n" + ROWS,
        "WEIGHT,Target,Source\n1.5,Zoë,Ann\n-1,Cy,Zoë\n1,Ann,Cy",
        "# weight,to,from\n1.5,Zoë,Ann\n-1,Cy,Zoë\n1,Ann,Cy",
        ",from_id,to_id,time,Rating (avg)\n0,Ann,Zoë,5,1.5\n1,Zoë,Cy,6,-1\n2,Cy,Ann,7,1\n",
        '"from" "to" "w"\n"1" "Ann" "Zoë" 1.5\n"2" "Zoë" "Cy" -1\n"3" "Cy" "Ann" 1\n',
        'note,node1,node2,sign\n"two\nlines",Ann,Zoë,1.5\n,Zoë,Cy,-1\n"a,b",Cy,Ann,1\n',
        CLEAN.replace("weight", "weight,note").replace("1.5", '1.5,"one\nand so on\nand so forth"'),
        CLEAN.replace("weight", "weight,note").replace("1.5", f'1.5,"{"x" * 200_000}"'),
        "from,to,weight,sign\nAnn,Zoë,1.5,+\nZoë,Cy,1,-\nCy,Ann,1,+\n",
    ],
    ids=lambda content: ascii(content)[:30],
)
def test_saved_forms_equal_the_clean_one(load, content):
    edges, graph, report = load(content)
    assert edges == EDGES
    assert graph.vs["name"] == ["Ann", "Zoë", "Cy"]
    assert not graph.is_directed()
    assert report.rows == 3


@pytest.mark.parametrize("ending", ["", "# a comment takes the general reader\n"])
def test_names_stay_as_typed(load, ending):
    _, graph, _ = load("007,7,1\nNA,1.0,-1\n+7,nan,1\n1e3,null,1\n" + ending)
    assert graph.vs["name"] == ["007", "7", "NA", "1.0", "+7", "nan", "1e3", "null"]


@pytest.mark.parametrize(
    ("first", "second"),
    [("Ann", "ANN"), ("Ann", "Ann."), ("A B", "A\u00a0B"), ("O'N", "O\u2019N"), ("1", "1.0")],
)
def test_names_that_look_alike_stay_apart_with_a_warning(load, first, second):
    _, graph, report = load(f"{first},x,1\n{second},x,-1\n")
    assert graph.vs["name"] == [first, "x", second]
    assert report.warnings == [
        f"{first!r} and {second!r} look alike, but were read as two vertices (1 such in all)"
    ]


def test_a_repeated_header_is_no_edge(load):
    edges, _, report = load("from,to\na,b\nfrom,to\nc,d\n")
    assert edges == [("a", "b", 1), ("c", "d", 1)]
    assert "repeats of the header, as on line 3, were skipped" in report.notices


def test_a_dash_is_a_sign_where_no_number_is(load):
    assert load("a,b,-\nb,c,0\n")[0] == [("a", "b", -1)]


def test_a_vertex_may_be_named_like_a_sign(load):
    assert load("x,y,2\n")[0] == [("x", "y", 2)]
    assert load("a,Ally,-0.5\nb,Ally,1\n")[0] == [("a", "Ally", -0.5), ("Ally", "b", 1)]


def test_a_binary_stream():
    assert read_graph(io.BytesIO(gzip.compress(CLEAN.encode()))).es["weight"] == [1.5, -1, 1]


def test_long_names_late_in_a_file_stay_apart(load):
    edges, _, _ = load("a b -1\n" * 200 + "12345678x 12345678y 1\n")
    assert edges == [("a", "b", -200), ("12345678x", "12345678y", 1)]


def test_whole_numbers_are_in_numeric_order(load):
    assert load("10 2 1\n0 1 -1\n")[1].vs["name"] == ["0", "1", "2", "10"]


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("prefix", ["", "a long name "])
def test_random_rows_sum_as_a_matrix_does(load, directed, prefix):
    rng = np.random.default_rng(1)
    sources, targets = rng.integers(30, size=(2, 3000))
    weights = rng.integers(-2, 3, size=3000)
    rows = zip(sources, targets, weights, strict=True)
    text = "".join(f"{prefix}{u},{prefix}{v},{w}\n" for u, v, w in rows)
    edges, _, report = load(text, directed=directed)
    expected, found = np.zeros((2, 30, 30))
    np.add.at(expected, (sources, targets), weights)
    for u, v, weight in edges:
        found[int(u.removeprefix(prefix)), int(v.removeprefix(prefix))] = weight
    if not directed:
        expected, found = expected + expected.T, found + found.T
    assert np.array_equal(found, expected)
    assert report.rows == 3000 == len(edges) + report.repeated + report.zero


def test_vertices_outlive_edges_that_cancel(load):
    edges, graph, report = load("a,b,0.1\nb,a,0.2\na,b,-0.3\nc,d,0\ne,e,-2\n")
    assert edges == [("e", "e", -2)]
    assert graph.vs["name"] == list("abcde")
    assert (report.rows, report.repeated, report.zero) == (5, 2, 2)


@pytest.mark.parametrize(
    ("top", "options", "directed"),
    [
        ("# Directed graph: x\n", {}, True),
        ("# Undirected graph\n", {}, False),
        ("# directed: false\n", {}, False),
        ("Title\n# Directed graph\n", {}, True),
        ("% asym signed\n", {}, True),
        ("% sym signed\n% 2 2 2\n", {}, False),
        ("% asym signed\n", {"directed": False}, False),
        ("", {"directed": True}, True),
    ],
)
def test_direction(load, top, options, directed):
    edges, graph, _ = load(top + "1 2 1\n2 1 -3\n", **options)
    assert graph.is_directed() == directed
    assert edges == ([("1", "2", 1), ("2", "1", -3)] if directed else [("1", "2", -2)])


def test_gephi_type_column(load):
    assert load("Source,Target,Type,Id,Weight\na,b,Directed,0,-1\n")[1].is_directed()


@pytest.mark.parametrize(
    ("content", "message", "options", "first_edge"),
    [
        ("a,b,\nb,c,-1\nc,d,1", "line 1 has no weight", {"drop_missing": True}, ("b", "c", -1)),
        ("a b 1\n\nb c NA\n", "line 3 has no weight", {"drop_missing": True}, ("a", "b", 1)),
        ("a,b,1\n,c,1\n", "line 2 has no source", {"drop_missing": True}, ("a", "b", 1)),
        ("a\tb\t1,234\n", "line 1: '1,234'", {"decimal": "."}, ("a", "b", 1234)),
        ("a;b;1.234\n", "line 1: '1.234'", {"decimal": "."}, ("a", "b", 1.234)),
        ("#x,#y,1\na,#y,-1\n", "line 1 may be a comment", {"comment": "none"}, ("#x", "#y", 1)),
        ("a,b,1\n#a,c,1\n", "line 2 may be a comment", {"comment": "#"}, ("a", "b", 1)),
        ("from,to,p,q\na,b,1,2\n", "'p', 'q'", {"weight": "Q"}, ("a", "b", 2)),
        ("p,q,r,sign\na,b,c,1\n", "vertices", {"source": "q", "target": 3}, ("b", "c", 1)),
        ("node1,node2\na,b\n", "line 1 may be a header", {"header": True}, ("a", "b", 1)),
        ("0,1,2\na,b,-1\n", "line 1 may be a header", {"header": True}, ("a", "b", -1)),
        (",0,1,2\n0,a,b,-1\n", "line 1 may be a header", {"header": True}, ("a", "b", -1)),
        ("0,a,b,1\n1,b,c,-1\n", "line 1 may be 'layer", {"source": 2}, ("a", "b", 1)),
        ("a,b,-\nb,c,0.5\n", "line 1: '-' among numbers", {"drop_missing": True}, ("b", "c", 0.5)),
        ("a,b,1\n%,c,1\n", "line 2 may be a comment", {"comment": "none"}, ("a", "b", 1)),
        ("Wave,1,2020\nfrom,to,sign\na,b,1\n", "line 2", {"skip_lines": 1}, ("a", "b", 1)),
        ("% bip signed\nu1 m1 -1\n", "bipartite", {"skip_lines": 1}, ("u1", "m1", -1)),
        ("a:b:1\n", "two columns", {"delimiter": ":"}, ("a", "b", 1)),
        ("a b\t1\nb c\t2\n", "tabs or at spaces", {"delimiter": "space"}, ("a", "b", 1)),
        ("1 1 2 1\n1 2 3 1\n2 1 4 1\n", "layer", {"source": 1}, ("1", "1", 2)),
        ("layer,a,b\n1,x,y\n2,x,y\n", "layers", {"source": "a"}, ("x", "y", 2)),
        ("Ѓ,b,1".encode("cp1251"), "line 1", {"encoding": "cp1251"}, ("Ѓ", "b", 1)),
        ("0 1 1\n0 0 1\n1 0 0\n", "matrix or an edge", {"format": "edges"}, ("0", "1", 1)),
        ("%%MatrixMarket\n2 2 1\n1 2 -1\n", "line 2", {"skip_lines": 2}, ("1", "2", -1)),
    ],
)
def test_an_error_names_the_option_that_resolves_it(load, content, message, options, first_edge):
    with pytest.raises(ValueError, match=message) as error:
        load(content)
    assert "\n" not in str(error.value)
    for option in OPTIONS:
        if option.keyword in options:
            assert f"{option.keyword}=" in str(error.value)
            assert f"<{option.keyword}>" in spelled(error.value, lambda it: f"<{it.name}>")
    assert load(content, **options)[0][0] == first_edge


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "no rows"),
        ("source,target,weight\n", "no rows"),
        ("a,b,1\nb,c,maybe\nc,a,1", "line 2: 'maybe'"),
        ("a,b,maybe\nb,c,1\nc,a,1", "line 1: 'maybe'"),
        ("a,b,1\nb,c,inf\n", "line 2: 'inf'"),
        ("a,b,1\nb,c,1e999\n", "line 2: '1e999'"),
        ("a,b,1\nb,c,1_0\n", "line 2: '1_0'"),
        ("a,b,1e308\na,b,1e308\n", "sum to more"),
        ("a;b;0,5\nb;c;0.5\n", "line 2: '0.5'"),
        ("from,to,weight\na,b,0,5\nb,c,1,5\n", "line 2 has 4 cells"),
        ("a b 1\nb c 1\nNew York b 1\n", "line 3 has 4 cells"),
        ("a b\nb c 1\nc a -1\n", "line 1 has no weight"),
        ('a,b,1,"x\nb,c,1,y\nc,d,1,"z"\n', "line 1 has a quote"),
        ("é,b,1\n".encode() + "é,c,1\n".encode("cp1252"), "line 2 is not UTF-8"),
        ("é,b,1\n".encode("cp1252") + "é,c,1\n".encode(), "line 1 is not UTF-8"),
        ("New York Paris 1\nParis Rome -1\nRome Oslo 1\n", "line 1 has 4 cells"),
        ("a b {'weight': -1}\n", "networkx"),
        ('{"nodes": [], "links": []}', "JSON"),
        ("<!DOCTYPE html>\n<p>Not found</p>", "HTML"),
        (bytes(range(128)), "binary"),
    ],
)
def test_bad_content(load, content, message):
    with pytest.raises(ValueError, match=message):
        load(content)


@pytest.mark.parametrize(
    ("options", "kind"),
    [
        ({"directed": "yes"}, TypeError),
        ({"source": True}, TypeError),
        ({"source": 0}, ValueError),
        ({"weight": "absent"}, ValueError),
        ({"source": 1, "target": 1}, ValueError),
        ({"format": "csv"}, ValueError),
        ({"encoding": "hex"}, ValueError),
        ({"delimiter": "ab"}, ValueError),
        ({"skip_lines": -1}, ValueError),
        ({"sheet": 1}, ValueError),
    ],
)
def test_bad_options_are_named(load, options, kind):
    with pytest.raises(kind, match=next(iter(options))):
        load(CLEAN, **options)


def test_report_of_what_was_left_out(load):
    text = "from,to,weight,note\na,a,1,x\na,b,,y\nb,c,-1,z\n"
    edges, _, report = load(text, drop_missing=True, keep_diagonal=False)
    assert edges == [("b", "c", -1)]
    assert (report.rows, report.missing, report.loops) == (3, 1, 1)
    assert report.ignored_columns == ["note"]


def test_no_negative_edge_warns_at_the_call(tmp_path):
    (tmp_path / "plain").write_text("a b\nb c\n")
    with pytest.warns(UserWarning, match="no negative edge") as caught:
        assert read_graph(tmp_path / "plain").es["weight"] == [1, 1]
    assert caught[0].filename == __file__


def test_paths(tmp_path):
    with pytest.raises(FileNotFoundError):
        read_graph(tmp_path / "absent.csv")
    with pytest.raises(ValueError, match="folder"):
        read_graph(tmp_path)
    with pytest.raises(TypeError, match="path"):
        read_graph(0)


def test_the_option_table_matches_the_signature():
    assert [option.keyword for option in OPTIONS] == list(read_graph.__kwdefaults__)

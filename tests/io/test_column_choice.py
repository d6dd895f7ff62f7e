"""`columns`, `drop_columns` and `missing_values` give what editing the table by hand gives."""

import re

import numpy as np
import pandas as pd
import pytest
import scipy.sparse
from reading import advised, correlate, edges_of, read, stream

import signed_louvain_igraph as sl

NAMES = ["a", "b-c", "d, e", "f", "g", "h", "i"]
SAMPLES = pd.DataFrame(np.random.default_rng(0).normal(size=(12, 7)).round(3), columns=NAMES)
MATRIX = SAMPLES.corr().round(3)
CHOICES = [
    ({"columns": "2,4-5,7-"}, [1, 3, 4, 6]),
    ({"columns": "-3"}, [0, 1, 2]),
    ({"columns": ["h", "a", "b-c"]}, [0, 1, 5]),
    ({"columns": 'A,"d, e",g-i'}, [0, 2, 4, 5, 6]),
    ({"columns": "b-c-f"}, [1, 2, 3]),
    ({"columns": [1, range(3, 6)]}, [0, 2, 3, 4]),
    ({"columns": np.array([1, 2, 7])}, [0, 1, 6]),
    ({"drop_columns": "d, e"}, [0, 1, 3, 4, 5, 6]),
    ({"drop_columns": 2}, [0, 2, 3, 4, 5, 6]),
    ({"columns": "2-", "drop_columns": ("f", "i")}, [1, 2, 4, 5]),
]


def upper_triangle(matrix, kept):
    return np.asarray(matrix)[np.ix_(kept, kept)][np.triu_indices(len(kept), 1)].tolist()


@pytest.mark.parametrize(("options", "kept"), CHOICES)
def test_a_matrix_loses_the_rows_with_the_columns(options, kept):
    text = MATRIX.to_csv(index=False)
    for graph in (sl.as_graph(MATRIX, **options), read(text, **options)[0]):
        assert graph.vs["name"] == [NAMES[index] for index in kept]
        assert graph.es["weight"] == upper_triangle(MATRIX, kept)


@pytest.mark.parametrize(("options", "kept"), CHOICES)
def test_a_table_to_correlate(options, kept):
    expected = pytest.approx(upper_triangle(SAMPLES.corr(), kept))
    graph = sl.correlation_graph(SAMPLES, **options)
    assert (graph.vs["name"], graph.es["weight"]) == ([NAMES[i] for i in kept], expected)
    pairs, report = correlate(SAMPLES.to_csv(index=False), **options)
    assert list(pairs.values()) == expected
    assert report.ignored_columns == [name for i, name in enumerate(NAMES) if i not in kept]


@pytest.mark.parametrize("options", [{"columns": "2,5-6,8"}, {"drop_columns": "3-4,h"}])
def test_the_labels_of_the_rows_stay_and_count_as_a_column(options):
    r_style = MATRIX.to_csv(index_label=False)
    tables = [read(text, **options)[0] for text in (MATRIX.to_csv(), "Title\n" + r_style)]
    for graph in (*tables, sl.as_graph(MATRIX.reset_index(), **options)):
        assert graph.vs["name"] == ["a", "f", "g", "i"]
        assert graph.es["weight"] == upper_triangle(MATRIX, [0, 3, 4, 6])


def test_vertices_without_names_keep_their_indices():
    cells = MATRIX.to_numpy()
    for data in (cells, scipy.sparse.csr_matrix(cells), scipy.sparse.coo_matrix(cells)):
        graph = sl.as_graph(data, columns="2,4-5")
        assert graph.vs["name"] == [1, 3, 4]
        assert graph.es["weight"] == upper_triangle(cells, [1, 3, 4])
    text = MATRIX.to_csv(index=False, header=False)
    assert read(text, columns="2,4-5")[0].vs["name"] == ["1", "3", "4"]
    assert read(text, columns="2,4-5")[0].es["weight"] == upper_triangle(cells, [1, 3, 4])
    assert sl.correlation_graph(SAMPLES.to_numpy(), columns=[2, 4]).vs["name"] == [1, 3]


def test_a_column_of_ids_before_an_unlabelled_matrix():
    cells = np.column_stack([np.arange(7) * 10, MATRIX])
    text = pd.DataFrame(cells).to_csv(index=False, header=False)
    with pytest.raises(ValueError, match="drop_columns") as refusal:
        read(text)
    assert "correlation_graph" not in str(refusal.value)
    for graph in (read(text, drop_columns=1)[0], sl.as_graph(cells, drop_columns=1)):
        assert graph.es["weight"] == upper_triangle(MATRIX, range(7))


def test_a_matrix_longer_than_the_head_of_its_file():
    names = [f"v{i}" for i in range(130)]
    matrix = pd.DataFrame(np.random.default_rng(0).normal(size=(20, 130)), columns=names).corr()
    graph, _ = read(matrix.to_csv(), columns="v120-v125")
    assert graph.es["weight"] == pytest.approx(upper_triangle(matrix, range(120, 126)))
    graph, report = read(matrix.assign(n=20).to_csv() + "Note: all are Pearson's\n")
    assert (graph.vs["name"], report.ignored_columns) == (names, ["n"])


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("from,to,p,q\na,b,5,1\nb,c,-5,-1\n", {"drop_columns": "p"}),
        ("from,to,p,q\na,b,5,1\nb,c,-5,-1\n", {"columns": "from,to,q"}),
        ("from,to,p,q\na,b,5,1\nb,c,-5,-1\n", {"columns": "1-2", "weight": 4}),
        ("# from,to,p,q\na,b,5,1\nb,c,-5,-1\n", {"drop_columns": "p"}),
        ("k,x,y,sign\np,a,b,1\nq,b,c,-1\n", {"drop_columns": "k"}),
        ("1 a b 1\n2 b c -1\n", {"drop_columns": 1}),
        ("wave,from,to,sign\n1,a,b,1\n2,b,c,-1\n", {"columns": "2-"}),
    ],
)
def test_an_edge_list(text, options):
    assert edges_of(read(text, **options)[0]) == {"a-b": 1, "b-c": -1}
    if text[0].isalpha():
        assert edges_of(sl.as_graph(pd.read_csv(stream(text)), **options)) == {"a-b": 1, "b-c": -1}


def test_a_wide_edge_list_of_numbers():
    text = "".join(f"0.5,{i},{i + 1},7,{(-1) ** i},0.1,0.2\n" for i in range(2))
    assert edges_of(read(text, columns="2-3,5")[0]) == {"0-1": 1, "1-2": -1}


def test_in_a_range_a_number_is_a_position_and_alone_it_is_a_name():
    text = "id,n,1,2,3,4\n" + "a,9,1,0,1,0\nb,8,0,1,1,0\nc,7,1,1,0,0\nd,9,0,0,1,1\n"
    assert correlate(text, "rows", columns="3-")[1].correlated.columns == ["1", "2", "3", "4"]
    report = correlate(text, "rows", drop_columns="2")[1]
    assert report.ignored_columns == ["2"]
    assert "taken as names" in report.warnings[0]
    from_zero = text.replace("1,2,3,4", "0,1,2,3")
    assert correlate(from_zero, "rows", columns="0-2")[1].ignored_columns == ["n", "3"]
    years = text.replace("1,2,3,4", "2001,2002,2003,2004")
    assert correlate(years, "rows", columns="2002-2004")[1].ignored_columns == ["n", "2001"]


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"columns": "zz"}, ValueError, "must be one of"),
        ({"columns": "5-99"}, ValueError, "from 1 to 7"),
        ({"columns": "5-3"}, ValueError, "backwards"),
        ({"columns": [0]}, ValueError, "from 1 to 7"),
        ({"columns": []}, ValueError, "leaves no column"),
        ({"drop_columns": "1-"}, ValueError, "leaves no column"),
        ({"columns": [1.5]}, TypeError, "names, positions"),
        ({"columns": [True, False]}, TypeError, "names, positions"),
        ({"columns": range(1, 10**12)}, ValueError, "from 1 to 7"),
        ({"missing_values": [None]}, TypeError, "numbers or words"),
        ({"missing_values": {"a": -99}}, TypeError, "numbers or words"),
    ],
)
def test_bad_options(options, error, message):
    for call in (sl.as_graph, sl.correlation_graph):
        with pytest.raises(error, match=message):
            call(MATRIX, **options)


def test_a_graph_has_no_columns():
    with pytest.raises(ValueError, match="columns does not apply to a graph"):
        sl.as_graph(sl.as_graph(MATRIX), columns="1-2")


JOURNAL = "Variable,M,SD,1,2,3\n1. a,3.2,0.8,,,\n2. b,3.9,0.7,.8**,,\n"
JOURNAL += "3. c,2.1,1.1,-.5**,-.4*,\n4. d,2.5,0.9,-.3*,-.2,.7**\n"


@pytest.mark.parametrize("options", [{}, {"drop_columns": "M,SD"}, {"columns": "4-"}])
@pytest.mark.parametrize("diagonal", ["", "\N{EM DASH}", "(.85)"])
def test_a_triangle_from_a_journal(options, diagonal):
    text = JOURNAL.replace("0.8,,", f"0.8,{diagonal},").replace("*,,", f"*,{diagonal},")
    text = text.replace("*,\n", f"*,{diagonal}\n")
    graphs = [read(text + "Note. * p < .05\n", **options)[0]]
    graphs += [] if diagonal else [sl.as_graph(pd.read_csv(stream(text)), **options)]
    for graph in graphs:
        assert graph.vs["name"] == ["1. a", "2. b", "3. c", "4. d"]
        assert graph.es["weight"] == [0.8, -0.5, -0.3, -0.4, -0.2, 0.7]


def test_a_journal_with_its_means_below():
    text = "Variable,1,2,3\n1. a,1,,\n2. b,.1,1,\n3. c,.3,-.5,1\nM,34,3.1,2.2\nSD,9,.8,1\n"
    frame = pd.read_csv(stream(text))
    for options, weights in [({}, [0.1, 0.3, -0.5]), ({"drop_columns": "2-2"}, [-0.5])]:
        assert read(text, **options)[0].es["weight"] == weights
        assert sl.as_graph(frame, **options).es["weight"] == weights


def test_a_triangle_with_as_many_columns_as_rows():
    text = "".join(re.sub(",[^,]*", "", line, count=1) for line in JOURNAL.splitlines(True))
    for graph in (read(text)[0], sl.as_graph(pd.read_csv(stream(text)))):
        assert graph.es["weight"] == [0.8, -0.5, -0.3, -0.4, -0.2, 0.7]


@pytest.mark.parametrize("table", [MATRIX[1:], MATRIX.where(np.tri(7, k=-1) > 0).iloc[1:, :-1]])
def test_a_first_column_without_a_row_is_not_left_out(table):
    with pytest.raises(ValueError, match="'a'"):
        sl.as_graph(table)


def test_a_column_on_another_scale_is_left_out():
    table = MATRIX.assign(n=145)
    for graph in (read(table.to_csv())[0], sl.as_graph(table), sl.as_graph(table.reset_index())):
        assert graph.es["weight"] == upper_triangle(MATRIX, range(7))


@pytest.mark.parametrize("table", [MATRIX[:-1], MATRIX.iloc[:, :-1]], ids=["row", "column"])
def test_a_lost_row_or_column_is_refused_with_advice_that_works(table):
    with pytest.raises(ValueError, match="'i'") as refusal:
        read(table.to_csv())
    assert "correlation_graph" not in str(refusal.value)
    graph, _ = read(table.to_csv(), **advised(refusal.value))
    assert graph.es["weight"] == upper_triangle(MATRIX, range(6))
    with pytest.raises(ValueError, match="columns=") as refusal:
        sl.as_graph(table)
    assert sl.as_graph(table, **advised(refusal.value)).es["weight"] == graph.es["weight"]


@pytest.mark.parametrize("codes", [[-99, 98], ["-99.0", "98"], np.array([-99, 98.0])])
def test_codes_are_missing_by_every_route(codes):
    cells = np.array([[0, 1, -99], [1, 0, -2], [98, -2, 0]])
    rows = [(0, 1, 1), (0, 2, -99), (1, 2, -2), (2, 0, 98)]
    frame = pd.DataFrame(rows, columns=["from", "to", "weight"])
    graph = sl.as_graph(frame, directed=True, signs={it: it for it in (1, -2, -99, 98)})
    objects = [cells, cells.astype(np.float32), scipy.sparse.csr_matrix(cells), frame, graph]
    texts = [frame.to_csv(index=False), pd.DataFrame(cells).to_csv(sep=";", float_format="%.1f")]
    for data in (*objects, pd.DataFrame(cells), *texts):
        call = sl.as_graph if not isinstance(data, str) else lambda it, **kw: read(it, **kw)[0]
        with pytest.raises(ValueError, match="drop_missing"):
            call(data, missing_values=codes)
        assert edges_of(call(data, missing_values=codes, drop_missing=True)) == {
            "0-1": 1,
            "1-2": -2,
        }
    assert cells[0, 2] == -99


def test_a_code_is_neither_a_sign_nor_a_missing_name():
    text = "from,to,age,value\n99,a,-99,2\na,b,30,3\n"
    assert edges_of(read(text, missing_values=[-99, 99])[0]) == {"99-a": 2, "a-b": 3}


def test_codes_in_a_table_to_correlate():
    coded = SAMPLES.astype(object)
    coded.iloc[0, 1], coded.iloc[3, 2], coded.iloc[5, 2] = -99, "Refused", -99
    gaps = coded.where(~coded.isin([-99, "Refused"])).astype(float)
    expected = pytest.approx(upper_triangle(gaps.corr(), range(7)))
    codes = [-99, "refused"]
    assert sl.correlation_graph(coded, missing_values=codes).es["weight"] == expected
    assert list(correlate(coded.to_csv(), missing_values=codes)[0].values()) == expected
    with pytest.raises(ValueError, match="missing_values") as refusal:
        correlate(coded.to_csv())
    assert advised(refusal.value) == {"missing_values": ["Refused"]}


def test_a_triangle_keeps_its_rows_in_place_without_their_labels():
    graph, _ = read(JOURNAL, drop_columns="Variable,M,SD")
    assert edges_of(graph) == edges_of(read(JOURNAL)[0])


def test_integers_that_are_labels_and_positions_at_once():
    with pytest.warns(UserWarning, match="taken as names"):
        sl.correlation_graph(SAMPLES.set_axis(range(7), axis=1), columns=range(1, 8))


def test_codes_in_one_text_in_single_precision_and_with_a_decimal_comma():
    weights = np.array([1, -9.99, -1, -98], "f4")
    table = pd.DataFrame({"source": list("abcd"), "target": list("bcde"), "weight": weights})
    graph = sl.as_graph(table, missing_values="-9.99,-98", drop_missing=True)
    assert edges_of(graph) == {"a-b": 1, "c-d": -1}
    text = "a;b;-1,5\nb;c;-9,999\nc;d;9,999\n"
    graph, _ = read(text, missing_values=[-9.999, 9999], drop_missing=True)
    assert edges_of(graph) == {"a-b": -1.5, "c-d": 9.999}

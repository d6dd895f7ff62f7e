"""SIF files and edge tables as Cytoscape writes them."""

import pandas as pd
import pytest
from reading import edges_of, read, stream

import signed_louvain_igraph as sl

FAN = {"a-b": 1, "a-c": 1, "b-d": -1, "c-d": -1}


@pytest.mark.parametrize("delimiter", [" ", "\t"])
@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("a activates b c\nb inhibits d\nc inhibits d\n", {}),
        ("a 1 b c\nb -1 d\nc -1 d\n", {}),
        ("a pp b c\nb pd d\nc pd d\n", {"signs": {"pp": 1, "pd": -1}}),
    ],
)
def test_several_targets(text, options, delimiter):
    assert edges_of(read(text.replace(" ", delimiter), **options)[0]) == FAN


def test_a_lone_vertex_and_a_long_line_far_down():
    chain = "".join(f"g{i}\tactivates\tg{i + 1}\n" for i in range(150))
    graph, _ = read(chain + "g0\tinhibits\tx y\tz\nlone one\n")
    assert (graph.ecount(), graph.vs["name"][-3:]) == (152, ["x y", "z", "lone one"])
    assert read("x\na + b\ny\nb - c\n")[0].vs["name"] == ["a", "b", "c", "x", "y"]


def test_targets_that_occur_nowhere_else():
    graph, _ = read("t1 activates a b c\nt2 inhibits d e\nt3 inhibits f\ng\n")
    assert (graph.vcount(), graph.es["weight"]) == (10, [1, 1, 1, -1, -1, -1])


def test_brackets_in_a_name():
    graph, _ = read("name,weight\nIL6 (human) (pp) TNF,1\nTNF (pp) p53 (wild) type,-1\n")
    assert graph.vs["name"] == ["IL6 (human)", "TNF", "p53 (wild) type"]


def test_weights_between_the_ends():
    assert edges_of(read("a\t0.9\tb\nc\t-0.4\td\n")[0]) == {"a-b": 0.9, "c-d": -0.4}
    assert edges_of(read("a,2,b\nb,3,c\n")[0]) == {"a-b": 2, "b-c": 3}


def test_an_interaction_that_is_no_sign_is_no_vertex():
    text = "a pp b\nb pp c\n"
    with pytest.raises(ValueError, match="weight"):
        read(text)
    assert edges_of(read(text, weight="none")[0]) == {"a-b": 1, "b-c": 1}


@pytest.mark.parametrize("last", ["0.5", "PMID:1"])
def test_a_fourth_column_that_holds_no_vertices(last):
    assert edges_of(read(f"a + b {last}\nb - c {last}\n")[0]) == {"a-b": 1, "b-c": -1}


@pytest.mark.parametrize(
    "text",
    [
        "name,lsa\nA x (pp) B,1\nB (pp) C (2),-1\n",
        "name\nA x (activates) B\nB (inhibits) C (2)\n".replace("\n", ",\n"),
        "SUID,interaction,name,weight\n7,pp,A x (pp) B,1\n8,pp,B (pp) C (2),-1\n",
    ],
)
def test_both_ends_in_one_column(text):
    for graph in (read(text, header=True)[0], sl.as_graph(pd.read_csv(stream(text)))):
        assert edges_of(graph) == {"A x-B": 1, "B-C (2)": -1}


@pytest.mark.parametrize(
    ("text", "edges", "told"),
    [
        ("a + b c\nd - e f\ng + h\n", 3, "'c', were not read as vertices"),
        ("70 activates 10 41\n41 inhibits 70 10\n", 2, "'41', were not read as vertices"),
        ("a\t+\tb\tref:1\nb\t-\tc\t\nc\t+\td\t\nd\t-\ta\tref:2\n", 4, "'ref:1', were not read"),
        ("a + b\nb - c\nc - d e\n", 4, "'e' on line 3 are further targets"),
    ],
)
def test_a_notice_says_what_became_of_further_cells(text, edges, told):
    graph, report = read(text)
    assert graph.ecount() == edges
    assert sum(told in notice for notice in report.notices) == 1


def test_regulators_that_are_no_targets():
    graph, _ = read("t1 pd g1\nt1 pd g2\nt2 pd g1\n", weight="none")
    assert sorted(graph.vs["name"]) == ["g1", "g2", "t1", "t2"]


def test_a_first_line_whose_interaction_is_no_sign():
    text = "a binds b d\nb activates c e\nc inhibits a\nc activates d\n"
    assert edges_of(read(text, drop_missing=True)[0]) == {"b-c": 1, "b-e": 1, "a-c": -1, "d-c": 1}

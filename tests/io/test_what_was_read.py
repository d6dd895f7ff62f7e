"""Every route says how it understood its input."""

import logging

import igraph
import numpy as np
import pandas as pd
import pytest
from reading import correlate, read, stream

import signed_louvain_igraph as sl

TABLE = pd.DataFrame({"to": ["b", "c"], "from": ["a", "b"], "year": [1, 2], "trust": [2.5, -1]})


@pytest.mark.parametrize(
    ("text", "description"),
    [
        (
            "Title\n" + TABLE.to_csv(sep=";", index=False),
            [
                "read as an edge list (split at semicolons); header on line 2; "
                "ends 'from' and 'to'; weights 'trust'",
                "first edge: 'a' -- 'b', weight 2.5; not used: 'year'",
            ],
        ),
        (
            "# Directed\n7 7\n7 8\n8 9\n",
            [
                "read as an edge list (split at spaces); no header; "
                "ends 'column 1' and 'column 2'; no weights, so all are +1",
                "first edge: '7' -> '8', weight 1",
            ],
        ),
        (
            ",a,b\na,1,-0.5\nb,-0.5,1\n",
            [
                "read as a matrix (split at commas); header on line 1",
                "first edge: 'a' -- 'b', weight -0.5",
            ],
        ),
        (
            "*Vertices 2\n1 a\n2 b\n*Arcs\n2 1 -3\n",
            ["read as a graph (Pajek); weights 'weight'", "first edge: 'b' -> 'a', weight -3"],
        ),
    ],
)
def test_a_file(text, description):
    assert read(text)[1].description() == description


def test_a_table_to_correlate():
    text = "who,party,x,y,z\nAnn,L,1,2,3\nBob,R,3,2,1\n"
    assert correlate(text, "rows")[1].description() == [
        "read as a table (split at commas); header on line 1; "
        "2 rows were correlated over 3 columns: 'Ann' to 'Bob' over 'x' to 'z'",
        "first edge: 'Ann' -- 'Bob', weight -1; not used: 'party'",
    ]


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: sl.read_graph(stream(TABLE.to_csv(index=False))), "Their names make a pair"),
        (lambda: sl.read_layers(stream(TABLE.to_csv(index=False)), "year"), "weights 'trust'"),
        (lambda: sl.as_graph(TABLE), "ends 'from' and 'to'"),
        (lambda: sl.find_partition(TABLE), "first edge: 'a' -- 'b', weight 2.5"),
        (lambda: sl.as_graph(np.eye(2) - 1), "read as a matrix\nfirst edge: 0 -- 1, weight -1"),
        (lambda: sl.as_graph(igraph.Graph([(0, 1)], edge_attrs={"sign": [-1]})), "weights 'sign'"),
        (lambda: sl.correlation_graph(np.eye(3)), "3 columns were correlated over 3 rows"),
    ],
)
def test_python_logs_it_at_level_info(caplog, call, words):
    with caplog.at_level(logging.INFO, "signed_louvain_igraph"):
        call()
    (record,) = [it for it in caplog.records if it.message.startswith("read as")]
    assert record.levelno == logging.INFO
    assert words in record.message

"""Whatever a text file holds, reading gives a sound graph or a ValueError.

FUZZ_EXAMPLES=100000 runs more examples, and new ones each time.
"""

import io
import math
import os

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from signed_louvain_igraph._core.failures import is_refusal
from signed_louvain_igraph._io import load_correlations, load_graph, load_layers

SAMPLES = [
    "source,target,weight,sign\na,b,1.5,+\nb,c,2,-\nc,a,1,-\n",
    "# Directed\n1\t2\t1\t2020\n2\t3\t-1\t2021\n3\t1\t1\t2021\n",
    "3 2\n1 2 1\n2 3 -1\n",
    "a activates b\nb inhibits c\n",
    "t;from;to;cor;p\n01.2021;a;a;1;0\n01.2021;a;b;-0,5;0,1\n12.2020;b;a;-0,5;0,1\n",
    ",a,b,c\na,1,0.5,-1\nb,0.5,1,-0.2\nc,-1,-0.2,1\n",
    "1\n0.5 1\n-0.2 0.3 1\n0.1 0.1 0.1 1\n\n1:a\n",
    "      a x  b x\na x   1.0  -0.5\nb x  -0.5   1.0\n",
    "a\tpp\tb\tc\nb\t-0.5\td\ne\n",
    "name,lsa\nA (pp) B,1\nB (pp) C,-1\n",
    "x,M,1,2\n1. a,3,-,\n2. b,4,.5*,-\n3. c,2,.1,.2\n",
    ",a,b,k,n\na,1,.8,,9\nb,.8,1,,9\nk,,,,9\n",
    "id,a,b,c\n,u,u,u\nr,1,2,-99\ns,2,1,4\nt,4,5,2\nu,5,4,1\nv,3,3,3\nTotal,15,15,10\n",
    "id,a,b\nr,Agree,Strongly agree\ns,Neutral,Disagree\nt,Disagree,Agree\n",
    "member,v1,v2,v3\nA,y,n,?\nB,n,y,y\n",
    '*Network n\n*Vertices 3\n1 "a" [1-*]\n*Arcs :1 "For"\n1 2 1 [1]\n2: 2 3 -1\n'
    "*Edgeslist\n1 2 3\n",
    "*Vertices 2\n*Matrix\n0 -1\n-1 0\n*Partition p\n*Vertices 2\n1\n2\n",
    "dl n=2 nm=1\nlabels embedded\ndata:\na b\na 0 -1\nb -1 0\n",
    "dl n=3 format=edgelist1\nlabels:\na,b,c\ndata:\n1 2 -1\n2 3\n",
    '<graphml><key id="w" attr.type="int"/><graph><edge source="a" target="b">'
    '<data key="w">-1</data></edge></graph></graphml>',
]
CELLS = [
    *(
        "",
        "0",
        "1",
        "-1",
        "2",
        "3",
        "0.5",
        "-.5",
        "1,234",
        "1e308",
        "-1e308",
        "inf",
        "NA",
        "9" * 20,
    ),
    *("a", "b", "c", "+", "-", "yes", "enemy", "source", "target", "weight", "sign", "layer", "r"),
    *("#", "#a", "%", "#N/A", '"', '"a b"', "\u00b2", "\u0663", "t-1", "[2-*]", "*Arcs", "!", "V1"),
]
GAPS = [",", ";", "\t", " ", "  ", "|"]
OPTIONS = {
    "directed": st.booleans(),
    "header": st.booleans(),
    "drop_missing": st.just(True),
    "keep_diagonal": st.booleans(),
    "format": st.sampled_from(["edges", "matrix"]),
    "weight": st.sampled_from([3, "none", "sign"]),
    "source": st.sampled_from([1, 2]),
    "signs": st.sampled_from([{"1": 1, "2": -1, "a": -1}, {"a": 1, "b": -1}]),
    "skip_lines": st.just(1),
    "comment": st.just("none"),
    "decimal": st.just(","),
    "density": st.just(0.5),
    "columns": st.sampled_from(["2-", "1-3", "a,b", [2, 3], 1]),
    "drop_columns": st.sampled_from([1, 2, "a", "3-"]),
    "missing_values": st.sampled_from([[-99], ["a", 1], 0]),
    "two_mode": st.just(True),
}


@st.composite
def tables(draw):
    rows = draw(st.lists(st.lists(st.sampled_from(CELLS), max_size=7), max_size=7))
    return "\n".join(map(draw(st.sampled_from(GAPS)).join, rows))


@st.composite
def damaged(draw):
    text = draw(st.sampled_from(SAMPLES))
    for _ in range(draw(st.integers(0, 4))):
        start = draw(st.integers(0, len(text)))
        new = draw(st.sampled_from([*CELLS, *GAPS, "\n"]) | st.text(max_size=2))
        text = text[:start] + new + text[start + draw(st.sampled_from([0, 1, 2, 9])) :]
    return text


@st.composite
def options(draw):
    names = draw(st.sets(st.sampled_from(list(OPTIONS)), max_size=2))
    return {name: draw(OPTIONS[name]) for name in sorted(names)}


@pytest.mark.slow
@pytest.mark.filterwarnings("error")
@settings(
    max_examples=int(os.environ.get("FUZZ_EXAMPLES", 150)),
    derandomize="FUZZ_EXAMPLES" not in os.environ,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
@given(tables() | damaged(), options())
def test_a_graph_or_a_value_error(text, chosen):
    def read(load, *arguments):
        try:
            return load(io.BytesIO(text.encode()), *arguments, **chosen)
        except ValueError as error:
            # One that NumPy or Python raised would not name the cause.
            if not is_refusal(error):
                raise
            return None

    for vertices in ("rows", "columns"):
        if found := read(load_correlations, vertices, "pearson", None):
            assert (abs(found[0].edges.weight) <= 1).all()
            assert found[1].description()
    if found := read(load_layers, 1):
        assert all(all(map(math.isfinite, graph.es["weight"])) for graph in found[0].values())
    if found := read(load_graph):
        graph, report = found
        assert all(math.isfinite(weight) and weight for weight in graph.es["weight"])
        assert not graph.has_multiple()
        assert report.description()
        dropped = report.repeated + report.missing + report.loops + report.zero + report.cut
        assert report.rows == graph.ecount() + dropped

"""Whatever becomes of a GraphML, GEXF, JSON, GML or Pajek file, it gives a graph or a ValueError.

FUZZ_EXAMPLES=100000 runs more examples of each format, and new ones each time.
"""

import io
import linecache
import math
import os
import random
import re

import pytest

from signed_louvain_igraph._io import load_graph, load_layers

SAMPLES = {
    "graphml": """<?xml version="1.0" encoding="UTF-8"?><graphml>
<key id="w" for="edge" attr.name="weight" attr.type="double"><default>1</default></key>
<key id="s" for="all" attr.name="sign" attr.type="boolean"/><key id="g" yfiles.type="x"/>
<graph edgedefault="undirected"><node id="n0"><data key="g"><y:NodeLabel>a</y:NodeLabel></data>
<port name="p"><data key="s">true</data></port></node><node id="n1"/>
<edge source="n0" target="n1" directed="true"><data key="w">-1</data></edge>
<edge source="n1" target="n2"><data key="s">false</data><data key="time">2</data></edge>
</graph></graphml>""",
    "gexf": """<gexf><graph defaultedgetype="directed" timeformat="double">
<attributes class="edge"><attribute id="0" title="sign" type="integer"><default>1</default>
</attribute><attribute id="weight" title="Weight" type="float"/></attributes>
<nodes><node id="a" label="x" start="1"><nodes><node id="b" pid="a"/></nodes>
<attvalues><attvalue for="name" value="2" end="3"/></attvalues></node>
<node id="c"><spells><spell endopen="2"/></spells><parents><parent for="a"/></parents></node>
</nodes><edges><edge source="a" target="b" kind="enemy" type="mutual"><attvalues>
<attvalue for="weight" value="2" start="1" end="2"/><attvalue for="0" value="-1" timestamp="3"/>
<attvalue for="weight" value="-3" startopen="2"/></attvalues></edge>
<edge source="b" target="c" weight="-1" intervals="[1, 2]; (3, 4)"/>
<edge source="c" target="a" timestamps="[1, 4]"><spells><spell start="2"/></spells></edge>
</edges></graph></gexf>""",
    "dated gexf": """<gexf><graph timeformat="dateTime"><edges>
<edge source="a" target="b" weight="-1" start="2020-01-01T10:00:00+01:00" end="2021-03-04"/>
<edge source="b" target="c"><attvalue for="weight" value="2" start="2020-06-01T00:00:00Z"/></edge>
</edges></graph></gexf>""",
    "json": """{"directed": false, "multigraph": true, "graph": {"name": "g"},
"nodes": [{"id": "a", "name": "x"}, {"id": 1, "label": "y"}, {"id": [0, 1], "at": {"x": 2}}],
"links": [{"source": "a", "target": 1, "weight": -1, "time": 1, "key": 0},
{"source": 1, "target": [0, 1], "weight": 0.5, "sign": "+", "time": 2}]}""",
    "d3 json": """{"nodes": [{"name": "a"}, {"name": "b"}, {"name": "c"}],
"edges": [{"source": 0, "target": 1, "value": -1}, {"source": 1, "target": 2, "value": 2}]}""",
    "gml": """Creator "x"
graph [ directed 1 # note
node [ id 0 label "a&amp;" graphics [ x 1.5 ] ] node [ id "b" name "b" ] node [ id 2 ]
edge [ source 0 target "b" weight -1 time 1 ] edge [ source 2 target 0 weight .5 time 2 ] ]""",
    "pajek": """*Network n
*Vertices 3 1
1 "a [1]" 0.1 0.2 box ic Red x_fact 2 [1-*]
2 b
*Arcs :1 "For"
1 2 1 c Blue l "x" [1,3]
2: "b" 3 -1
*Edges
1 3 -2
2 3 .5
*Edgeslist
1 2 3 [2]
*Matrix
1 -1
*Partition p
*Vertices 3
1""",
}
VALUES = [
    *("", "0", "1", "2", "3", "-1", "0.5", "1e308", "-1e308", "1e999", "inf", "NaN", "9" * 20),
    *("9" * 400, "9" * 5000, "true", "null", "[]", "{}", "[1]", "a", "b", "\u00b2", "\u0663", "*"),
    *("id", "name", "label", "weight", "sign", "source", "node", "edge", "graph", "start", "end"),
    *("boolean", "0001-01-01", "9999", "&#0;", "&#xD800;", "\\u0000", "\\ud800", "\u00a0", "%"),
]
MARKS = [*'<>/="[]{},:#\n ', "[1-3]", "*Arcs", "*Matrix"]
OPTIONS = {
    "directed": [True, False],
    "drop_missing": [True],
    "keep_diagonal": [True, False],
    "weight": [1, "none", "sign"],
    "signs": [{"1": 1, "2": -1, "enemy": -1}],
    "density": [0.5],
}
# Changing a whole word, XML attribute, element, object or line often leaves the syntax sound.
PIECES = [r"[\w.-]+", r"\d+", r' \w+="[^"]*"', r"<[^<>]*/>|\{[^{}]*\}|\w+ \[[^][]*\]", r".*\n"]


def mutated(text, rng):
    for _ in range(rng.randint(1, 4)):
        pattern = rng.choice([*PIECES, r"(?s).{1,3}"])
        if not (pieces := list(re.finditer(pattern, text))):
            continue
        old, other = rng.choice(pieces), rng.choice(pieces)[0]
        new = rng.choice(VALUES if pattern in PIECES else MARKS)
        choices = [new, new, other] if pattern in PIECES[:2] else [new, "", other, old[0] + other]
        text = text[: old.start()] + rng.choice(choices) + text[old.end() :]
    return text


def read(load, text, *arguments, **options):
    try:
        return load(io.BytesIO(text.encode()), *arguments, **options)
    except ValueError as error:
        # One that NumPy or Python raised would not name the cause.
        frame = error.__traceback__
        while frame.tb_next:
            frame = frame.tb_next
        line = linecache.getline(frame.tb_frame.f_code.co_filename, frame.tb_lineno)
        assert "signed_louvain_igraph" in frame.tb_frame.f_globals["__name__"]
        assert line.strip().startswith("raise")
        return None


def check(text, options):
    if found := read(load_layers, text, "time", **options):
        assert all(all(map(math.isfinite, graph.es["weight"])) for graph in found[0].values())
    if found := read(load_graph, text, **options):
        graph, report = found
        assert all(math.isfinite(weight) and weight for weight in graph.es["weight"])
        assert not graph.has_multiple()
        "".join(graph.vs["name"]).encode()
        dropped = report.repeated + report.missing + report.loops + report.zero + report.cut
        assert report.rows == graph.ecount() + dropped
    return bool(found)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("kind", SAMPLES)
def test_a_graph_or_a_value_error(kind):
    assert check(SAMPLES[kind], {})
    rng = random.Random(None if "FUZZ_EXAMPLES" in os.environ else 0)
    for _ in range(int(os.environ.get("FUZZ_EXAMPLES", 200))):
        text = mutated(SAMPLES[kind], rng)
        names = rng.sample(list(OPTIONS), rng.randint(0, 2))
        options = {name: rng.choice(OPTIONS[name]) for name in names}
        try:
            check(text, options)
        except Exception as error:
            raise AssertionError(f"with {options}:\n{text}") from error

"""Read Gephi's GEXF through networkx.

networkx knows few versions of GEXF, cannot mix directions, and merges edges that share an id. So it
is given numbered arcs in a version that it knows, and the true directions are kept aside.
"""

import io
from xml.etree import ElementTree

import numpy as np

from ..cells.parsing import Coder
from ..detect.attributed import AttributedGraph, named
from ..options import ReadOptions
from ..report import Report
from .libraries import attribute_columns
from .reader import File, parsing
from .xml_graphs import only_graph, xml_bytes

# networkx lists these among an edge's attributes, but they must not be taken for its weight.
_EDGE_IDS_AND_TIMES = ("id", "networkx_key", "start", "end", "spells")


def read_gexf(file: File, options: ReadOptions, report: Report) -> AttributedGraph:
    networkx = file.library("networkx", "reading GEXF")
    data = xml_bytes(file.text)
    with parsing("GEXF file"):
        root = ElementTree.fromstring(data)
    is_arc_by_id = _rewrite_for_networkx(root)
    with parsing("GEXF file"):
        network = networkx.read_gexf(io.BytesIO(ElementTree.tostring(root)))

    # Number the vertices, and collect their attributes.
    edges, coder = list(network.edges(data=True)), Coder()
    is_arc = np.array([is_arc_by_id[record["id"]] for _, _, record in edges], dtype=bool)
    coder.encode(network)
    ends = coder.encode(end for edge in edges for end in edge[:2])
    vertices = attribute_columns(record for _, record in network.nodes(data=True))
    vertices["id"] = coder.values
    vertices.pop("spells", None)
    vertices = named(vertices, len(network), report)

    # Collect the attributes of the edges.
    attributes = attribute_columns(record for _, _, record in edges)
    for name in _EDGE_IDS_AND_TIMES:
        attributes.pop(name, None)
    if "weight" in attributes:  # Gephi leaves out a weight of 1.
        attributes["weight"] = [1 if weight is None else weight for weight in attributes["weight"]]
    return AttributedGraph(vertices, ends[::2], ends[1::2], is_arc, attributes, bool(is_arc.any()))


def _rewrite_for_networkx(root: ElementTree.Element) -> dict[str, bool]:
    """Make the document GEXF 1.2 with numbered arcs. Return whether each edge was an arc, by id."""
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]  # Without the namespace of its version.
    graph = only_graph(root.findall("graph"))
    default_type = graph.get("defaultedgetype", "undirected")
    is_arc_by_id = {}
    for number, edge in enumerate(graph.iter("edge")):
        is_arc_by_id[str(number)] = edge.attrib.pop("type", default_type) == "directed"
        edge.set("id", str(number))
    graph.set("defaultedgetype", "directed")
    root.set("xmlns", "http://www.gexf.net/1.2draft")
    return is_arc_by_id

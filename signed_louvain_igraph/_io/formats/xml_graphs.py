"""What the readers of GraphML and GEXF share: one pass of expat, the vertices and typed values."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import chain
from operator import itemgetter
from typing import Any, NamedTuple
from xml.parsers import expat

import numpy as np

from ..cells.parsing import Coder
from .reader import refuse_entities

# The roles that elements play in a format. ``grammar[role][tag]`` is the role of an element with
# that tag inside one that has `role`. The document itself has the role "".
Grammar = Mapping[str, Mapping[str, str]]

_NUMBER_TYPES = {
    **dict.fromkeys(("int", "integer", "long", "short", "byte", "biginteger"), int),
    **dict.fromkeys(("float", "double", "bigdecimal"), float),
}
_BOOLEANS = {"true": True, "1": True, "yes": True, "false": False, "0": False, "no": False}


@dataclass
class Elements:
    """The elements that have one role, in the order of the file."""

    # The XML attributes of each.
    attributes: list[dict[str, str]] = field(default_factory=list)
    # The index of the element that each lies in, among the elements with the role of that one.
    parents: list[int] = field(default_factory=list)
    # The text inside each.
    texts: list[str] = field(default_factory=list)
    # Their indices in the order of their closing tags.
    closing_order: list[int] = field(default_factory=list)


def collect_elements(text: str, grammar: Grammar, format_name: str) -> dict[str, Elements]:
    """Parse XML, and return the elements of each role in the grammar.

    Tags are taken without their namespace. An element that has no role where it stands is a mere
    wrapper: what it holds counts as held by the element around it.
    """
    # The declaration is dropped, because it may name another encoding than UTF-8.
    data = re.sub(r"\A\s*<\?xml[^>]*>", "", text).encode(errors="surrogatepass")
    refuse_entities(data)
    collector = _Collector(grammar)
    parser = expat.ParserCreate()
    parser.StartElementHandler, parser.EndElementHandler = collector.start, collector.end
    parser.CharacterDataHandler, parser.buffer_text = collector.characters.append, True
    try:
        parser.Parse(data, True)
    except expat.ExpatError as error:
        raise ValueError(f"not valid {format_name}: the XML is damaged ({error})") from error
    return collector.elements


class _Collector:
    """The handlers for expat, which sort the elements by role."""

    def __init__(self, grammar: Grammar) -> None:
        self.elements = {role: Elements() for roles in grammar.values() for role in roles.values()}
        self.characters: list[str] = []  # The text so far of all the open elements.
        # For each role and tag: the grammar of what lies inside, and where the element is kept.
        rules: dict[str, dict[str, Any]] = {role: {} for role in ("", *self.elements)}
        for outer, roles in grammar.items():
            rules[outer] |= {tag: (rules[role], self.elements[role]) for tag, role in roles.items()}
        # For each open element: those two, its index, where its text starts, and whether it has
        # a role. A wrapper repeats the first three from the element around it.
        self._open = [(rules[""], Elements(texts=[""]), 0, 0, False)]

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        rules, elements, index, _, _ = self._open[-1]
        if rule := rules.get(tag.rpartition(":")[2]):
            rules, elements = rule
            elements.parents.append(index)
            index = len(elements.attributes)
            elements.attributes.append(attributes)
            elements.texts.append("")
        self._open.append((rules, elements, index, len(self.characters), rule is not None))

    def end(self, tag: str) -> None:
        _, elements, index, text_start, has_role = self._open.pop()
        if has_role:
            elements.closing_order.append(index)
        if len(self.characters) > text_start:
            text = "".join(self.characters[text_start:])
            del self.characters[text_start:]
            # An element closes after the wrappers inside it, so its own text replaces theirs.
            if not text.isspace():
                elements.texts[index] = text


def only_graph(graphs: Elements) -> dict[str, str]:
    """The XML attributes of a file's one graph. It is an error if there are more, or none."""
    if len(graphs.attributes) != 1:
        several = "several or nested graphs; save one flat graph alone"
        raise ValueError(f"the file holds {several if graphs.attributes else 'no graph'}")
    return graphs.attributes[0]


class Numbering(NamedTuple):
    """The vertices of a file, numbered from 0, and the ends of its edges."""

    ids: list[str]
    vertex_of_node: list[int]
    sources: np.ndarray
    targets: np.ndarray


def number_vertices(
    nodes: list[dict[str, str]], edges: list[dict[str, str]], format_name: str
) -> Numbering:
    """Number the vertices by their ids. A node may repeat, and an end need not be declared."""
    for noun, elements, keys in (("node", nodes, ["id"]), ("edge", edges, ["source", "target"])):
        for key in keys:
            if lacking := next((i for i, it in enumerate(elements, 1) if key not in it), 0):
                raise ValueError(f"not valid {format_name}: {noun} {lacking} has no {key!r}")
    coder = Coder()
    vertex_of_node = coder.encode(map(itemgetter("id"), nodes)).tolist()
    ends = coder.encode(chain.from_iterable(map(itemgetter("source", "target"), edges)))
    return Numbering(coder.values, vertex_of_node, ends[::2], ends[1::2])


def typed_value(type_: str, text: str) -> Any:
    """Convert text to its declared type. A blank number is NaN, and a blank boolean is None.

    A malformed value stays text, so that as a weight it is judged as any cell is.
    """
    if type_ == "boolean":
        return _BOOLEANS.get(text.strip().lower(), text) if text.strip() else None
    if type_ not in _NUMBER_TYPES:
        return text
    try:
        return _NUMBER_TYPES[type_](text)
    except ValueError:
        return text if text.strip() else math.nan

"""Refuse the formats that are not read. Each refusal names the format, and a way that works."""

import re

from ..._core.messages import Keyword, Message
from ..._core.remarks import advice
from ..options import Correlate, ReadOptions

_EXPORT_FROM_CYTOSCAPE = "open it in Cytoscape and export the network as GraphML"
_OTHER_JSON = (
    "JSON in another form than networkx's node-link, with its 'nodes' and 'links'",
    "load it with json.load, and give its list of edges or its matrix to as_graph",
)

# By how a file starts: what the refusal calls it. These tables are tried after the table of
# formats, so a row of that may take over some of their files.
_BINARY = {
    rb"\x80[\x02-\x05]": "a pickle, which is never loaded",
    rb"\xd0\xcf\x11\xe0": "an .xls or encrypted workbook; save it as plain .xlsx or CSV",
    rb"RD[XA]\d\n|X\n\0\0\0[\2\3]": "R data; save the table or the matrix with write.csv",
    rb"\$FL[23]@\(#\)": "SPSS data; save the table as CSV",
    rb"<stata_dta>": "Stata data; save the table as CSV",
    rb"ARROW1\0": "an Arrow or Feather file; save it as Parquet, or load it and use as_graph",
    rb"%PDF-": "a PDF document",
}
# The same for text, with the way to read it. The first that fits is taken.
_TEXT = {
    r'\s*\[\s*\{\s*"(numberVerification|CXVersion|metaData)"': (
        "Cytoscape's CX",
        _EXPORT_FROM_CYTOSCAPE,
    ),
    # The names in an edge list may be a wiki's links, such as [[Ann]].
    r'\s*(?!\[\[[^\W\d][^\],]*\]\])\[\s*[\[{"]': _OTHER_JSON,
    r"(?is)\s*(?=<)(.*<!DOCTYPE graph\b|.*<graph\s[^<>]*xgmml|(<\?[^>]*>\s*)?<graph[\s>])": (
        "XGMML",
        _EXPORT_FROM_CYTOSCAPE,
    ),
    r"(?i)\s*(<\?xml[^>]*>\s*)?<(!DOCTYPE html|html)": (
        "HTML",
        "if this page was saved in place of the data, download the raw file",
    ),
    r"\s*<(\?xml|!DOCTYPE|!doctype)": (
        "XML other than GraphML and GEXF",
        "export the network as GraphML, GEXF or CSV from the program that wrote it",
    ),
    r"\s*(//.*\n\s*)*(strict )?(di)?graph\b[^\n,;{]*\n?\{(?=[ \t]*\n|(?s:.*)(--|->|\}))": (
        "Graphviz DOT",
        "convert it to GML with Graphviz's gv2gml",
    ),
    r"\S+ \S+ \{('\w+': .*)?\}\n": (
        "networkx's edge list with dictionaries of attributes",
        "use as_graph(networkx.read_edgelist(path)), with create_using=networkx.DiGraph for arcs",
    ),
    r"version https://git-lfs": (
        "a Git LFS pointer to the data",
        "fetch the data with 'git lfs pull'",
    ),
}
# Only the first line of this looks like DOT, so it may as well be an edge list.
_START_OF_DOT = re.compile(r"\s*(strict )?(di)?graph\b[^\n,;]*\{")
# A version, the numbers of rows and columns, and a header.
_GCT = re.compile(r"(?i)#1\.([23])\s*\n\d+\t\d+[\d \t]*\n(name|id|gene\w*)\t")
_JSON_LINES = re.compile(r"\s*\{.*\}[ \t]*\n\s*\{")


def refuse_unsupported_binary(data: bytes) -> None:
    for signature, what in _BINARY.items():
        if re.match(signature, data):
            raise ValueError(f"the file is {what}")


def refuse_unsupported_text(start: str, options: ReadOptions) -> None:
    """Refuse a text that starts as a known format does, before it is misread as a table."""
    for signature, (what, way) in _TEXT.items():
        if re.match(signature, start):
            raise _not_read(what, way)
    if _START_OF_DOT.match(start):
        cause = "the file looks like Graphviz DOT, which is not read"
        raise ValueError(advice(cause, Keyword("format", "edges"), to="read it as an edge list"))
    if not options.skip_lines and (gct := _GCT.match(start)):
        raise ValueError(_gct_advice(has_annotations=gct[1] == "3"))


class _BelowTwoLines(Keyword):
    """The part of a message that advises --skip-lines. In Python, pandas reads the table."""

    def __str__(self) -> str:
        return f"pandas.read_table(path, skiprows={self.value}, index_col=[0, 1])"


def _gct_advice(*, has_annotations: bool) -> Message:
    """GCT is a table of genes by samples below two lines of its own. Version 1.3 annotates both."""
    first = "delete the rows and columns of annotations, and " if has_annotations else ""
    cause = "the file looks like GCT, which holds measurements and no network; "
    table = Message(first, "get its table with ", _BelowTwoLines("skip_lines", 2))
    genes = Message(Correlate("correlate", "rows"), " for the genes as vertices")
    samples = Message(Correlate("correlate", "columns"), " for the samples")
    return Message(cause, table, ", then use ", genes, ", or ", samples)


def refuse_json_lines(text: str) -> None:
    if _JSON_LINES.match(text):
        way = "if each line is an edge, use as_graph([json.loads(line) for line in file])"
        raise _not_read("JSON Lines", way)


def unsupported_json(document: object) -> ValueError:
    """The error for a JSON document that is not in the node-link form."""
    if isinstance(document, dict) and "elements" in document:
        edges = "[edge['data'] for edge in json.load(file)['elements']['edges']]"
        return _not_read("Cytoscape's .cyjs", f"{_EXPORT_FROM_CYTOSCAPE}, or use as_graph({edges})")
    if isinstance(document, dict) and {"nodes", "adjacency"} <= document.keys():
        way = "use as_graph(networkx.adjacency_graph(json.load(file)))"
        return _not_read("networkx's adjacency JSON", way)
    return _not_read(*_OTHER_JSON)


def _not_read(what: str, way: str) -> ValueError:
    return ValueError(f"the file looks like {what}, which is not read; {way}")

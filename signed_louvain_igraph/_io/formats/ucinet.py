"""Read UCINET's DL files.

A header declares the size, the layout and the labels, and one matrix or more follows ``data:``:

    dl n=3 format=edgelist1
    labels: Ann, Bob, Cy
    data:
    1 2 -1

igraph's reader is not used, because it takes only matrices of 0 and 1, and few of the headers.
"""

import re
from typing import NamedTuple

import numpy as np

from ..._core.remarks import shown
from .. import limits
from ..cells.parsing import column_of, parse_weights
from ..cells.spellings import align_columns
from ..edges.matrix import Matrix, Sparse
from ..options import ReadOptions
from ..report import Report
from .networks import Networks
from .reader import File

# As in "row labels:" or "labels embedded". The groups are what is labelled, and how.
_LABELS = re.compile(
    r"\b(?:(row|col|column|level|matrix)\s+)?labels\s*(embedded\s*:?|:|=\s*embedded)", re.I
)
_TOKEN = re.compile(r'"([^"]*)"|([^\s,]+)')
# The layouts that are read, by their abbreviations.
_LAYOUTS = {
    "fm": "fullmatrix",
    "uh": "upperhalf",
    "lh": "lowerhalf",
    "el1": "edgelist1",
    "nl1": "nodelist1",
}

# The number of a line in the file, with its cells or with one of them.
_Line = tuple[int, list[str]]
_Cell = tuple[int, str]
# The source, the target and the cell that holds the weight.
_Edge = tuple[int, int, _Cell]


class _Header(NamedTuple):
    """What a DL file declares. An axis is "row", "col", or "lev" for its matrices (levels)."""

    n: int
    n_matrices: int
    layout: str
    has_diagonal: bool
    # The labels that the header lists, by axis.
    labels: dict[str, list[str]]
    # The axes whose labels stand among the data instead.
    embedded: set[str]


class _Vertices:
    """Numbers the labels of a list's vertices in the order in which they are met.

    UCINET ignores case, so a label in another case is the same vertex, under its first spelling.
    The labels that are `declared` are each a vertex, whatever their case.
    """

    def __init__(self, declared: list[str]) -> None:
        self.names = list(declared)
        # Labels that were met in another case, each with the name of its vertex.
        self.respelled: list[tuple[str, str]] = []
        self._by_label = {label: vertex for vertex, label in enumerate(declared)}
        self._by_lower_case = {label.lower(): vertex for vertex, label in enumerate(declared)}

    def number(self, label: str) -> int:
        if label not in self._by_label:
            vertex = self._by_lower_case.setdefault(label.lower(), len(self.names))
            self._by_label[label] = vertex
            if vertex == len(self.names):
                self.names.append(label)
            else:
                self.respelled.append((label, self.names[vertex]))
        return self._by_label[label]


def read_dl(file: File, options: ReadOptions, report: Report) -> Networks:
    text = file.text
    if not (data := re.search(r"(?i)\bdata\s*:", text)):
        raise ValueError("a DL file needs a line 'data:'")
    above, below = text[: data.start()], text[data.end() :]
    header = _read_header(above, len(text))
    numbered = enumerate(map(_tokens, below.split("\n")), above.count("\n") + 1)
    lines = [line for line in numbered if line[1]]
    if header.layout in ("edgelist1", "nodelist1"):
        matrices = _read_lists(lines, header, options, report)
    else:
        matrices = _read_matrices(lines, header, options)
    if len(matrices) != header.n_matrices:
        raise ValueError(
            f"the DL file declares {header.n_matrices} matrices, but has {len(matrices)}"
        )
    return Networks.of("matrices", matrices, header.labels.get("lev"))


def _tokens(text: str) -> list[str]:
    """Split at white space and commas, except within quotes."""
    return [quoted or bare for quoted, bare in _TOKEN.findall(text)]


def _read_header(text: str, file_size: int) -> _Header:
    def setting(name: str, value: str = r"\d{1,18}") -> str:
        found = re.search(rf"(?i)\b{name}\s*[=\s]\s*({value})", text)
        return found[1].lower() if found else ""

    # The size is n, or equal numbers of rows and columns.
    if not (declared := setting("n") or (setting("nr") == setting("nc") and setting("nr"))):
        raise ValueError("a DL file needs 'n=' and its number of vertices; two modes are not read")
    n, n_matrices = int(declared), int(setting("nm") or 1)
    limits.check_declared_vertices(n * n_matrices, file_size)
    limits.check_limit(n_matrices, limits.MAX_LAYERS, "layers")

    layout = setting("format", r"\w+") or "fullmatrix"
    if (layout := _LAYOUTS.get(layout, layout)) not in _LAYOUTS.values():
        raise ValueError(f"the DL format {shown(layout)} is not read; export a full matrix")

    labels, embedded = _read_labels(text)
    lengths = {"row": n, "col": n, "lev": n_matrices}
    if n * n_matrices == 0 or any(len(labels[axis]) != lengths[axis] for axis in labels):
        raise ValueError(
            f"the DL file's labels do not fit its {n} vertices and {n_matrices} matrices"
        )
    has_diagonal = setting("diagonal", r"\w+") != "absent"
    return _Header(n, n_matrices, layout, has_diagonal, labels, embedded)


def _read_labels(header: str) -> tuple[dict[str, list[str]], set[str]]:
    """The labels that a header lists for each axis, and the axes whose labels are embedded."""
    labels: dict[str, list[str]] = {}
    embedded: set[str] = set()
    parts = _LABELS.split(header)[1:]
    for whose, how, following in zip(parts[::3], parts[1::3], parts[2::3], strict=True):
        axes = [whose.lower()[:3].replace("mat", "lev")] if whose else ["row", "col"]
        if "embedded" in how.lower():
            embedded.update(axes)
        else:
            # The list runs up to the next line that starts with a setting.
            labels |= dict.fromkeys(axes, _tokens(re.split(r"(?im)^\s*\w+\s*=", following)[0]))
    return labels, embedded


def _parse_numbers(cells: list[_Cell], options: ReadOptions) -> np.ndarray:
    """Parse cells as weights. The option `signs` is applied later, to the whole matrix."""
    column = column_of(text for _, text in cells)
    without_signs = options.weight_options._replace(signs=None)
    return parse_weights(column, lambda index: f"line {cells[index][0]}", without_signs)


def _read_matrices(lines: list[_Line], header: _Header, options: ReadOptions) -> list[Matrix]:
    """Read full or half matrices. Their line ends mean nothing, so the cells are counted."""
    cells = [(number, text) for number, texts in lines for text in texts]
    size = _cells_per_matrix(header)
    needed = size * header.n_matrices
    if len(cells) != needed:
        cause = f"the DL file needs {needed:,} cells, but has {len(cells):,}"
        # Name the line of the first cell too many, or else of the last cell.
        raise ValueError(f"line {cells[: needed + 1][-1][0]}: {cause}" if cells else cause)
    keep_half = {"upperhalf": np.triu, "lowerhalf": np.tril}.get(header.layout, np.copy)
    is_stored = keep_half(np.ones((header.n, header.n), dtype=bool))
    np.fill_diagonal(is_stored, header.has_diagonal)
    return [
        _read_matrix(cells[number * size : (number + 1) * size], is_stored, header, options)
        for number in range(header.n_matrices)
    ]


def _cells_per_matrix(header: _Header) -> int:
    """Count the cells off the diagonal, those on it, and the embedded labels."""
    n = header.n
    off_diagonal = n * (n - 1) if header.layout == "fullmatrix" else n * (n - 1) // 2
    return off_diagonal + n * header.has_diagonal + n * len(header.embedded - {"lev"})


def _read_matrix(
    cells: list[_Cell], is_stored: np.ndarray, header: _Header, options: ReadOptions
) -> Matrix:
    """Read one matrix. `is_stored` marks the cells that the file gives, row by row."""
    n, row_labels, column_labels = header.n, header.labels.get("row"), header.labels.get("col")
    # Take out the embedded labels: the columns' come first, and each row starts with its own.
    if "col" in header.embedded:
        cells, column_labels = cells[n:], [text for _, text in cells[:n]]
    if "row" in header.embedded:
        row_lengths = 1 + is_stored.sum(axis=1)
        starts = (np.cumsum(row_lengths) - row_lengths).tolist()
        row_labels = [cells.pop(start)[1] for start in reversed(starts)][::-1]

    matrix = np.zeros((n, n))
    matrix[is_stored] = _parse_numbers(cells, options)
    matrix = np.where(is_stored, matrix, matrix.T)  # Mirror a half matrix.
    names = row_labels or column_labels or [str(vertex + 1) for vertex in range(n)]
    names, order = align_columns(names, column_labels or names)
    return Matrix(matrix[:, order], {"name": names})


def _read_lists(
    lines: list[_Line], header: _Header, options: ReadOptions, report: Report
) -> list[Matrix]:
    """Read edge lists or node lists, which name vertices by number, or by label if embedded."""
    n, labels = header.n, header.labels.get("row", [])
    numbers = [str(vertex + 1) for vertex in range(n)]
    vertices = _Vertices(list(dict.fromkeys(labels)) if header.embedded else numbers)
    edge_lists = _edge_lists(lines, n, header.layout == "nodelist1", vertices)
    if vertices.respelled:
        label, name = map(shown, vertices.respelled[0])
        report.note(
            f"{label} was read as {name}, since UCINET ignores case "
            f"({len(vertices.respelled):,} such in all)"
        )
    names = _with_isolates(vertices.names, numbers) if header.embedded else labels or numbers
    return [Matrix(_sparse_matrix(edges, n, options), {"name": names}) for edges in edge_lists]


def _with_isolates(labels: list[str], numbers: list[str]) -> list[str]:
    """Add a name for each vertex that never occurs: its number, or a free one if that is taken."""
    taken = set(labels)
    free = (number for number in numbers[: len(labels)] if number not in taken)
    return labels + [next(free) if it in taken else it for it in numbers[len(labels) :]]


def _edge_lists(
    lines: list[_Line], n: int, is_node_list: bool, vertices: _Vertices
) -> list[list[_Edge]]:
    """The edges of each matrix, with their ends numbered by `vertices`.

    A line is ``source target [weight]``, or in a node list a source and all its targets. A line
    with "!" alone ends a matrix, and the last matrix may lack it.
    """
    edge_lists: list[list[_Edge]] = [[]]
    for number, cells in lines:
        if cells == ["!"]:
            edge_lists.append([])
            continue
        if not is_node_list and len(cells) > 3:
            raise ValueError(f"line {number} has {len(cells)} cells, but an edge has 2 or 3")
        source, *targets = map(vertices.number, cells if is_node_list else cells[:2])
        if max(source, *targets, 0) >= n:
            raise ValueError(f"line {number} names a vertex beyond the {n} that are declared")
        weight = cells[2] if len(cells) == 3 and not is_node_list else "1"
        edge_lists[-1] += [(source, target, (number, weight)) for target in targets]
    if len(edge_lists) > 1 and not edge_lists[-1]:
        edge_lists.pop()
    return edge_lists


def _sparse_matrix(edges: list[_Edge], n: int, options: ReadOptions) -> Sparse:
    rows, columns = np.array([edge[:2] for edge in edges], dtype=np.int64).reshape(-1, 2).T
    return Sparse((n, n), rows, columns, _parse_numbers([edge[2] for edge in edges], options))

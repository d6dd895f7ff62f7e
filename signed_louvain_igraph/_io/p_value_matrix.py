"""Read the second matrix that the option `p_values` gives, as an object, a path or a name."""

import os
from collections.abc import Callable
from typing import Any

from .._core.messages import Keyword, Message
from .edges.matrix import Matrix
from .edges.p_values import with_p_values
from .edges.records import EdgeRecords
from .extraction import detect_layout
from .formats.registry import Content, open_content
from .formats.unpacking import read_bytes
from .network_choice import choose_network
from .object_content import open_object
from .options import ReadOptions
from .report import Report

# Opens a variable or a sheet of the network's own file by name, or gives None if there is none.
OpenPart = Callable[[str], Content | None]


def add_matrix_p_values(
    edges: EdgeRecords, options: ReadOptions, open_part: OpenPart | None = None
) -> EdgeRecords:
    """Give the edges their p-values, if those are asked for and no column has supplied them."""
    if options.p_values is None or edges.p_values is not None:
        return edges
    content = choose_network(_open(options, open_part))
    # The network's options do not apply to this matrix, and remarks about it are not passed on.
    matrix = detect_layout(content, ReadOptions(format="matrix"), Report())
    if not isinstance(matrix, Matrix):
        raise ValueError(Message(Keyword("p_values"), " is no square matrix"))
    return with_p_values(edges, matrix, options)


def _open(options: ReadOptions, open_part: OpenPart | None) -> Content:
    given: Any = options.p_values
    is_path = isinstance(given, str | os.PathLike)
    if not is_path and not hasattr(given, "read"):
        return open_object(given, ReadOptions(), Report())
    # A folder holds no matrix, so it does not hide a variable or a sheet of the same name.
    if is_path and (os.path.isdir(given) or not os.path.exists(given)):
        part = open_part(given) if open_part and isinstance(given, str) else None
        if part is None:
            raise ValueError(Message(Keyword("p_values", given), " is no matrix and no file"))
        return part
    of_text = ReadOptions(encoding=options.encoding, delimiter=options.delimiter)
    return open_content(read_bytes(given), of_text, Report())

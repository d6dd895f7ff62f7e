"""Limits on the size of the input, which are checked before the memory is taken.

A few bytes can declare or unpack to far more than fits in memory. A limit named FREE_ is what any
file may have, however small it is; a larger file may have more. docs/files.md lists the limits.
"""

# A file is read into memory whole. This holds for it both packed and unpacked.
MAX_BYTES = 8 * 2**30
# Packed data may unpack to this many times its size, or to FREE_EXPANSION_BYTES if that is more.
MAX_EXPANSION = 100
FREE_EXPANSION_BYTES = 128 * 2**20
# A line is split into a Python string for each cell, which takes many times its own size.
MAX_LINE_CHARACTERS = 4_000_000
# The vertices that a file may declare, beyond one for each of its bytes.
FREE_VERTICES = 5_000_000
# Excel's own limit.
MAX_SHEET_ROWS = 2**20
# Every cell of a sheet is kept as a Python string.
MAX_SHEET_CELLS = 20_000_000
# The blank cells at the ends of rows are not kept, but it takes time to pass over them.
MAX_BLANK_SHEET_CELLS = 2_000_000_000
# Each layer becomes a graph of its own.
MAX_LAYERS = 100_000
# The vertices summed over the layers, where every layer has all of them.
MAX_LAYER_VERTICES = 200_000_000
# The edges that the times of Pajek or GEXF may expand to, beyond one for each edge in the file.
FREE_TIMED_EDGES = 20_000_000
# An attribute of a graph file takes a place at every vertex or edge, even if only one has a value.
# These are the places that any file may have, and the further ones for each of its bytes.
FREE_ATTRIBUTE_VALUES = 50_000_000
ATTRIBUTE_VALUES_PER_BYTE = 10


class LimitError(ValueError):
    """The input is too large. It has its own type so that no reader passes over it."""


def check_limit(count: int, limit: int, what: str) -> None:
    """Refuse a count that is over its limit. `what` is the plural that the message uses."""
    if count > limit:
        raise LimitError(f"too many {what}: {count:,}, and the limit is {limit:,}")


def check_layer_vertices(count: int) -> None:
    """Check the size of a result that lists every vertex in every layer."""
    check_limit(count, MAX_LAYER_VERTICES, "vertices in layers")


def check_unpacked_size(unpacked: int, packed: int) -> None:
    """Refuse data that unpacks to far more bytes than the file has."""
    limit = min(MAX_BYTES, max(FREE_EXPANSION_BYTES, MAX_EXPANSION * packed))
    if unpacked > limit:
        raise LimitError(
            f"the file unpacks to more than {limit:,} bytes, the limit for {packed:,} packed "
            "bytes; if you trust it, unpack it first"
        )


def check_declared_vertices(count: int, content_bytes: int) -> None:
    """Refuse a declared number of vertices that is far more than the content could describe."""
    check_limit(count, FREE_VERTICES + content_bytes, f"vertices for {content_bytes:,} bytes")


def check_timed_edges(count: int, edges_in_file: int) -> None:
    """Check the size of a list that has each edge once for each of its times."""
    check_limit(count, FREE_TIMED_EDGES + edges_in_file, "edges over all times")


def check_attribute_values(count: int, content_bytes: int) -> None:
    """Check the number of attributes times the number of vertices or edges that they belong to."""
    limit = FREE_ATTRIBUTE_VALUES + ATTRIBUTE_VALUES_PER_BYTE * content_bytes
    check_limit(count, limit, f"attribute values for {content_bytes:,} bytes")

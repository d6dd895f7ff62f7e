from .._core.types import Flags, Indices, Offsets

def count_triangles(
    row_start: Offsets, neighbour: Indices, is_negative: Flags
) -> tuple[int, int, int, int]: ...

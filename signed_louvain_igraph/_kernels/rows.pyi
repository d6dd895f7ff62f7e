from collections.abc import Sequence
from typing import Any

from .arrays import Floats, Indices, Offsets
from .team import Team

def build_rows(
    n: int, n_segments: int, edge_lists: Sequence[tuple[Any, ...]], team: Team
) -> tuple[int, Offsets, Indices, Floats]: ...
def renumber(membership: Indices) -> tuple[Indices, int]: ...
def renumber_scattered(labels: Offsets) -> tuple[Indices, int]: ...

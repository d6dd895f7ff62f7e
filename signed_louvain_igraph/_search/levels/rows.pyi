from collections.abc import Sequence
from typing import Any

from ..._core.runtime.team import Team
from ..._core.types import Floats, Indices, Offsets

def build_rows(
    n: int, n_segments: int, edge_lists: Sequence[tuple[Any, ...]], team: Team
) -> tuple[int, Offsets, Indices, Floats]: ...

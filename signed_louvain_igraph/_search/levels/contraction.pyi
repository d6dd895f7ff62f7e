from ..._core.runtime.pulse import Pulse
from ..._core.runtime.team import Team
from ..._core.types import Flags, Floats, Indices, Offsets
from .level import Rows, Vertices

CHUNKS_PER_THREAD: int

class Contraction:
    def __init__(self, group: Indices, count: int, pulse: Pulse) -> None: ...
    def rows(self, rows: Rows, team: Team) -> tuple[int, Offsets, Indices, Floats]: ...
    def vertices(
        self, vertices: Vertices, n_blocks: int
    ) -> tuple[Offsets, Indices, Floats, Floats, Flags]: ...

from .._core.runtime.pulse import Pulse
from .._core.types import Indices
from .levels.level import Level

def join_within_reach(
    level: Level, hops: Indices | None, membership: Indices, pulse: Pulse
) -> Indices: ...

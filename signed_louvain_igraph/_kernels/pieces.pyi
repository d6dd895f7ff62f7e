from .arrays import Indices
from .level import Level
from .pulse import Pulse

def join_within_reach(
    level: Level, hops: Indices | None, membership: Indices, pulse: Pulse
) -> Indices: ...

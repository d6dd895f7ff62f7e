from .._core.runtime.pulse import Pulse
from .._core.types import Flags, Indices

def rewire(
    source: Indices,
    target: Indices,
    kind: Indices,
    oriented: Flags,
    attempts: int,
    seed: int,
    pulse: Pulse,
) -> None: ...

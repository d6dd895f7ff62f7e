from .._search._pulse import Pulse
from .._types import Indices

def rewire(
    source: Indices,
    target: Indices,
    n_positive: int,
    directed: bool,
    attempts: int,
    seed: int,
    pulse: Pulse,
) -> None: ...

from ..._core.runtime.pulse import Pulse
from ..._core.types import Indices
from ..levels.level import Level, Problem

DENSE_SHARE: float
SIZE_SLACK: float

class CampAnnealer:
    def __init__(self, problem: Problem, level: Level, pulse: Pulse, attraction: bool) -> None: ...
    def anneal(
        self, seed: int, camp: Indices, n_camps: int, schedule: dict[str, float], max_size: float
    ) -> Indices: ...

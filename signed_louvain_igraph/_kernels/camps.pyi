from .arrays import Indices
from .level import Level, Problem
from .pulse import Pulse

class CampAnnealer:
    def __init__(self, problem: Problem, level: Level, pulse: Pulse, attraction: bool) -> None: ...
    def anneal(
        self, seed: int, camp: Indices, n_camps: int, schedule: dict[str, float], max_size: float
    ) -> Indices: ...

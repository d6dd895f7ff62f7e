from ..._core.types import Indices, Offsets
from ..levels.level import Problem
from .communities import Communities

HUB_DEGREE: int
HUB_SAMPLE_LIFE: int

class Reach:
    def __init__(self, problem: Problem, state: Communities) -> None: ...
    def load(self, hop_lists: tuple[Offsets, Indices] | None) -> None: ...
    def candidates(self, v: int) -> list[int]: ...

from .._types import Floats
from ._communities import Communities
from ._reach import Reach

class Annealer:
    def __init__(self, state: Communities, reach: Reach, rules: dict[str, float]) -> None: ...
    def cool(self, seed: int, temperatures: Floats, run: int, wake_below: int) -> None: ...

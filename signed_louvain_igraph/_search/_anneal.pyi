from .._types import Floats
from ._communities import Communities
from ._reach import Reach

class Annealer:
    def __init__(self, state: Communities, reach: Reach, rules: dict[str, float]) -> None: ...
    def noise_levels(self, discount: float) -> Floats: ...
    def cool(
        self, seed: int, temperatures: Floats, heat: Floats, run: int, wake_below: int
    ) -> None: ...

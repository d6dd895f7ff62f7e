from ..._core.types import Flags, Floats, Indices
from .best_move import MoveFinder

EVACUATION_BUDGET: int

class Mover(MoveFinder):
    def move(
        self,
        seed: int,
        exact: bool,
        few_moves: int = 0,
        merge_only: bool = False,
        parent: Indices | None = None,
        wakes_far: bool = False,
    ) -> int: ...
    def gaining_moves(self) -> list[tuple[int, int]]: ...
    def evacuate(self, seed: int, closed: Flags, max_loss: Floats) -> int: ...

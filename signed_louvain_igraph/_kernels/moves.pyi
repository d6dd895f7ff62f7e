from .arrays import Flags, Floats, Indices
from .chooser import Chooser

class Mover(Chooser):
    def move(
        self,
        seed: int,
        exact: bool,
        run: int = 1,
        few: int = 0,
        merge_only: bool = False,
        parent: Indices | None = None,
        wakes_far: bool = False,
    ) -> int: ...
    def gaining_moves(self) -> list[tuple[int, int]]: ...
    def evacuate(self, seed: int, closed: Flags, max_loss: Floats) -> int: ...

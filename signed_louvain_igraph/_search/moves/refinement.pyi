from ..._core.types import Indices
from .best_move import MoveFinder

REFINEMENT_NOISE: float

class Refiner(MoveFinder):
    def refine(self, seed: int, parent: Indices | None, max_degree: int | None) -> None: ...

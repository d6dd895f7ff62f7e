from ..moves.best_move import MoveFinder

REST_RATE: float

class ReachAnnealer(MoveFinder):
    def anneal(self, seed: int, schedule: dict[str, float]) -> None: ...

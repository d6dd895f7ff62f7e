from .chooser import Chooser

class Annealer(Chooser):
    def anneal(self, seed: int, schedule: dict[str, float], run: int) -> None: ...

from ..levels.level import Problem
from .communities import Communities

BATCH_SIZE: int
CHUNK_EDGES: int
REACH_DRAWS: int

class Proposer:
    def __init__(self, problem: Problem, state: Communities, all_communities: bool) -> None: ...

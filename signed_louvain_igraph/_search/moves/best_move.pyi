from .communities import Communities
from .proposals import Proposer
from .reach import Reach

MANY_BLOCKS: int
RUN_LENGTH: int
BATCH_SHARE: float

class MoveFinder:
    def __init__(
        self, state: Communities, reach: Reach, proposer: Proposer, rules: dict[str, float]
    ) -> None: ...

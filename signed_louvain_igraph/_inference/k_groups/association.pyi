from ..._core.runtime.pulse import Pulse
from ..._core.types import Indices
from .networks import Network

class KPartition:
    def __init__(
        self,
        network: Network,
        labels: Indices,
        k: int,
        normalised: bool,
        most_scanned: int,
        seed: int,
        pulse: Pulse,
    ) -> None: ...
    def score(self) -> float: ...
    def sweep(self, temperature: float) -> int: ...
    def mean_move_loss(self) -> float: ...

import numpy as np
from numpy.typing import NDArray

from ..._core.runtime.pulse import Pulse
from ..._core.types import Floats, Indices, Offsets

RATIO_RANGE: tuple[float, float]

class BeliefPropagation:
    marginals: NDArray[np.float32]
    sizes: Floats
    degree_sums: Floats
    group_mass: Floats
    group_self_pairs: Floats
    self_pairs: Floats
    ties_inside: Floats
    def __init__(self, starts: Offsets, tie_in_slot: Indices, k: int, pulse: Pulse) -> None: ...
    def initialise(self, marginals: NDArray[np.float32], activity: Floats) -> None: ...
    def set_parameters(
        self,
        rate_in: Floats,
        rate_out: Floats,
        shares: Floats,
        shape: Floats,
        shared_activity: bool,
    ) -> None: ...
    def sweep(self, count: int) -> float: ...
    def sweep_with_likelihood(self) -> float: ...

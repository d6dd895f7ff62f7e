from ..._core.runtime.pulse import Pulse
from ..._core.types import Floats
from ..levels.level import Rows

SYSTEMATIC_SHARE: float
EXPONENTIAL: Floats

def noise_levels(rows: Rows, pulse: Pulse) -> Floats: ...

from ..._core.runtime.pulse import Pulse
from ..._core.runtime.team import Team
from ..._core.types import Indices
from ..levels.level import Rows

def inside_weight(rows: Rows, membership: Indices, pulse: Pulse, team: Team) -> float: ...

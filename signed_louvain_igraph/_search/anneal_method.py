"""``method="anneal"``: after those of "leiden", further iterations until the effort is spent.

The effort is counted in passes: the run's work, divided by that of a Leiden pass on the finest
level (`Level.pass_work`).
"""

import math

from .._core.runtime.pulse import OutOfTime
from .best import StepListener
from .convergence import converge
from .iterations import LeidenIterations
from .levels.level import Level
from .moves.search import Search

# An effort of 1 is this much work, about two seconds. Judged.
EFFORT_WORK = 2_000_000_000
# But a large graph gets at least this many passes, and a tiny one at most so many for each vertex.
# Judged.
FEWEST_PASSES, MOST_PASSES_PER_VERTEX = 20, 3
# After an iteration that does not improve the best, the next anneals this many times as long.
# Measured.
LENGTH_GROWTH = 2
# The length returns to 1 when it passes this, plus so much for each pass so far. Measured.
MAX_LENGTH, MAX_LENGTH_PER_PASS = 8, 0.06


def spend_effort(
    search: Search, iterations: LeidenIterations, deadline: float, report: StepListener
) -> None:
    """Improve ``iterations.best`` until the effort is spent or the deadline passes.

    No iteration depends on the effort, so more of it only continues the same sequence. Iterations
    anneal for longer while they fail: short ones suit sparse graphs, and long ones dense graphs.
    """
    best, work_before = iterations.best, search.work
    until_stable = (search.settings.n_iterations or 0) < 0
    planned = math.ceil(search.settings.effort * _passes_per_effort(search.finest))
    done, length = 0, 1.0
    while done < planned:
        report(done, planned, best.found.membership)
        before = best.found
        in_time = _step_by_deadline(search, iterations, length, deadline)
        if best.found is before:
            length *= LENGTH_GROWTH
        elif until_stable:
            converge(search, iterations, before)
        if not in_time:
            return
        done = (search.work - work_before) // search.finest.pass_work
        if length > MAX_LENGTH + MAX_LENGTH_PER_PASS * done:
            length = 1.0
    report(planned, planned, best.found.membership)


def _passes_per_effort(level: Level) -> float:
    return min(max(EFFORT_WORK / level.pass_work, FEWEST_PASSES), MOST_PASSES_PER_VERTEX * level.n)


def _step_by_deadline(
    search: Search, iterations: LeidenIterations, length: float, deadline: float
) -> bool:
    """Make one iteration. Return False if the deadline cut it short, which leaves a valid best."""
    search.pulse.deadline = deadline
    try:
        search.pulse.check()
        iterations.step(length)
    except OutOfTime:
        return False
    finally:
        search.pulse.deadline = math.inf
    return True

"""``method="anneal"``: further iterations, called rounds, until the effort is spent."""

import math

from .._kernels import tuning
from .._kernels.pulse import OutOfTime
from .best import StepListener
from .convergence import converge
from .engines.search import Search, pass_work
from .iterations import LeidenIterations


def anneal(
    search: Search, iterations: LeidenIterations, deadline: float, report: StepListener
) -> None:
    """Improve the best in rounds, until the effort is spent or the deadline passes.

    No round depends on the effort, so more of it only continues the same sequence. Rounds anneal
    for longer while they fail: short ones suit sparse graphs, and long ones dense graphs.
    """
    best, first, unit = iterations.best, search.work, pass_work(search.finest.level)
    fewest, most = tuning.EFFORT_PASSES
    passes = min(max(tuning.EFFORT_WORK / unit, fewest), most * search.finest.level.n)
    planned, done, length = math.ceil(search.settings.effort * passes), 0, 1.0
    while done < planned:
        report(done, planned, best.found.membership)
        before = best.found
        in_time = _ends_in_time(search, iterations, length, deadline)
        if best.found is before:
            length *= tuning.ROUND_GROWTH
        elif (search.settings.n_iterations or 0) < 0:
            converge(search, iterations, before)
        if not in_time:
            return
        done = (search.work - first) // unit
        longest, for_each_pass = tuning.LONGEST_ROUND
        if length > longest + for_each_pass * done:
            length = 1.0
    report(planned, planned, best.found.membership)


def _ends_in_time(
    search: Search, iterations: LeidenIterations, length: float, deadline: float
) -> bool:
    search.pulse.deadline = deadline
    try:
        search.pulse.check()
        iterations.step(length)
    except OutOfTime:
        return False
    finally:
        search.pulse.deadline = math.inf
    return True

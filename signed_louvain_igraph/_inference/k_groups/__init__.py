"""Exactly k groups, by simulated annealing of two objectives.

Normalised association is the sum over the groups of the signed weight inside, divided by the
group's volume. Signed spectral clustering approximates it (Chiang, Whang and Dhillon 2012). It
keeps the vertices from falling into one large group, which suits dense weights, but it cuts a large
group in two sooner than find a small one.

Plain association is the signed weight inside groups, so its maximum is the least frustration. It
has no preference about sizes, but puts nearly all of a mostly positive network in one group.

So both are annealed, and a block model chooses between their results. A call goes through
`make_group_task`, `plan_starts`, `run_start` for each start, and `choose_labels`.

The files, in reading order
---------------------------
    starts.py          the first three of those steps
    networks.py        the weights and volumes on which association is measured
    annealing.py       the temperatures, and the number of sweeps
    association.pyx    the gain of a move, and one sweep
    choice.py          the last step: the choice between the two objectives
    spectrum.py        for a dense network, damping its strongest patterns first

A constant's comment ends with how it was chosen: *measured* if it was compared with other values,
and *judged* if it is only plausible.

References
----------
Chiang, Whang and Dhillon (2012), "Scalable clustering of signed networks using balance normalized
cut".

Karrer and Newman (2011), "Stochastic blockmodels and community structure in networks".
"""

from .choice import choose_labels
from .starts import make_group_task, plan_starts, run_start

__all__ = ["choose_labels", "make_group_task", "plan_starts", "run_start"]

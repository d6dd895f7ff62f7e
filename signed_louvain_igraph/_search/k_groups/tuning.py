"""The tuning values of the search for exactly k groups, marked as in _kernels/tuning.py."""

# A vertex's mass is its absolute strength plus this many mean strengths: measured.
ADDED_MASS = 1.0
# The first, middle and last temperature, in mean leads over ln k. On block models of 2 to 20
# groups, the groups form between the first two: measured.
TEMPERATURES = (0.45, 0.25, 0.05)
# ... so this share of the sweeps is spent there: judged.
LINGERING = 0.65
# Random starts, and the sweeps of each. In a sparse network groups take long to form: measured.
SPARSE_STARTS = (1, 200)
# In a dense one they form at once, but in many ways: measured.
DENSE_STARTS = (5, 40)
# A network is dense if more than this share of its pairs have an edge: judged.
DENSE_SHARE = 0.5
# The start from the usual search takes a level with this many parts for each group: measured.
PARTS_PER_GROUP = 1
# ... and ends with this schedule on the single vertices: judged.
POLISH = (0.2, 0.05, 20)
# The most greedy sweeps before the leads are measured, and after annealing: judged.
PROBING_SWEEPS, FINAL_SWEEPS = 5, 30
# Up to this many groups, a vertex weighs them all: judged.
SCANNED = 32
# The least frustrated result must fit better by this many nats, odds of 20 to 1: judged.
CLEARLY_BETTER = 3.0
# Sweeps get fewer once a vertex weighs more groups than this, and this many for each of its edges,
# which keeps a call within 20 times the time of the usual search: measured.
FREE_GROUPS, FREE_GROUPS_PER_EDGE = 4, 0.25
# A dense network's vertices are scaled by 2k eigenvectors, but by no fewer than this: measured.
LEAST_EIGENVECTORS = 20
# Its eigenvalues are drawn towards no less than this share of the highest: judged.
LEAST_EIGENVALUE = 0.001
# They are sought in a Krylov space of this many blocks: measured.
KRYLOV_BLOCKS = 6
# The least frustrated result is passed over if more than this share of its groups are single
# vertices that were pulled from a group only to make up the number: judged.
MOST_FILLERS = 0.05

"""The search's tuning values: what each does, and how it was chosen.

Values are read when they are used, so a test may lower one. The last word of a comment says how:

- *measured*: compared with other values, on the networks and families of docs/performance.md;
- *derived*: follows from the hardware or from a promise;
- *judged*: a plausible value that was not compared.

benchmarks/ablation.py shows what each mechanism is worth.
"""

# Engines

# "auto" takes the igraph engine up to this many edges, the size of the paper's networks: judged.
AUTO_MAX_EDGES = 20_000
# ... and up to this many entries in its hop lists, about 100 MB as Python lists: derived.
AUTO_MAX_HOP_ENTRIES = 2_000_000
# engine="igraph" refuses longer hop lists than this, about 2.5 GB: derived.
MAX_HOP_ENTRIES = 50_000_000
# A call into igraph cannot be interrupted, so each asks for about this many entries: derived.
HOP_ENTRIES_PER_CALL = 500_000

# Layers

# Up to this many, each has its own reach. More share one for each sign and number of hops: judged.
LAYERS_APART = 16
# Null terms are kept only where a vertex has mass if that is under this share of the cells, as such
# a cell takes a hash lookup: judged.
SPARSE_MASS_SHARE = 0.2
# A vertex with mass in more layers than this looks only at adjacent communities, unless it must be
# exact. That halves the moves' time on 500 layers, for up to 0.4% of the quality: measured.
MANY_BLOCKS = 16

# The cache

# Above this many vertices, kernels prefetch what they will read: measured.
CACHED_VERTICES = 20_000
# ... and visit them in runs of this many consecutive ones, a cache line of labels: derived.
RUN_LENGTH = 16

# Threads. Only the last three may depend on the machine, or seeds would give other results there.

# A level of this many row entries is worked in batches, which threads can share: measured.
BATCHED_ENTRIES = 100_000
# The vertices of a batch, which do not see each other's moves: measured.
BATCH = 8192
# ... and at most this share of the level, or many must look twice: measured.
BATCH_SHARE = 1 / 64
# A thread takes vertices with about this many edges at a time: judged.
CHUNK_EDGES = 2048
# The row entries that a thread takes at a time, some milliseconds of work: derived.
CHUNK_ENTRIES = 1_000_000
# Contraction cuts a level into so many chunks for each further thread, to even out: measured.
CHUNKS_PER_THREAD = 8
# Each thread has scratch memory for every vertex, and a batch has few chunks: judged.
MOST_THREADS = 16
# How often a thread tries a lock before it sleeps, about a third of a millisecond: measured.
SPINS = 10_000

# Local moving and refinement

# A rough Louvain only has to show whether it beats camps. It leaves a level once a sweep moves
# under this share of the vertices: measured.
FEW_MOVES = 0.25
# Refinement ignores up to this share of each gain, so that repeats try other parts: measured.
REFINEMENT_NOISE = 0.5
# A refinement that makes less than this share of the possible merges is worth no level: measured.
LEAST_MERGED = 0.25
# In a batch, a vertex draws this many others from its reach, and does not walk it: measured.
SCOUT_DRAWS = 8
# How many communities a vertex scans, beyond its degree, before it walks instead: judged.
SCAN_BUDGET = 16
# How many a vertex that must move scans before it takes the best so far: judged.
EVACUATION_BUDGET = 256
# A sampled walk follows this many edges out of a vertex that has more: judged.
HUB_DEGREE = 64
# So many visits in a row see the same sample of a hub, which then stays in the cache: judged.
HUB_SAMPLE_LIFE = 1024

# Annealing. A schedule is (first temperature, last temperature, work in Leiden passes).

# Camps form from disorder. A cooler start leaves some seeds in poor basins: measured.
FORMING = (1.5, 0.25, 0.6)
# A coarse level, where a part may have to climb far before it finds a better side: measured.
COARSE = (1.0, 0.1, 0.4)
# The best partition, from about where its communities melt: measured.
REHEATING = (0.28, 0.08, 3.0)
# Twice the camps, without attraction; more camps order at lower temperatures: measured.
SPREADING = (0.2, 0.05, 1.0)
# ... and then with it, so that the spare ones dissolve: judged.
CONDENSING = (0.1, 0.05, 0.3)
# This much of a vertex's heaviest edge is no noise. The rest lets a leaf move too: measured.
CERTAIN_SHARE = 0.9
# Over this last share of any schedule, the temperature goes on down to zero: measured.
COLD_TAIL = 1 / 8
# A vertex that prefers to stay by x temperatures rests for x squared times so many sweeps: judged.
REST = 1 / 8
# A level is worth its followers' contraction, or its annealing, if it shrinks to this: judged.
SHRINKAGE = 0.9

# Camps

# How many form from disorder, and how many times. More of either were no better: measured.
CAMPS, CAMP_STARTS = 8, 2
# Two starts agree from this adjusted Rand index. Where camps fail, it is near 0.05: measured.
CAMPS_AGREE = 0.3
# Vertices up to this degree join another before both starts. More costs the greedy one: measured.
LEAF_DEGREE = 2
# ... and up to this one before the camps form: measured.
FOLLOWER_DEGREE = 8
# The most camps, as a visit weighs them all: measured.
MOST_CAMPS = 64
# Communities serve as camps if the largest hold the first share of the edges. Those that hold the
# second take part: measured.
CAMP_SHARES = (0.8, 0.98)
# Empty camps beside those, for new communities: judged.
SPARE_CAMPS = 2
# Above this share of filled cells a level is kept as a matrix, which takes less memory than its
# rows and is added four entries at a time: derived.
DENSE_SHARE = 0.2

# Iterations and rounds. Work is estimated from sizes alone, in about nanoseconds.

# A Leiden pass: for the call, for each vertex and for each edge: measured.
PASS_WORK = (100_000, 1200, 30)
# A graph, or slices, whose pass is no more work than this get three iterations: measured.
SMALL_WORK, SMALL_SLICED_WORK = 1_500_000, 30_000_000
# Another gets two, unless the first agrees with its camps by this adjusted Rand index: measured.
CLEAR_AGREEMENT = 0.5
# ... and it scores this share of the total weight, which for modularity is Q: measured.
CLEAR_SCORE = 0.3
# At convergence, communities are mended and vertices moved so often, or it is a cycle: measured.
MENDING_TURNS = 8
# Effort 1 is this much work: judged.
EFFORT_WORK = 2_000_000_000
# ... but at least so many passes, and at most so many for each vertex: judged.
EFFORT_PASSES = (20, 3)
# A round that fails makes the next so many times as long: measured.
ROUND_GROWTH = 2
# ... up to this length, and this much more for each pass so far: measured.
LONGEST_ROUND = (8, 0.06)

# Limits

# Under a maximum size there are this many times the camps that are needed: judged.
SPARE_ROOM = 1.3
# ... and passing it by this share costs a vertex twice the mean strength: judged.
SIZE_SLACK = 0.1
# The cost of being too small rises over this range of mean strengths, in so many steps: measured.
RIPENING_COSTS = (0.1, 10, 16)
# ... each with this schedule: measured.
RIPENING = (0.2, 0.15, 0.5)
# Packing tries this many numbers of communities, each for a second or so of steps: judged.
PACKING_COUNTS, PACKING_STEPS = 4, 50_000

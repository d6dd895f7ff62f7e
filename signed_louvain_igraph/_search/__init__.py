"""The search for the best partition: Louvain, Leiden and annealing. All input is validated already.

From a call to the gain
-----------------------
Read these first, in this order. With ``method="louvain"``, they are the paper's algorithm.

    run.py                   `make_task` prepares the arrays, and `run` makes the iterations
    iterations.py            what one iteration does; `LouvainIterations` only calls `louvain`
    louvain.py               the two phases, and the gain ΔQ in the paper's notation
    levels/level.py          the arrays of the graph, which every kernel reads
    moves/search.py          `Search`, the state of a run, with a method for each phase
    moves/local_moving.pyx   `Mover.move` sweeps over the vertices, and `_visit` moves one
    moves/communities.pxd    `gain` computes ΔQ, and shows which array holds which symbol

What "leiden", the default, and "anneal" add
--------------------------------------------
    leiden.py          one pass of the Leiden algorithm
    starts.py          a first partition, from Louvain and from annealing
    connectivity.py    keeps every community connected within the reach, with pieces.pyx
    best.py            the best membership so far
    convergence.py     the end of a run with a negative ``n_iterations``
    anneal_method.py   further iterations, until the effort is spent

The folders
-----------
Each imports only from those below it, and its ``__init__.py`` lists its files.

    constraints/   brings the communities within limits on their number and least size
    annealing/     moves at a loss
    moves/         greedy moves, the gain, and `Search`
    engines/       the igraph engine, and the choice of an engine
    levels/        the arrays of a level, and the native engine

Constants
---------
Each stands beside the code that uses it, and its comment ends with how it was chosen:

    Measured   compared with other values, on the networks and families of docs/performance.md
    Derived    follows from the hardware or from a promise
    Judged     a plausible value that was not compared

Tests and benchmarks/mechanisms.py patch some of them in their modules. Such a patch does not reach
a module that has imported the constant by name. In a kernel, write a fraction as ``1.0 / 8``, since
``1 / 8`` is C's integer division there, and gives 0.
"""

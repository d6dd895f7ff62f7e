"""The arrays of one level of the hierarchy: how they are built, contracted and checked.

In the order of reading:

    level.py         `Level` and `Problem`, the data that every kernel reads; start here
    preparation.py   builds the finest level from the layers' objectives, with
                     null_terms.py (the masses), rows.pyx (the edges) and exact_sums.py (the scale)
    contraction.pyx  builds the next level, with members.pxd
    feasibility.py   whether a level's vertices can meet limits, and whether a membership does
    thresholds.py    the sizes from which kernels use threads and prefetching
"""

"""Brings communities within the limits that force merges: a minimum size and a maximum number.

A maximum size and fixed vertices need no such step, as the kernels make no move that breaks them
(moves/rules.pxd). Whether limits are met, or can be, is checked in levels/feasibility.py.

    enforcement.py   tries the ways below, and takes the best; start here
    minimum_size.py  grows small communities one vertex at a time
    merging.py       dissolves whole communities, or shares their vertices out
    packing.py       the last resort, which ignores quality
"""

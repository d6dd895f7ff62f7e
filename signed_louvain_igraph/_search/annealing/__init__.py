"""Simulated annealing: moves at a loss, which free a partition that no greedy move improves.

In the order of reading:

    schedule.py         how hot, and for how long
    metropolis.pyx      the rule by which a move at a loss is accepted, which both kernels follow
    reheating.py        anneals a partition that is there already, with one of the two kernels
    camps.py            anneals among a few communities, called camps, with camp_annealer.pyx
    reach_annealer.pyx  anneals among any number of communities, each move within the reach
"""

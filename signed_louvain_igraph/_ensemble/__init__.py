"""Analyses of how solid the communities are, each of which makes many runs.

consensus.py      `consensus_partition`; agreement.py finds what the runs agree on
scan.py           `resolution_scan`
significance.py   `significance_test`; its null models are null_networks.py, with rewire.pyx,
                  and null_correlations.py
solver.py         one run inside a job, from plain arrays
"""

"""From a correlation matrix to groups, and how solid they are."""

from pathlib import Path

import numpy as np

import signed_louvain_igraph as sl

# 90 series follow one of three factors, and the last 10 are noise.
rng = np.random.default_rng(0)
factors = rng.normal(size=(3, 40))
factors -= factors.mean(axis=0)
series = rng.normal(size=(100, 40))
series[:90] += np.linspace(0.2, 0.9, 90)[:, None] * factors[np.arange(90) % 3]
correlations = np.corrcoef(series)

# The asymmetric weighting trusts positive correlations more (Rubinov and Sporns 2011).
consensus = sl.consensus_partition(correlations, n_runs=50, weighting="asymmetric", seed=0)
print(consensus.partition.summary())
for v in np.argsort(consensus.stability)[:5]:
    print(f"series {v}: stability {consensus.stability[v]:.2f}")

test = sl.significance_test(correlations, "signs", n_samples=49, weighting="asymmetric", seed=0)
print(f"against shuffled signs: z = {test.z:.1f}, p = {test.p:.2f}")

scan = sl.resolution_scan(correlations, [0.5, 1, 1.5, 2], [1], weighting="asymmetric", seed=0)
print("communities at resolutions 0.5 to 2:", scan.n_communities[:, 0].tolist())

Path("output").mkdir(exist_ok=True)
sl.plot.adjacency(consensus.partition).figure.savefig("output/correlations.png")
print("wrote output/correlations.png")

"""Turn a table of samples into a network of correlations.

graph.py         correlation_graph, which cuts the edges as they are computed. Start here.
samples.py       any table or array as floats, with a row for each variable
totals.py        leaves out a row or a column of totals
plausibility.py  warns of codes, of samples on another scale, and of trends
blocks.py        the correlation matrix, a band of rows at a time
pairwise.pyx     ranks, and exact correlations for the pairs that have missing values
fdr.py           p-values, and the largest that a false discovery rate allows
spearman.py      the p-values of Spearman's correlation, where the t-test fails
rank_shapes.py   what those need to know of each pair's ties
"""

from .graph import correlation_graph

__all__ = ["correlation_graph"]

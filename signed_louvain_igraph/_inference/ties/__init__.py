"""Inference of groups from signed ties, with a degree-corrected stochastic block model.

The model
---------
Each vertex is in group r with the probability ``shares[r]``. For each sign, the number of ties
between u and v is Poisson, with the mean

    activity[u] * activity[v] * (rate_in if they are in one group, else rate_out)

The activities are the degree correction (Karrer and Newman 2011). Here they have a gamma prior of
mean 1, whose ``shape`` is fitted, and are integrated out. ``ratio`` is rate_in / rate_out. In every
array that is indexed by sign, 0 is positive and 1 negative.

Fits are compared by their evidence, in nats:

    log P(ties | degrees, k groups) - log P(ties | degrees, one group) - the cost of the parameters

The files, in reading order
---------------------------
    infer.py                  the entry point: from edges to a group and a probability per vertex
    network.py                `Ties`, the network as the model sees it
    fit.py                    `Fit`, a candidate answer, and the terms that all evidence shares
    selection.py              which fits are made, and which is kept
    jobs.py                   each fit as a job for a thread or a process

  fits by belief propagation, which find faint groups:
    em.py                     expectation-maximisation (EM) from one start: the loop and the M step
    belief_propagation.pyx    the E step: messages, marginals and the Bethe free energy
    degree_model.py           the prior of the activities, and the likelihood of the degrees alone
    dropping.py               from a fit with too many groups to one with fewer
    simd.pxd                  the vector arithmetic of the kernel

  fits by the modularity search, which find many small groups:
    modularity_search.py      the search and the fitting of the rates, in turns
    fixed_groups.py           evidence and probabilities for groups that are given

Each constant stands beside its user, and none depends on a particular network.
docs/inference.md describes the method for users.

References
----------
Decelle, Krzakala, Moore and Zdeborová (2011), "Asymptotic analysis of the stochastic block model
for modular networks and its algorithmic applications".

Karrer and Newman (2011), "Stochastic blockmodels and community structure in networks".

Newman (2016), "Equivalence between modularity optimization and maximum likelihood methods for
community detection".
"""

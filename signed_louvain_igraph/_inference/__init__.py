"""Groups that are chosen by a model of the network, and not by the best modularity.

    ties/        `infer_partition`: fits a degree-corrected block model by belief propagation, and
                 chooses the number of groups by the evidence
    k_groups/    `find_k_communities`: exactly k groups, by annealing normalised association

The two folders do not depend on each other, so read either first; each ``__init__.py`` has its
map. Both take arguments that ``_api`` has checked, and both run the search of ``_search`` as one
source of starting points.
"""

"""The last stage of reading: edges as arrays, and the rules for their direction, loops and cuts.

Every route (matrix, table, graph file, graph object) gives `EdgeRecords` to `clean_edges`.

    records.py      EdgeRecords, and the errors for missing and infinite weights
    cleaning.py     clean_edges, which applies the next four in order. Start here. A matrix gets
                    only the cuts there, as matrix.py has called the rules for the rest.
    direction.py    whether the network is directed, and what that does to the edges
    loops.py        which loops stay
    repeats.py      summing the edges that join one pair of vertices
    ../cuts.py      min_weight, density and max_p
    p_values.py     the p-value of each edge, from a column or a second matrix

    diagonal.py     whether a diagonal holds self-similarities
    symmetry.py     whether two triangles agree up to rounding

    matrix.py       Matrix, and its edges
    pairs.py        a matrix as pairs of mirrored cells, by the kernels in matrices.pyx

    plausibility.py warnings for edges that are unlikely to be what was meant
    two_mode.py     the vertices and the arcs of a network of two kinds
    layers.py       splitting edges into layers, and adding networks up
    label_order.py  the order of layer and time labels
"""

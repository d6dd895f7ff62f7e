"""The second stage of reading: which cell of a table is what.

This folder takes a Table (text or a sheet), a Frame (a table in memory) or an AttributedGraph (a
graph file), and turns it into a Matrix or into EdgeRecords, for edges/. ../extraction.py calls it.
A reader that returns a Matrix needs nothing from here. Each guess is a Question with an ordered
list of rules (see cells/rules.py). The lists stand at the ends of their files, under the names in
capitals below.

A CSV file takes this way:

    table.py               Table: rows of cells. The guesses look at its head, the first 100 rows.
    layout.py              read_table asks, in this order:
      interactions.py        SIF: is it Cytoscape's, with any number of targets on a line?
      counts.py              COUNTS: does the first line give the numbers of vertices and edges?
      titles.py              TITLE: which lines above the table are titles?
      matrix_or_edges.py     SHAPE: is it a matrix or an edge list?
    and then, for a matrix:
      matrix_labels.py       COMMENTED_HEADER, MATRIX_COLUMNS, COLUMN_LABELS and ROW_LABELS,
                             which SHAPE has already asked on trial
      table_part.py          what `columns` and `drop_columns` leave of it
      matrix_cells.py        read_matrix reads the square of numbers
      extra_columns.py       finds the columns that have no row, such as means
    or, for an edge list:
      headers.py             HEADER and COLUMN_NAMES: which line names the columns?
    edge_table.py          table_edges reads the edges of an edge list, and asks:
      end_columns.py         ENDS: which columns hold the vertices?
      layer_column.py        LAYERS: does a column divide the edges into layers?
      cells/sign_rule.py     WEIGHTS: which columns hold the weights and the signs?
      direction.py           DIRECTION: does the table say that its edges have a direction?
      vertex_numbers.py      gives each name the index of its vertex

The other inputs:

    frames.py              Frame: a table by columns
    frame_shape.py         a Frame becomes a Matrix, or joins the way above at edge_table.py:
                           FRAME_SHAPE and INDEX_HOLDS_ENDS
    attributed.py          the edges of a graph file: VERTEX_NAMES, and WEIGHTS again
    samples.py             a table to correlate: SAMPLES_HEADER and ROW_NAMES
    two_mode.py            TWO_MODE_SHAPE: with `two_mode`, is it a matrix of any shape?
"""

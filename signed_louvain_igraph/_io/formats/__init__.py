"""The first stage of reading: the bytes of a file become a table, a matrix or a graph.

Start at registry.py. Its table has a row for each format, and its `open_content` unpacks a file,
recognises the format and calls the reader. No reader decides which column holds the weights, or
what becomes of loops: detect/ and edges/ do that later. Only pajek.py calls edges/ itself, for the
direction and the diagonal of a *Matrix section.

Before a reader is called:
    unpacking.py        reads a path or a stream, and unpacks compressed files and archives
    decoding.py         finds the encoding, and turns bytes into text
    unsupported.py      refuses the formats that are not read, and says what to do instead
    reader.py           the `File` that every reader is given

The readers, and what each returns:
    text.py             CSV and other delimited text    Table (rows of text)
    workbook.py         .xlsx                           Table
    parquet.py          Parquet                         Frame (typed columns)
    numpy_files.py      .npy and .npz                   Matrix or Networks
    matlab.py           .mat                            Networks
    matrix_market.py    Matrix Market                   Matrix
    ucinet.py           UCINET DL                       Networks
    graphml.py          GraphML                         AttributedGraph
    gexf.py             GEXF                            AttributedGraph
    gml.py              GML                             AttributedGraph
    node_link.py        networkx's node-link JSON       AttributedGraph
    pajek.py            Pajek                           Networks

What they build on:
    networks.py         `Networks`, for a file that may hold several networks
    arrays.py           the matrices among named arrays, for NumPy and MATLAB
    sparse_layouts.py   checks and unpacks their sparse matrices
    matlab_version_5.py loads the variables of a .mat file; matlab_hdf5.py those of version 7.3
    matlab_values.py    the form in which both give them
    plain_workbook.py   strips a workbook of all that openpyxl would warn of
    delimiters.py       splits lines into cells, and finds the delimiter
    libraries.py        the tables of pandas, polars and Arrow, for Parquet and `as_graph`
    xml_graphs.py       what GraphML and GEXF share
    gexf_times.py       when the edges of a GEXF file exist, and how their values change
    pajek_sections.py   parses the lines of each section of a Pajek file
    text_escapes.py     resolves references such as &amp;, for GML and Pajek
"""

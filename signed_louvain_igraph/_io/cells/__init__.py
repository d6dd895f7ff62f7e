"""What single cells and columns mean: numbers, signs and names.

Every stage of reading uses this folder. From the bottom up:

    vocabulary.py      the words for signs and for missing values, and what a column's name says
    parsing.py         cells as numbers and signs; `Column`, which holds each distinct cell once
    spellings.py       names that are spelled differently but may mean one vertex
    fields.py          `Fields`: the columns of a table, or the edge attributes of a graph
    column_choice.py   the options `columns` and `drop_columns`
    missing_codes.py   the option `missing_values`
    usual_codes.py     finds the codes that it should have listed
    rules.py           `Question` and `Rule`, the mechanism behind the guesses here and in detect/
    weight_fields.py   what each field holds, as evidence for the sign rule
    sign_rule.py       the sign rule: which fields hold the weights and the signs
    graph_signs.py     the sign rule applied to an igraph.Graph, as find_partition needs it
"""

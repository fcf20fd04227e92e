"""Other formats than our TOML, each read into a draft.

`sheets` opens a CSV file or a workbook, and knows nothing of trials. `trial_table` understands a
table that someone typed, and `pymts` an experiment for that program. Start at `trial_table`.
`class_table` takes sets from a table with a row for each class.
`triples` reads a table of facts, which is no protocol, for the reasoner alone.
"""

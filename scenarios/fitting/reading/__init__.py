"""From files of data to participants, or to groups.

`tables` opens a file or a folder, with the help of `pymts` and `jspsych` for their output. It is
then read as a table of `groups`, as `our_table`, or as anyone's `typed_table`.
For that last kind, `columns` finds each column's role and `choices` takes the rows, which `names`
and `answers` then complete. `history` gives the model its pretraining.
"""

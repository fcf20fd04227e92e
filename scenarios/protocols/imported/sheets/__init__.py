"""From a spreadsheet's file to a header and rows of text. Start at `sheet`, which is the result.

`delimited` reads CSV and its like. `workbooks` has `xlsx` or `ods` fill a `grid` for each sheet,
and `formats` tells how a cell looked.
"""

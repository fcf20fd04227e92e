"""The model against people's data.

Start at `fitter`. `reading` turns a table of trials into `participants`. Each one's trials go
through the reasoner by `replay`, `estimation` fits it and the `rivals` alike, and `comparison` sets
them side by side. A table of groups gives only yields, to which `population` fits distributions.
`folder` lets both resume, and `report` shows them.
"""

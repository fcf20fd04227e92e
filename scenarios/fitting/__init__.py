"""The model against people's data.

Start at `fitter`. `reading` turns a table of trials into `participants`. Each one's trials go
through the reasoner by `replay`, and `estimation` fits it and the `rivals` alike. A table of groups
gives only yields, to which `population` fits distributions. `folder` lets both resume.
"""

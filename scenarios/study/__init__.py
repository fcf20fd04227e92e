"""Studies: groups of independent subjects, on this machine or a cluster.

Start at `coordinator`. `design` makes the groups, `pools` hands their episodes to `processes` that
each run `one_subject` at a time, and `store` keeps each `result`. The `spreadsheets`, the
`statistics` and the `report` read those back in a fixed order, with the `analysis` of the tests and
the `planning` of a study with people.
"""

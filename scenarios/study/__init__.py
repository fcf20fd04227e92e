"""Studies: groups of independent subjects, on this machine or a cluster. See docs/studies.md.

`design` makes the groups, `pools` hands their episodes to the processes of a `crew`, `store` keeps
each `result`, and `tables` and `statistics` read them back in a fixed order.
"""

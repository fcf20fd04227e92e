"""Print as ink, before anything is read.

Start at `lifting`, which gathers the `blots` of a face into a `line`. `cover` tells whether a part
of that may be hidden, by its `margins` and its `sheet`, and `neighbours` by the other
cards. `spotting` looks for print that lies on no card.
"""

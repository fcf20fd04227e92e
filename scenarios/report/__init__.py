"""The report of a run, and the look that every report shares.

Start at `notebook`, which gathers what a run shows, and `page`, which lays it out with the `charts`
and the `network`. `curriculum` knows what a protocol teaches and what it only tests, and
`method` puts a protocol into the words of a paper.
"""

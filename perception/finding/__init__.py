"""Where the `cards` are in a frame.

Start at `quick`, which trusts clear `outlines`. When it leaves doubt, `thorough` has a `detector`
find the print, joins that into `labels`, and looks for an edge around each. Both leave alone the
cards that are known already. `orientation` tells which way round the picture is, and last comes a
look for paper that was `overlooked`. For what has no such outline, `edgeless` guesses at cards and
`things` finds any shape.
"""

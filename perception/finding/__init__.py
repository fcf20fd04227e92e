"""Where the `cards` are in a frame.

Start at `quick`, which trusts clear `outlines`. When it leaves doubt, `thorough` has a `detector`
find the print, joins that into `labels`, and looks for an edge around each. `orientation` tells
which way round the picture is. Both searches first set aside the cards that are `pictured`,
and look for any that are `edgeless`. Last comes a look for paper that was `overlooked`.
"""

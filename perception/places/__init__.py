"""The location sensor: the name of the place where each card lies.

Start at `locating`. It goes by a map, such as that of the printed `mat`, or else by the cards'
`arrangement`. `centred` names places that neither can, from the middle of the picture. `standard`
lists the usual places, and `clutter` drops the shapes that are no cards.
"""

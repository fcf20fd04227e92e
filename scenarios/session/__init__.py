"""The parts of one subject's session, which `cycle` joins.

Start there. The `procedure` sets each `turn`, some of them in `rounds`, and has the `consequences`.
The `dialogue` puts them to the subject. Each trial leaves a `record`, and the `summary` counts
those. `world` says what a world must offer, and `commentary` tells spectators of each moment, in
`captions`.
"""

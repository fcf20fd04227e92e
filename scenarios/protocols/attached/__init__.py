"""The files that a protocol names: its pictures, its sounds and its typeface.

Start at `attaching`. It finds each file within the protocol's `reach`, and has `decoding` or
`sounds` read it within the limits. `pictures` holds what is kept, and needs no Pillow.
"""

"""The files that a protocol names: its pictures, and its typeface.

Start at `attaching`. It finds each file within the protocol's `reach`, and has `decoding` read it
within the limits. `pictures` holds what is kept of the files, and needs no Pillow.
"""

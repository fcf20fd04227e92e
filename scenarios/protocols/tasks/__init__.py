"""What an entry asks, before its cards have places.

Its `sets` give `problems`, `analogies` or `piles`. The `lessons` so far say what is derived, and
which tests are `pretests`.
"""

"""A PyMTS experiment (Carvalho, Regaço and de Rose, 2023) as a protocol.

Start at `experiment`, which reads its configuration and makes a phase of each of its `blocks`.
A stimulus is a card named for its file, and shows that picture.
"""

"""Attention: which events of a scene matter. The paper has none, as its scenes hold nothing idle.

`stimulus_control` divides a scene, at first by presumption. `relevance` finds in the record of
experience which `channels` predict anything, and `attending` acts on that from time to time.
`rejection` tells whether a choice is also about what it passes over.
"""

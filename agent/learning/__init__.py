"""Learning from a step: what was in view, what was done, and what came next.

Start with `evidence`, which lists what a step bears on: a contingency, its `abstraction`, the
`acquired_relations` among its stimuli, and the `grounding` that leads from those back to it.
`conditioning` revises those beliefs, and `transitions` what follows where the world runs on.
`observation` acquires relations without any response.
"""

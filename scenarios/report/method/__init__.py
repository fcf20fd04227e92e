"""A draft of a paper's method section, from the protocol alone.

Start at `draft`, which joins the paragraphs on `participants`, `stimuli` and the `procedure`. The
`rules` say how a phase's trials are given, and `prose` has the grammar.
"""

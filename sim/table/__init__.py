"""All but the arms. Start at `deck`, the cards that lie on the `furniture` as `laying` has it.

`buttons` stand along the table's front edge. The `camera` hangs above it, and may be as poor as a
`webcam`. `sheets` draws the cards on paper, for a real table.
"""

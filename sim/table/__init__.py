"""All that stands still. Start at `furniture`, which builds the table and lays the cards on it.

`buttons` stand along its front edge, and the `camera` hangs above it. `sheets` draws the cards on
paper, for a real table.
"""

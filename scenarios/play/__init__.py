"""Free play at a real table: `rules` is the game, and `terminal` one front end to it."""

"""What an entry asks, before its cards have places: its `sets` give `problems` or `analogies`."""

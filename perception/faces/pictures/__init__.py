"""The picture sensor: which of the deck's known faces a card or a thing shows.

Start at `gallery`. It shortlists each `template` that a card resembles, corrects the card's outline
by `alignment`, and takes the `fit` that leaves nothing unexplained. The ink of a `printed` face is
known exactly, and `dimensions` measures it. That of a `photographed` one was seen in some other
light. A thing that is no card is known by its `silhouette` and pattern. Nothing is trained, so any
picture will do.
"""

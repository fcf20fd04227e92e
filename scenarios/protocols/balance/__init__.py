"""What is left to chance, but kept even: the `roles` of cards, and the `runs` of trials."""

"""A table of trials, one a row, in the words of whoever typed it.

Start at `drafting`, which takes these steps: `roles` says what each column is for (`headings`),
`rows` reads the `cells` and parts their `lists`, `answers` finds what is right, `typos` doubts the
result, and `phases` tells training from tests and lays the cards.
"""

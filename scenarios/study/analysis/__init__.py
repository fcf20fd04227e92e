"""The analysis of test trials. It reads only rows of `trials.csv`, whoever made them.

Start at `findings`, which hands each subject's `answers` to `relations`, `choices`, `classes` and
`progress`. `contrasts` compares groups, and `power` says what their size can show.
"""

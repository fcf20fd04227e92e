"""Free play at a real table, where a person is the experimenter.

Start at `free_play`, which `scenarios.play` uses too. `real_table` opens it under a camera, and
`loop` gives it the finished layouts, and keys from `keyboard` or `window`. `naming` enrols
pictures, which a `deck_file` keeps.
"""

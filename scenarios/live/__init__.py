"""Free play at a real table, where a person is the experimenter.

Start at `free_play`. `loop` gives it the finished layouts, and keys from `keyboard` or `window`.
"""

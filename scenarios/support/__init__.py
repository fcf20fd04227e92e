"""Files and faults, with no knowledge of trials.

Start at `errors`, for how a user is told of a fault. `files` writes safely, `ownership` and
`signatures` keep a user's files from being replaced, and `text` decodes them. `children` and
`command_lines` start other programs in the way that each system needs, and `process` and
`interrupts` look after our own. `own_code` loads a user's Python, and `names` lists a run's files.
"""

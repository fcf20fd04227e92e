"""`aarr play`: the simulated table in a browser.

Start at `host`, which grants the `wishes` of the page one by one, in the main thread. Cards that
are laid by hand go to the `table`. The `stage` shows each trial at the viewer's pace, with the
subject's `network` and its `reasons`. All that is shown is posted on the `board`, from which the
`site` serves it to the page in `static/`.
"""

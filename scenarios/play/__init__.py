"""`aarr play`: the simulated table in a browser.

Start at `host`, which grants the `wishes` of the page one by one, in the main thread. Lessons by
hand go to `teaching`, which has a `table`, or a `real_table` that may lie under a `browser_camera`.
`keeping` has the subject and its files. The `stage` shows each trial at the viewer's pace, with the
subject's `network` and its `reasons`. All that is shown is posted on the `board`, from which the
`site` serves it to the page in `static/`.
"""

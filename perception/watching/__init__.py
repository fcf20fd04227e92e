"""A table over time.

Start at `watcher`, whose workings are in `settling`. `stillness` compares two frames, once
`steadying` has taken out the camera's own sway. From that, `movement` knows what moved when, and
`scene` whether the last reading still holds. `distractions` are moving things that pass for cards.

`laying` tells when a person has finished a layout, and `hindrances` why none comes. `annotation`
draws a reading on its frame for them.
"""

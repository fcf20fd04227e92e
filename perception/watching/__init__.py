"""A table over time.

Start at `watcher`, which reads a scene once `stillness` says that it has settled. `laying` tells
when a person has finished a layout, and `annotation` draws a reading on its frame for them.
"""

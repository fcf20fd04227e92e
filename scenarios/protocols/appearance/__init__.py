"""What a protocol's stimuli look like: as `cards` to draw, and as `faces` for the sensors to know.

The first loads Pillow and the second OpenCV, so a symbolic run imports neither. `labels` says which
print is hard to read.
"""

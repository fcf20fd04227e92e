"""Which of the shapes that were found are known at a look, so that no print is sought on them.

Start at `claims`, which shows each shape to the recognisers. `turns` tells from the known faces
which way round a picture is, and `strangers` finds the pictures that are not known. `enrolling`
makes faces of a photograph, and `showing` cuts one out of a frame, without the `hands` in it.
"""

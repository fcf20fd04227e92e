"""Which of the shapes that were found are known at a look, so that no print is sought on them.

Start at `claims`, which shows each shape to the recognisers. `turns` tells from the known faces
which way round a picture is. `enrolling` makes faces of a photograph, without the `hands` in it.
"""

"""What each shape that was found shows.

Start at `survey`. It has the recognisers make their `claims` first, and reads print only on the
rest. `turns` tells from the known faces which way round a picture is, and `strangers` finds the
pictures that are not known. `enrolling` makes faces of a photograph, and `showing` cuts one out of
a frame, without the `hands` in it.
"""

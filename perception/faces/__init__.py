"""What one card shows.

`ink` lifts the print off the paper, `text` reads it, `color` names a patch of colour, and
`pictures` recognises a known face. They expect the camera's `noise` to have been calmed, and
none of them knows where the card lies. Start at `color`, the shortest sensor.
"""

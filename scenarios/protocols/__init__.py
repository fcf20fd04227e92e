"""Protocols: what an experiment is, and how it is read from TOML.

Start at `model`, the phases and trials that a run is given, whose cards lie in `places`.

`loading` gets there in three steps: any file becomes a `draft` (other formats than TOML are
`imported`), `validation` holds that against the `schema`, and `expansion` turns its `phases` and
their `entries` into trials. The files that it names are `attached`. For the author, `review` adds
the `checks`, `preview` lists the trials, and `writing` gives a file to edit. The format is in
`docs/reference/protocols.md`.
"""

from scenarios.protocols.loading import builtin_names, load
from scenarios.protocols.model import Phase, Picture, Protocol, Response, Scene, Stimulus, Trial
from scenarios.protocols.selection import select

__all__ = [
    "Phase",
    "Picture",
    "Protocol",
    "Response",
    "Scene",
    "Stimulus",
    "Trial",
    "builtin_names",
    "load",
    "select",
]

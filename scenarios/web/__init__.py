"""People take a protocol in a browser.

Start at `app`, whose routes the `server` runs. A `collection` is a folder with a manifest and a
`journal` of every response, from which each participant's `sitting` is rebuilt. People come by a
`recruiting` link, and the `reception` gives them a place. `screens`, `cards` and `progress` say
what the `page` shows, with the scripts in `static/`. The experimenter gets a `dashboard`, and
`tables` from the `background`.
"""

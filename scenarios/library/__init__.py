"""What `import aarr` offers, and what the commands call. Start at `running`.

A function's signature and docstring also make its command's flags and help, and its page of the
manual. `arguments` checks what it is given, and the `frontend` is whoever called it.
"""

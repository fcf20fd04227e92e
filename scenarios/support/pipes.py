"""Keeping a standard stream away from the libraries in this process."""

import os
from typing import IO


def take_over(descriptor: int, mode: str, buffering: int = 0) -> IO[bytes]:
    """A standard stream for the caller alone. To all other code it is empty from here on.

    Libraries print from C. And on Windows, importing NumPy or SciPy hangs while another thread
    waits on a piped standard input (numpy#24290).
    """
    private = os.fdopen(os.dup(descriptor), mode, buffering)
    nowhere = os.open(os.devnull, os.O_RDWR)
    os.dup2(nowhere, descriptor)
    os.close(nowhere)
    return private

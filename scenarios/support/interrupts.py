"""Ctrl-C and its kin: holding one back, and ending on any of them as on Ctrl-C."""

import _thread
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import FrameType

# A closing terminal sends SIGHUP. On Windows it sends SIGBREAK, as Ctrl-Break does.
_NAMES = "SIGTERM", "SIGHUP", "SIGBREAK"
ENDINGS = [getattr(signal, name) for name in _NAMES if hasattr(signal, name)]
PATIENCE = 0.15  # seconds for which work may go on after Ctrl-C, in the hope that it ends


class Terminated(KeyboardInterrupt):
    """A request to end. It is handled like Ctrl-C, except that a prompt must not ignore it."""


@contextmanager
def uninterrupted() -> Iterator[None]:
    """Hold Ctrl-C back until the block is done, so that no half-made change is saved."""
    if threading.current_thread() is not threading.main_thread():  # it gets no signals
        yield
        return
    held: list[int] = []
    handler = signal.signal(signal.SIGINT, lambda number, _: held.append(number))
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, handler)
    if held:
        signal.raise_signal(signal.SIGINT)


@contextmanager
def whole_or_undone(undo: Callable[[], None]) -> Iterator[None]:
    """Hold Ctrl-C back for a moment. If the block has not ended by then, stop it and `undo` it."""
    usual = signal.getsignal(signal.SIGINT)
    if not callable(usual) or threading.current_thread() is not threading.main_thread():
        yield
        return
    held: list[KeyboardInterrupt] = []
    reminders: list[threading.Thread] = []
    ended, complain = threading.Event(), sys.unraisablehook

    def remind() -> None:
        # Again and again, since Python drops an interrupt that falls into a finaliser.
        while not ended.wait(PATIENCE):
            _thread.interrupt_main()

    def hold(number: int, frame: FrameType | None) -> None:
        if held and not ended.is_set():
            raise held[0]
        try:
            usual(number, frame)  # which may be to ignore it
        except KeyboardInterrupt as interrupt:
            held.append(interrupt)
            if not ended.is_set():
                sys.unraisablehook = lambda _: None  # or a dropped one would print a traceback
                reminders.append(threading.Thread(target=remind, daemon=True))
                reminders[0].start()

    signal.signal(signal.SIGINT, hold)
    try:
        yield
    except KeyboardInterrupt:
        ended.set()
        undo()
        raise
    finally:
        ended.set()
        for reminder in reminders:
            reminder.join()
        sys.unraisablehook = complain
        signal.signal(signal.SIGINT, usual)
        if held:
            raise held[0]


@contextmanager
def ending_like_ctrl_c() -> Iterator[None]:
    """Turn any of the `ENDINGS` into an interrupt, and then end with the signal's usual status."""
    received: list[int] = []
    takes_ctrl_c = signal.getsignal(signal.SIGINT) != signal.SIG_IGN

    def interrupt(number: int, frame: FrameType | None) -> None:
        if received:
            raise Terminated
        if takes_ctrl_c:
            raise KeyboardInterrupt

    def end(number: int, frame: FrameType | None) -> None:
        if not received:  # a closing terminal signals twice, and the saving must go on
            received.append(number)
            signal.raise_signal(signal.SIGINT)  # so that what holds back Ctrl-C holds this back

    # One that is ignored, as under nohup, stays so.
    handlers = {number: end for number in ENDINGS if signal.getsignal(number) != signal.SIG_IGN}
    handlers[signal.SIGINT] = interrupt
    before = {number: signal.signal(number, handler) for number, handler in handlers.items()}
    try:
        yield
    except BaseException:
        if not received:
            raise
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)
    if received:
        sys.exit(128 + received[0])

"""The loop of free play: frames and keys in, lines out."""

from collections.abc import Callable
from functools import partial

from perception import Reading
from scenarios.live.free_play import SIGNS, FreePlay
from scenarios.live.keyboard import Keys
from scenarios.protocols import Response
from scenarios.support.errors import Cutoff
from scenarios.worlds.feed import Feed, RecordingEnded

HELP = """\
y right   n wrong   . no feedback   a ask again   ? why   g guessing on or off
Demonstrate: c clap   w wave   p point   1-4 touch that card of the bottom row
s save   q quit   h these keys"""

WAITING = "No trial yet: "
QUIT = ("q", "\x04")  # Ctrl-D
ABOUT_A_TRIAL: dict[str, Callable[[FreePlay], None]] = {
    "y": partial(FreePlay.judge, right=True),
    "n": partial(FreePlay.judge, right=False),
    ".": FreePlay.conclude,
    "a": FreePlay.ask,
    "?": FreePlay.explain,
    **{sign[0]: partial(FreePlay.demonstrate, response=Response(sign)) for sign in SIGNS},
    **{str(number): partial(FreePlay.demonstrate_choice, number=number) for number in range(1, 5)},
}
FINISH_A_LAYOUT = ABOUT_A_TRIAL.keys() - set("yn.?")  # these need no answer first
ACTIONS = {**ABOUT_A_TRIAL, "g": FreePlay.toggle_guessing, "s": FreePlay.save}


def run(play: FreePlay, feed: Feed, keyboard: Keys) -> bool:
    """Until the person quits, which gives True, or the recording ends."""
    play.say(f"Watching {feed.name}.\n{HELP}")
    while _obey(play, feed, keyboard):
        try:
            layout = feed.look()
        except RecordingEnded as end:
            # In one line, since a window shows only the last.
            hindrance = feed.last_hindrance()
            play.say(f"{end} with no trial: {hindrance}." if hindrance else f"{end}.")
            return False
        except Cutoff:
            _obey(play, feed, keyboard)
            raise
        # A key that was pressed while the frame was awaited is about the cards before it.
        if not _obey(play, feed, keyboard):
            break
        if layout:
            _see(play, feed, layout.reading)
        elif feed.laying.held:
            play.look_away()
        if hindrance := feed.new_hindrance():
            play.say(f"{WAITING}{hindrance}.")
    return True


def _see(play: FreePlay, feed: Feed, reading: Reading) -> None:
    """A finished layout is a trial. The arms answer on a copy of it."""
    for note in feed.news(reading):
        play.say(f"Note: {note}.")
    play.see(reading)
    if play.scene:
        play.body.copy(play.scene)
        play.ask()


def _obey(play: FreePlay, feed: Feed, keyboard: Keys) -> bool:
    """Act on the keys that are due. False means quit.

    A recording waits for the word on each trial, and a piped key waits for a trial to be about.
    """
    while key := keyboard.peek(wait=play.waiting and not feed.live):
        if key in ABOUT_A_TRIAL and not (play.waiting or keyboard.interactive):
            break
        if key in FINISH_A_LAYOUT and feed.laying.held and not play.scene:
            feed.laying.finish()
            if layout := feed.look():
                _see(play, feed, layout.reading)
            if key == "a":  # it has just been asked
                keyboard.take()
                continue
        latest = feed.laying.watcher.latest
        if key in FINISH_A_LAYOUT and feed.live and not play.scene and latest and latest.certain:
            play.see(latest)  # a hand that hid the cards has gone, and left them as they were
            play.body.copy(play.scene)
        if keyboard.take() in QUIT:
            return False
        if key in ACTIONS:
            ACTIONS[key](play)
        else:
            play.say(HELP if key == "h" else f"{key!r} does nothing; h lists the keys.")
    return True

"""The loop of free play: frames and keys in, lines out."""

from collections.abc import Callable
from functools import partial

from perception import Reading
from perception.wiring import Layout, Shown
from scenarios.live.free_play import SIGNS, FreePlay
from scenarios.live.keyboard import Keys
from scenarios.live.real_table import RealTable
from scenarios.protocols import Response
from scenarios.support.errors import Cutoff, ScenarioError
from scenarios.worlds.feed import RecordingEnded

HELP = """\
y right   n wrong   . no feedback   a ask again   ? why   g guessing on or off
Demonstrate: c clap   w wave   p point   1-4 touch that card of the bottom row
e enrol and name a card, toy or drawing   s save   q quit   h these keys"""

WAITING = "No trial yet: "
ENROL, OFFER = "e", "To enrol a card as it looks, press e."
NOTHING = "Nothing stands out to be enrolled. Show it whole, against a table of another colour."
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


def run(table: RealTable, keyboard: Keys) -> bool:
    """Until the person quits, which gives True, or the recording ends."""
    return _Loop(table, keyboard).run()


class _Loop:
    def __init__(self, table: RealTable, keyboard: Keys) -> None:
        self._play, self._feed, self._namer = table
        self._keyboard = keyboard
        self._offered: Reading | None = None  # the latest in which something was sought to name

    def run(self) -> bool:
        play, feed = self._play, self._feed
        play.say(f"Watching {feed.name}.\n{HELP}")
        while self._obey():
            try:
                layout = feed.look()
            except RecordingEnded as end:
                # In one line, since a window shows only the last.
                hindrance = feed.last_hindrance()
                play.say(f"{end} with no trial: {hindrance}." if hindrance else f"{end}.")
                return False
            except Cutoff:
                self._obey()
                raise
            # A key that was pressed while the frame was awaited is about the cards before it.
            if not self._obey(may_enrol=False):
                break
            if layout:
                self._see(layout)
            elif feed.laying.held:
                play.look_away()
            if hindrance := feed.new_hindrance():
                play.say(f"{WAITING}{hindrance}.")
        return True

    def _see(self, layout: Layout) -> None:
        """A finished layout is a trial. The arms answer on a copy of it."""
        play = self._play
        for note in self._feed.news(layout.reading):
            play.say(f"Note: {note}.")
        play.see(layout.reading, remedy=OFFER)
        if play.scene:
            play.picture = self._feed.annotated()
            play.body.copy(play.scene, layout)
            play.ask()

    def _obey(self, may_enrol: bool = True) -> bool:
        """Act on the keys that are due. False means quit.

        A recording waits for the word on each trial, and a piped key waits for a trial to be about.
        """
        play, feed, keyboard = self._play, self._feed, self._keyboard
        while key := keyboard.peek(wait=play.waiting and not feed.live):
            if key == ENROL:
                if may_enrol and self._enrol():
                    continue
                break
            if key in ABOUT_A_TRIAL and not (play.waiting or keyboard.interactive):
                break
            if key in FINISH_A_LAYOUT and not play.scene and self._hasten() and key == "a":
                keyboard.take()  # it has just been asked
                continue
            if keyboard.take() in QUIT:
                return False
            if key in ACTIONS:
                ACTIONS[key](play)
            else:
                play.say(HELP if key == "h" else f"{key!r} does nothing; h lists the keys.")
        return True

    def _hasten(self) -> bool:
        """Take the cards as they lie. Gives whether that made a new layout."""
        play, feed = self._play, self._feed
        if feed.laying.held:
            feed.laying.finish()
            if layout := feed.look():
                self._see(layout)
            return True
        if feed.live and feed.in_view.reading.certain:
            play.see(feed.in_view.reading)  # a hand hid the cards, and has left them as they were
            play.body.copy(play.scene, feed.in_view)
        return False

    def _enrol(self) -> bool:
        """Ask for the names of what is shown. A piped key waits until there is something."""
        play, keyboard, (reading, frame) = self._play, self._keyboard, self._feed.in_view
        is_new = self._feed.laying.watcher.latest and reading is not self._offered
        self._offered = reading
        shown = self._namer.shown(frame.pixels) if is_new or keyboard.interactive else []
        if not (shown or keyboard.interactive):
            return False
        keyboard.take()
        if not shown:
            play.say(f"  {NOTHING}")
            return True
        play.conclude()
        for each in shown:
            if typed := keyboard.line(f"Name {_described(each)}, or press Enter to skip it: "):
                try:
                    self._namer.name(each, typed)
                except ScenarioError as error:
                    play.say(f"  Not enrolled: {error}.")
        layout = self._feed.reread()
        self._offered = layout.reading
        if len(layout.reading.cards) > 1:  # a lone one was only being shown
            self._see(layout)
        else:
            play.look_away()
        return True


def _described(shown: Shown) -> str:
    card = shown.card
    where = f" at {card.location}" if card and card.location else ""
    called = f" ({card.caption})" if card and card.caption else ""
    return f"the {shown.kind}{where}{called}"

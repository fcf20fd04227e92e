"""Teaching by hand: the page's lessons as free play at the simulated table or a real one."""

from agent import Reasoner
from perception import Reading, annotate
from scenarios.live.free_play import FREE_PLAY, SIGNS, FreePlay, touches
from scenarios.play.board import Board
from scenarios.play.real_table import RealTable
from scenarios.play.stage import Stage
from scenarios.play.table import Table
from scenarios.play.wishes import Lesson
from scenarios.protocols import Response
from scenarios.session.captions import deed
from scenarios.session.scenes import doubts
from scenarios.support.errors import ScenarioError

SETTINGS = {"motor_babbling": 1.0}  # a class should never have to wait for a guess


class Teaching:
    """Until the first lesson, the subject is told nothing: not even of this table's gestures."""

    def __init__(
        self, board: Board, stage: Stage, table: Table | RealTable, reasoner: Reasoner
    ) -> None:
        self._board, self._stage, self._reasoner = board, stage, reasoner
        self._table, self._guessing = table, True
        self.play: FreePlay | None = None
        # On the simulated table, a scenario's last cards stay on view.
        if isinstance(table, RealTable) or not stage.is_set:
            self._look()
        self._post()

    @property
    def is_waiting(self) -> bool:
        return bool(self.play and self.play.waiting)

    def conclude(self) -> None:
        """End the open trial without feedback, if there is one."""
        if self.play:
            self.play.conclude()
        self._post()

    def close(self) -> None:
        self.conclude()
        self._table.close()

    def give(self, lesson: Lesson) -> None:
        if lesson.do in ("guessing on", "guessing off"):
            self._guessing = lesson.do == "guessing on"
        elif lesson.do == "go on":
            self.conclude()
        elif lesson.do in ("right", "wrong"):
            if self.play and self._can_be_judged:
                self.play.judge(lesson.do == "right")
                self._tell(self.play)
        else:
            self._table.lay(lesson.cards, lesson.at)
            self.conclude()
            reading = self._look(for_a_trial=lesson.do != "lay" and bool(self._table.cards))
            if lesson.do != "lay":
                self._try(lesson, reading)
        self._post()

    def _try(self, lesson: Lesson, reading: Reading) -> None:
        """A trial. The subject gets only what the camera made of the cards."""
        if not self._table.cards:
            raise ScenarioError("The table is empty. Type or drag some cards onto it.")
        play = self.play or FreePlay(self._table.world, self._reasoner, None, _unsaid, SETTINGS)
        self.play, play.body, play.guessing = play, self._table.world, self._guessing
        play.see(reading)
        if not play.scene:
            doubt = "; ".join(doubts(reading)) or "it finds no cards"
            raise ScenarioError(f"The camera is unsure: {doubt}. Move or change the cards.")
        found = {card.place for card in play.scene}
        if lost := [card for place, card in self._table.cards.items() if place not in found]:
            raise ScenarioError(
                f"The camera cannot find {lost[0]} at its place. Move or change it."
            )
        if lesson.do == "ask":
            play.ask()
        else:
            play.demonstrate(_shown(lesson.response, play))
        self._tell(play)

    def _look(self, for_a_trial: bool = False) -> Reading:
        view = self._table.look(for_a_trial)
        assert view.reading is not None
        self._stage.attend(self._table.world.simulation)
        self._stage.draw(None if view.picture is None else annotate(view.picture, view.reading))
        return view.reading

    def _tell(self, play: FreePlay) -> None:
        made = deed(play.response, play.caption.read) if play.response else None
        self._stage.answered(play.caption, made, play.decision, FREE_PLAY)
        self._stage.draw()

    @property
    def _can_be_judged(self) -> bool:
        """Not after a fumble: the person would judge one thing, and the subject learn another."""
        play = self.play
        return bool(play and play.waiting and (play.response or not play.decision))

    def _post(self) -> None:
        self._board.post(
            laid={"cards": self._table.cards, "at": self._table.at},
            deck=self._table.deck,
            teaching={
                "waiting": self._can_be_judged,
                "open": self.is_waiting,
                "guessing": self._guessing,
            },
        )


def _unsaid(_: str) -> None:
    """The page words what happens by itself."""


def _shown(name: str, play: FreePlay) -> Response:
    """A sign, or the choice of the card at a place."""
    if name in SIGNS:
        return Response(name)
    for response in touches(play.scene):
        if response.arguments[-1] == name:
            return response
    raise ScenarioError("No card of the bottom row lies there. Lay one first.")

"""Shows the robot, its camera and its trials on the board, at the pace that the viewer sets."""

import math
import time
from base64 import b64encode
from collections import deque
from collections.abc import Callable
from weakref import WeakSet

import cv2

from agent import Decision
from perception.wiring import Image
from scenarios.play.board import Board, Json
from scenarios.play.reasons import reasons
from scenarios.play.wishes import Pace
from scenarios.protocols import Protocol
from scenarios.session.captions import Caption
from scenarios.showing.controls import Controls
from sim import Simulation
from sim.wiring import TICK

# All in seconds.
_FRAME, _GLIMPSE = 1 / 40, 0.5  # between two drawings: usually, and in a hurry
_SLACK = 0.2  # of delay that is made up for
_HOLD = {"read": 0.8, "delayed": 0.8, "chosen": 0.0, "scored": 1.2}
_READING = 3.0  # further, for the reasons of a derived answer
_KEYS = {"pause": " ", "step": "s", "next phase": "n", "next derived": "d"}
MOST_CHOICES = 6
_WIDEST, _QUALITY = 960, 80  # of the camera's picture, which may go to a phone many times a second


class Stage:
    """A spectator. Only `steer` may be called from another thread."""

    def __init__(
        self, board: Board, survey: Callable[[], None], ending: Callable[[], bool]
    ) -> None:
        """`survey` posts the subject's beliefs. Once a trial is `ending` a run, it is hurried."""
        self._board, self._survey, self._ending = board, survey, ending
        self._simulation: Simulation | None
        self._watched = WeakSet[Simulation]()  # a real table's comes back after each scenario
        self._choices: deque[Json] = deque(maxlen=MOST_CHOICES)
        self._due = self._drawn = self._surveyed = 0.0
        self.caption, self._controls = Caption(), Controls()
        self.clear()

    @property
    def is_set(self) -> bool:
        return self._simulation is not None

    @property
    def speed(self) -> float:
        return self._controls.speed

    def clear(self) -> None:
        self._simulation = None
        self._choices.clear()
        self._board.post(choices=[], camera=None, trial=None)
        self.calm()

    def calm(self) -> None:
        """Neither pause nor skip any more."""
        self._controls.resume()
        self._post_pace()

    def steer(self, pace: Pace) -> None:
        if pace.do == "speed":
            self._controls.speed = float(pace.speed)
        else:
            self._controls.resume()
            self._controls.press(_KEYS.get(pace.do, ""))
        self._post_pace()

    def attend(self, simulation: Simulation) -> None:
        self._simulation = simulation
        if simulation not in self._watched:
            self._watched.add(simulation)
            simulation.watch(lambda _: self._tick())

    def show(self, caption: Caption) -> None:
        """A moment of a scenario. The last of a trial waits for `answered` to say what was done."""
        self.caption = caption
        if caption.stage != "scored":
            self.dwell()

    def answered(
        self, caption: Caption, made: str | None, decision: Decision | None, protocol: Protocol
    ) -> None:
        """List a trial among the choices, or bring it up to date. The arms `made` this."""
        if self._choices and self._choices[-1]["number"] == caption.trial:
            self._choices.pop()
        choice = {
            "number": caption.trial,
            "kind": caption.kind,
            "cards": [card.caption for card in caption.read],
            "meant": caption.operation,
            "made": made,
            "basis": caption.basis,
            "correct": caption.correct,
            "consequence": caption.consequence,
            "reasons": reasons(decision.why, protocol) if decision and caption.basis else [],
        }
        self._choices.append(choice)

    def dwell(self) -> None:
        """Show the caption for as long as it takes to read."""
        caption = self.caption
        self._controls.reach(caption)
        if self._hurried and time.monotonic() < self._surveyed + _GLIMPSE:
            return
        self.draw(caption.picture)
        score = str(caption.score) if caption.score and caption.score.trials else ""
        cards = [card.caption for card in caption.read]
        trial = {"phase": caption.phase, "number": caption.trial, "cards": cards, "score": score}
        self._board.post(trial=trial)
        if caption.stage == "scored":
            self._survey()
            self._surveyed = time.monotonic()
        self._post_pace()
        is_derived = caption.stage == "scored" and caption.derived_in_a_test
        for _ in range(1 + round((_HOLD[caption.stage] + is_derived * _READING) / TICK)):
            self._tick()
            if self._hurried or self._controls.stepping:
                break

    def draw(self, picture: Image | None = None) -> None:
        """Post the bodies as they stand, the choices, and the camera's picture if there is one."""
        assert self._simulation
        props = self._simulation.props().items()
        self._board.post(
            bodies={
                name: [prop.maker, prop.arguments, prop.face and _embedded(prop.face, "png")]
                for name, prop in props
            }
        )
        self._board.post(choices=list(self._choices))
        self._move()
        if picture is not None:
            self.project(picture)

    def project(self, picture: Image) -> None:
        """Post the camera's picture."""
        if (share := _WIDEST / max(picture.shape)) < 1:
            size = [math.ceil(share * side) for side in picture.shape[1::-1]]
            picture = cv2.resize(picture, size, interpolation=cv2.INTER_AREA)
        _, jpeg = cv2.imencode(".jpg", picture, [cv2.IMWRITE_JPEG_QUALITY, _QUALITY])
        self._board.post(camera=_embedded(jpeg.tobytes(), "jpeg"))

    @property
    def _hurried(self) -> bool:
        return self._controls.skipping or self._controls.speed == math.inf or self._ending()

    def _move(self) -> None:
        assert self._simulation
        props = self._simulation.props().items()
        self._board.post(poses={name: [*prop.pose, prop.joints] for name, prop in props})
        self._drawn = time.monotonic()

    def _tick(self) -> None:
        """Let one step of the simulation's time go by."""
        while self._controls.paused and not self._ending():
            self._move()
            self._post_pace()
            time.sleep(_SLACK / 4)
        if self._hurried:
            return
        if time.monotonic() >= self._drawn + _FRAME:
            self._move()
        self._due = max(self._due, time.monotonic() - _SLACK) + TICK / self._controls.speed
        time.sleep(max(0, self._due - time.monotonic()))

    def _post_pace(self) -> None:
        controls = self._controls
        skipping = controls.status if controls.skipping else ""
        speed = f"{controls.speed:g}"
        self._board.post(pace={"paused": controls.paused, "speed": speed, "skipping": skipping})


def _embedded(picture: bytes, kind: str) -> str:
    return f"data:image/{kind};base64,{b64encode(picture).decode()}"

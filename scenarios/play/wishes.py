"""What the page can ask for."""

from typing import Literal

from pydantic import BaseModel, ConfigDict, FiniteFloat

Place = Literal["rel", "sample", "left", "inner", "middle", "outer", "right"]


class Pace(BaseModel):
    """Granted at once, even while the arms move."""

    do: Literal["pause", "resume", "step", "next phase", "next derived", "speed"]
    speed: Literal["0.25", "0.5", "1", "2", "4", "8", "inf"] = "1"


class Lesson(BaseModel):
    """A move of the person who teaches by hand. Laying, asking and showing come with the cards."""

    model_config = ConfigDict(str_strip_whitespace=True)

    do: Literal["lay", "ask", "show", "right", "wrong", "go on", "guessing on", "guessing off"]
    cards: dict[Place, str] = {}
    at: dict[Place, tuple[FiniteFloat, FiniteFloat]] = {}  # where a card was dropped, in metres
    response: Literal[Place, "clap", "wave", "point"] = "clap"  # to show


class NewSubject(BaseModel):
    """A subject with a built-in pretraining, or with none."""

    do: Literal["new"]
    pretraining: tuple[str, ...] = ()


class Run(BaseModel):
    """A scenario of the menu, for a new subject or the present one."""

    do: Literal["run"]
    scenario: str
    pretraining: bool = True
    present_subject: bool = False


class Stop(BaseModel):
    """Ends a scenario after its present trial, as any wish does that must wait its turn."""

    do: Literal["stop", "save"]


class Reopen(BaseModel):
    """Try a lost camera again, or play a recording from its start."""

    do: Literal["reopen"]


Wish = Pace | Lesson | NewSubject | Run | Stop | Reopen

"""Who is taking part. Nothing that is stored changes here until the journal has it on the disk."""

import asyncio
import hmac
from collections import Counter, defaultdict
from collections.abc import Callable
from datetime import timedelta
from typing import Annotated, Literal

from pydantic import BaseModel, Field

from scenarios.protocols.model import Option
from scenarios.protocols.presentation.typed import LONGEST, named
from scenarios.session.procedure import Turn
from scenarios.session.record import Record
from scenarios.study.design import Group
from scenarios.web import journal
from scenarios.web.collection import Collection
from scenarios.web.journal import Answered, Entry, Joined, Journal
from scenarios.web.recruiting import Link
from scenarios.web.screens import Screens, deadline_ms
from scenarios.web.sitting import Sitting

MOST_SITTINGS = 20_000  # with those who have left
LONGEST_LATENCY = 30 * 86_400_000
TEXT = r"^[^\p{Cc}\uFFFE\uFFFF]*$"  # without the characters that no workbook can hold


class Refusal(Exception):
    """With an HTTP status, and the key of the word that the page shows, if it has one."""

    def __init__(self, status: int, message: str, word: str = "") -> None:
        super().__init__(message)
        self.status, self.word = status, word


class Answer(BaseModel):
    """What a page sends when a turn is over."""

    turn: Annotated[int, Field(ge=1)]
    choice: Annotated[int, Field(ge=0)] | None = None
    latency_ms: Annotated[int, Field(ge=0, le=LONGEST_LATENCY)] | None = None
    typed: Annotated[str, Field(max_length=LONGEST, pattern=TEXT)] | None = None
    late: bool = False
    hidden: bool | None = None
    page_version: Annotated[int, Field(ge=1)] | None = None


class Reception:
    """Admits participants, and takes their answers. It must be used from one event loop."""

    def __init__(
        self, collection: Collection, book: Journal, most: int, on_change: Callable[[], None]
    ) -> None:
        self.manifest, self.groups = collection.manifest, collection.groups
        self._journal, self._most, self._on_change = book, most, on_change
        self._seat = collection.seat
        self.screens = {
            group.number: Screens(
                group.episode.protocol,
                self.manifest.secret,
                collection.made_up(group),
                collection.page_version(group),
            )
            for group in self.groups
        }
        self.sittings = {each.joined.token: each for each in collection.sittings()}
        self._joining = asyncio.Lock()
        self._answering: defaultdict[str, asyncio.Lock] = defaultdict(asyncio.Lock)

    def holders(self) -> list[Sitting]:
        """Those who have a place: they have finished, or are at it."""
        cutoff = journal.now() - timedelta(minutes=self.manifest.recruiting.abandon_after)
        return [each for each in self.sittings.values() if not each.has_left(cutoff)]

    def obstacle(self, link: Link) -> Refusal | None:
        """What keeps a newcomer with this link out, if anything does."""
        if not link.is_usable:
            return Refusal(400, "the link or its code is too long, or is no text", "failed")
        codes = (each.joined.code for each in self.sittings.values())
        if link.code and link.code in codes:  # a code can be guessed, so it opens nothing
            return Refusal(409, "this code is in use", "taken")
        if len(self.holders()) >= self._most or len(self.sittings) >= MOST_SITTINGS:
            return Refusal(403, f"the study is full, at {self._most:,} participants", "full")
        return None

    async def join(
        self, key: str, link: Link, agent: Literal["person", "script"], page_version: int | None
    ) -> Sitting:
        """The same `key` gets the same sitting, so a request that is sent again adds nobody."""
        token = hmac.new(self.manifest.secret.encode(), key.encode(), "sha256").hexdigest()[:32]
        async with self._joining:
            if token in self.sittings:
                return self.sittings[token]
            if refusal := self.obstacle(link):
                raise refusal
            begun = Counter(each.joined.group for each in self.sittings.values())
            group = self._smallest_group(agent, begun)
            joined = Joined(
                participant=len(self.sittings) + 1,
                time=journal.now(),
                page_version=self._version(self.groups[0], page_version),
                token=token,
                group=group.number,
                seed=self.manifest.seed + begun[group.number],
                code=link.code,
                agent=agent,
                parameters=link.parameters,
            )
            await self._store(joined)
            self.sittings[token] = self._seat(joined)
            return self.sittings[token]

    async def answer(self, sitting: Sitting, answer: Answer) -> Record | None:
        """The record that this answer made, now or when it first came. None if it came too late."""
        async with self._answering[sitting.joined.token]:
            if sitting.history and answer.turn == sitting.number - 1:
                stored, record = sitting.history[-1]
                entry = self._entry(sitting, record.turn, answer)
                # Another window may give the same response, but hardly in the same time.
                given = {"response", "latency_ms", "typed"}
                is_same = entry.model_dump(include=given) == stored.model_dump(include=given)
                return record if is_same else None
            turn = sitting.procedure.turn
            if turn is None or answer.turn != sitting.number:
                return None
            entry = self._entry(sitting, turn, answer)
            await self._store(entry)
            return sitting.answer(entry)

    def _entry(self, sitting: Sitting, turn: Turn, answer: Answer) -> Answered:
        late = _is_late(turn, answer)
        responds = turn.scored and not late
        response = _response(turn, answer, self.screens[sitting.group.number]) if responds else None
        return Answered(
            participant=sitting.joined.participant,
            time=journal.now(),
            page_version=self._version(sitting.group, answer.page_version),
            turn=answer.turn,
            response=str(response) if response else None,
            latency_ms=None if late else answer.latency_ms,
            hidden=answer.hidden,
            typed=answer.typed if responds and turn.trial.task == "type" else None,
            late=late,
        )

    def _smallest_group(self, agent: str, begun: Counter[int]) -> Group:
        """People are counted apart from scripts, which must not unbalance them."""
        alike = Counter(each.joined.group for each in self.holders() if each.joined.agent == agent)
        return min(self.groups, key=lambda each: (alike[each.number], begun[each.number]))

    def _version(self, group: Group, told: int | None) -> int:
        """A page that was open through a restart may have had an earlier version."""
        known = len(self.manifest.pages[group.episode.protocol.name])
        return told if told and told <= known else self.screens[group.number].version

    async def _store(self, entry: Entry) -> None:
        try:
            await self._journal.append(entry)
        except OSError as error:
            raise Refusal(503, f"the response cannot be stored: {error.strerror}") from error
        self._on_change()


def _is_late(turn: Turn, answer: Answer) -> bool:
    """The page says so, or else its own clock does."""
    deadline = deadline_ms(turn)
    if deadline is None:
        return False
    if answer.late:
        return True
    if answer.latency_ms is None:
        raise Refusal(400, "the trial has a deadline; send latency_ms, or late")
    return answer.latency_ms > deadline


def _response(turn: Turn, answer: Answer, screens: Screens) -> Option:
    if turn.trial.task == "type":
        if answer.typed is None:
            raise Refusal(400, "the answer must be typed")
        return named(answer.typed, turn.trial, screens.cards.worded)
    options = screens.offered(turn)
    if answer.choice is None or answer.choice >= len(options):
        raise Refusal(400, f"the choice must be from 0 to {len(options) - 1}")
    return options[answer.choice]

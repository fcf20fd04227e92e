"""The groups of a study: protocols, crossed with the levels of each sweep and with conditions."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import NamedTuple

from scenarios.episode import Episode
from scenarios.protocols import Stimulus
from scenarios.study import sweeps
from scenarios.study.sweeps import Level
from scenarios.support.errors import ScenarioError
from scenarios.support.names import BASELINES, MECHANISMS

MAX_GROUPS = 200
STANDARD = "standard"
IN_PRINT = (
    "This study began before cards could show pictures, so its cards stay print. "
    "To show the pictures, choose another --out."
)


@dataclass(frozen=True)
class Group:
    """Subjects that get the same treatment."""

    number: int  # from 1
    name: str
    condition: str
    levels: tuple[Level, ...]
    episode: Episode  # of each subject, but for the seed

    def in_print(self) -> "Group":
        """With each picture's name on its card, in place of the picture."""
        printed = replace(self.episode.protocol.with_cards(_in_print), pictures={})
        remarks = (*self.episode.remarks, IN_PRINT)
        return replace(self, episode=replace(self.episode, protocol=printed, remarks=remarks))


class Seat(NamedTuple):
    """One subject's place in a study."""

    group: Group
    seed: int

    def __str__(self) -> str:
        return f"seed {self.seed} of {self.group.name}"

    @property
    def episode(self) -> Episode:
        return replace(self.group.episode, seed=self.seed)


@dataclass(frozen=True)
class Study:
    """Groups, and the seeds of their subjects. Its length is its number of subjects."""

    groups: Sequence[Group]
    seeds: range  # the same in every group, so that groups differ by their treatment alone

    def __len__(self) -> int:
        return len(self.groups) * len(self.seeds)

    def seats(self) -> Iterator[Seat]:
        return (Seat(group, seed) for group in self.groups for seed in self.seeds)


def groups(
    episodes: Sequence[Episode], compare: Sequence[str] = (), swept: Sequence[str] = ()
) -> list[Group]:
    """`episodes` has one for each protocol, `compare` and `swept` the words of their flags."""
    factors = [sweeps.parse(text) for text in swept]
    _once([levels[0].setting for levels in factors], "--sweep gives {} twice; list its values once")
    _once(
        [str(level) for levels in factors for level in levels], "--sweep gives {} twice; drop one"
    )
    _once([e.protocol.name for e in episodes], "two protocols are named {}; give one another name")
    made: list[Group] = []
    # Not one `product` of the two, which would list every crossing before the limit is seen.
    cells = ((episode, levels) for episode in episodes for levels in product(*factors))
    for episode, levels in cells:
        scenario = episode.protocol.name
        for level in levels:
            episode = sweeps.apply(episode, level)
        episode.check_subject()  # groups that differ in nothing would look like a finding
        for condition, each in _conditions(episode, compare):
            words = [scenario] if len(episodes) > 1 else []
            words += [str(level) for level in levels]
            if compare:
                words.append(condition)
            name = ", ".join(words) or scenario
            made.append(Group(len(made) + 1, name, condition, levels, each))
        if len(made) > MAX_GROUPS:
            raise ScenarioError(f"the study passes the limit of {MAX_GROUPS} groups; split it")
    return made


def _conditions(episode: Episode, compare: Sequence[str]) -> Iterator[tuple[str, Episode]]:
    protocol = episode.protocol
    yield STANDARD, episode
    if "pretraining" in compare:
        if not protocol.has_pretraining:
            raise ScenarioError(
                f"--compare pretraining: {protocol.name} runs with none here; leave it out"
            )
        yield "no pretraining", replace(episode, protocol=protocol.without_pretraining())
    if "ablations" in compare:
        if episode.subject != "reasoner":
            raise ScenarioError("--compare ablations: only the reasoner has any; drop --subject")
        for name in MECHANISMS:
            if name not in episode.without:
                yield f"without {name}", replace(episode, without=(*episode.without, name))
    if "baselines" in compare:
        for name in BASELINES:
            if name != episode.subject:
                plain = replace(episode, without=(), settings={}, population=None)
                yield name, replace(plain, subject=name, command=None, own=None)


def _in_print(card: Stimulus) -> Stimulus:
    return card._replace(sensor="ocr") if card.sensor == "picture" else card


def _once(names: Sequence[str], complaint: str) -> None:
    for name, count in Counter(names).items():
        if count > 1:
            raise ScenarioError(complaint.format(name))

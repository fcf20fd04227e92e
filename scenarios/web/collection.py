"""A folder of people's responses: its protocols, every version of their pages, and its sittings."""

import secrets
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from importlib.metadata import version
from pathlib import Path
from typing import Self

import tomlkit

from scenarios.episode import Episode
from scenarios.protocols import Protocol, loading, writing
from scenarios.protocols.digest import digest, fingerprint
from scenarios.protocols.draft import Draft
from scenarios.protocols.presentation.made_up import made_up_labels
from scenarios.protocols.presentation.wording import introductions
from scenarios.report.nodality import Nodality
from scenarios.session.record import Record
from scenarios.study import design
from scenarios.support.errors import ScenarioError
from scenarios.support.files import replacing
from scenarios.support.folders import is_empty
from scenarios.web import journal, manifest
from scenarios.web.journal import Answered, Joined
from scenarios.web.manifest import Manifest
from scenarios.web.sitting import Sitting

PROTOCOLS, PAGES = "protocols", "pages"


@dataclass(frozen=True)
class Collection:
    """`protocols` have their pretraining, whether or not people take it."""

    folder: Path
    manifest: Manifest
    protocols: Sequence[Protocol]

    @classmethod
    def begin(
        cls, folder: Path, built: Sequence[Protocol], with_pretraining: bool, seed: int
    ) -> Self:
        """Or go on with the same one. Nothing is written until `save`."""
        taken = [each if with_pretraining else each.without_pretraining() for each in built]
        wanted = Manifest(
            version=version("aarr-robot"),
            protocols={protocol.name: digest(protocol) for protocol in built},
            with_pretraining=with_pretraining,
            seed=seed,
            join_token=_token(),
            experimenter_token=_token(),
            secret=_token(),
            made_up={protocol.name: made_up_labels(protocol) for protocol in taken},
        )
        if not holds_collection(folder):
            if not is_empty(folder):
                raise ScenarioError(
                    f"{folder} is not empty, and holds no collection; choose another --out"
                )
            return cls(folder, wanted, built)
        stored = Manifest.read(folder)
        if not is_under_way(folder):  # the protocols may still be edited, and the links stay
            names = "join_token", "experimenter_token", "port", "recruiting", "pages"
            kept = {name: getattr(stored, name) for name in names}
            return cls(folder, wanted.model_copy(update=kept), built)
        if difference := stored.difference(wanted):
            raise ScenarioError(
                f"{folder} holds responses that were collected with {difference}; repeat its "
                f"command with the files in {folder / PROTOCOLS}, or choose another --out"
            )
        return cls(folder, stored, built)

    @classmethod
    def open(cls, folder: Path) -> Self:
        """From its own copies of the protocols."""
        empty, built = cls(folder, Manifest.read(folder), ()), []
        for name, expected in empty.manifest.protocols.items():
            path = empty.path(name)
            built.append(loading.load(path, fixed_foils=empty.manifest.fixed_foils))
            if digest(built[-1]) != expected:
                raise ScenarioError(f"{path} is not the protocol that people took; restore it")
        return replace(empty, protocols=built)

    def path(self, protocol: str) -> Path:
        return self.folder / PROTOCOLS / f"{protocol}.toml"

    def save(self, drafts: Sequence[Draft]) -> None:
        """With the pages as they are now, as new versions if they were edited."""
        is_new = not is_under_way(self.folder)
        self.manifest.write(self.folder)  # first, since it marks the folder as ours
        (self.folder / PROTOCOLS / PAGES).mkdir(parents=True, exist_ok=True)
        for draft, group in zip(drafts, self.groups, strict=True):
            name, text = group.episode.protocol.name, _page_text(group.episode.protocol)
            if is_new:
                writing.write(draft, self.path(name))
            versions = self.manifest.pages.setdefault(name, [])
            if fingerprint(text) not in versions:
                versions.append(fingerprint(text))
                path = self.folder / PROTOCOLS / PAGES / f"{name}-{len(versions)}.toml"
                with replacing(path) as file:
                    file.write(text)
        self.manifest.write(self.folder)

    def page_version(self, group: design.Group) -> int:
        """Of the texts and times that the group gets now, from 1."""
        protocol = group.episode.protocol
        return self.manifest.pages[protocol.name].index(fingerprint(_page_text(protocol))) + 1

    def made_up(self, group: design.Group) -> dict[str, str]:
        """They stay as they began, since they are what people have learned about."""
        return self.manifest.made_up.get(group.episode.protocol.name, {})

    @cached_property
    def groups(self) -> list[design.Group]:
        taken = [
            protocol if self.manifest.with_pretraining else protocol.without_pretraining()
            for protocol in self.protocols
        ]
        return design.groups([Episode(protocol, "browser", "person") for protocol in taken])

    @cached_property
    def _nodalities(self) -> list[Nodality]:
        return [Nodality(group.episode.protocol) for group in self.groups]

    def seat(self, joined: Joined) -> Sitting:
        group = joined.group - 1
        return Sitting(joined, self.groups[group].episode, self._nodalities[group])

    def sittings(
        self, witness: Callable[[Sitting, Record, Answered], None] | None = None
    ) -> list[Sitting]:
        """As the journal leaves them. The `witness` is shown each trial."""
        sittings: dict[int, Sitting] = {}
        answers: defaultdict[int, dict[int, Answered]] = defaultdict(dict)
        for entry in journal.read(self.folder):
            if isinstance(entry, Joined):
                sittings[entry.participant] = self.seat(entry)
            else:
                answers[entry.participant][entry.turn] = entry
        for participant, turns in answers.items():
            sitting = sittings.get(participant)
            while sitting and not sitting.finished and sitting.number in turns:
                answer = turns.pop(sitting.number)
                record = sitting.answer(answer)
                if witness:
                    witness(sitting, record, answer)
            if turns:
                raise ScenarioError(
                    f"{self.folder / journal.NAME}: lines of participant {participant} are "
                    "missing; restore the file from a copy"
                )
        return list(sittings.values())


def holds_collection(folder: Path) -> bool:
    return (folder / manifest.NAME).is_file()


def is_under_way(folder: Path) -> bool:
    return holds_collection(folder) and next(journal.read(folder), None) is not None


def has_fixed_foils(folder: Path) -> bool:
    """Whether people began it under a release in which foils did not vary."""
    return is_under_way(folder) and Manifest.read(folder).fixed_foils


def _token() -> str:
    return secrets.token_hex(16)


def _page_text(protocol: Protocol) -> str:
    """Defaults are written out too, since another release may have others."""
    page = protocol.page.model_dump(exclude={"made_up"})
    return tomlkit.dumps({"page": page | {"phases": introductions(protocol)}})

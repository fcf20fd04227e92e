"""A folder of people's responses: its protocols, every version of their pages, and its sittings."""

import secrets
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from importlib.metadata import version
from pathlib import Path
from typing import Any, Literal, Self

import tomlkit
from pydantic import BaseModel, model_validator

from scenarios.episode import Episode
from scenarios.protocols import Protocol, loading, writing
from scenarios.protocols.digest import digest, fingerprint
from scenarios.protocols.draft import Draft
from scenarios.protocols.presentation.made_up import made_up_labels
from scenarios.protocols.presentation.telling import introductions
from scenarios.report.nodality import Nodality
from scenarios.study import design
from scenarios.support.errors import ScenarioError
from scenarios.support.files import replacing
from scenarios.support.folders import is_empty
from scenarios.web import journal
from scenarios.web.journal import Answered, Joined
from scenarios.web.recruiting import Recruiting
from scenarios.web.sitting import Sitting

MANIFEST, PROTOCOLS, PAGES = "collection.json", "protocols", "pages"


class Manifest(BaseModel):
    """What a collection was begun with. The mappings go by the name of a group's protocol."""

    format: Literal[2] = 2
    version: str
    protocols: dict[str, str]  # their digests
    with_pretraining: bool
    seed: int  # of each group's first participant
    join_token: str
    experimenter_token: str
    secret: str  # from which the participants' tokens are made
    port: int = 0  # where it was last served
    fixed_foils: bool = False
    made_up: dict[str, dict[str, str]] = {}  # the word that people see for a label
    pages: dict[str, list[str]] = {}  # the digest of each version of the texts and times
    recruiting: Recruiting = Recruiting()

    @model_validator(mode="before")
    @classmethod
    def _from_format_1(cls, fields: Any) -> Any:
        """Its foils did not vary, and its people saw every label as it is written."""
        if isinstance(fields, dict) and fields.get("format") == 1:
            return fields | {"format": 2, "fixed_foils": True}
        return fields

    @classmethod
    def read(cls, folder: Path) -> Self:
        try:
            return cls.model_validate_json((folder / MANIFEST).read_bytes())
        except ValueError:
            raise ScenarioError(
                f"{folder / MANIFEST} is damaged, or from a newer aarr; restore it, or upgrade"
            ) from None

    def write(self, folder: Path) -> None:
        with replacing(folder / MANIFEST) as file:
            Path(file.name).chmod(0o600)  # it holds the experimenter's link
            file.write(self.model_dump_json(indent=2) + "\n")

    def difference(self, wanted: Self) -> str | None:
        """What would give people other trials than those who came before them."""
        if list(self.protocols.items()) != list(wanted.protocols.items()):
            return "other protocols"
        if self.with_pretraining != wanted.with_pretraining:
            return "another --with-pretraining"
        return f"--seed {self.seed}" if self.seed != wanted.seed else None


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
        """A new one, or the folder's own if it is the same. Nothing is written until `save`."""
        taken = [each if with_pretraining else each.without_pretraining() for each in built]
        wanted = Manifest(
            version=version("aarr-robot"),
            protocols={protocol.name: digest(protocol) for protocol in built},
            with_pretraining=with_pretraining,
            seed=seed,
            join_token=secrets.token_hex(16),
            experimenter_token=secrets.token_hex(16),
            secret=secrets.token_hex(16),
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
        """The collection in that folder, with its own copies of the protocols."""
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
        """Write the manifest and the protocols. A page that was edited becomes a new version."""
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
        """The version of the texts and times that the group gets now, counting from 1."""
        protocol = group.episode.protocol
        return self.manifest.pages[protocol.name].index(fingerprint(_page_text(protocol))) + 1

    def made_up(self, group: design.Group) -> dict[str, str]:
        """The words that the group sees. They never change, since people have learned them."""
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

    def seat(self, joined: Joined, kept: int | None = 1) -> Sitting:
        index = joined.group - 1
        return Sitting(joined, self.groups[index], self._nodalities[index], kept)

    def sittings(self, kept: int | None = 1) -> list[Sitting]:
        """As the journal leaves them. Each keeps so many of its last turns, or with None all."""
        sittings: dict[int, Sitting] = {}
        answers: defaultdict[int, dict[int, Answered]] = defaultdict(dict)
        for entry in journal.read(self.folder):
            if isinstance(entry, Joined):
                sittings[entry.participant] = self.seat(entry, kept)
            else:
                answers[entry.participant][entry.turn] = entry
        for participant, turns in answers.items():
            sitting = sittings.get(participant)
            while sitting and not sitting.finished and sitting.number in turns:
                sitting.answer(turns.pop(sitting.number))
            if turns:
                raise ScenarioError(
                    f"{self.folder / journal.NAME}: lines of participant {participant} are "
                    "missing; restore the file from a copy"
                )
        return list(sittings.values())


def holds_collection(folder: Path) -> bool:
    return (folder / MANIFEST).is_file()


def is_under_way(folder: Path) -> bool:
    return holds_collection(folder) and next(journal.read(folder), None) is not None


def has_fixed_foils(folder: Path) -> bool:
    """Whether people began it under a release in which foils did not vary."""
    return is_under_way(folder) and Manifest.read(folder).fixed_foils


def _page_text(protocol: Protocol) -> str:
    """Defaults are written out too, since another release may have others."""
    page = protocol.page.model_dump(exclude={"made_up"})
    return tomlkit.dumps({"page": page | {"phases": introductions(protocol)}})

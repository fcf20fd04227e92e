"""A protocol together with all that its author should be told about it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Self

from scenarios.protocols import loading
from scenarios.protocols.attached.reach import Folders
from scenarios.protocols.checks import flaws, people
from scenarios.protocols.checks.declarations import picture_flaws, shared_members
from scenarios.protocols.checks.design import SHARED_NAMES
from scenarios.protocols.checks.flaw import Flaw
from scenarios.protocols.checks.legibility import CAMERA_CODES, look_flaws
from scenarios.protocols.model import Protocol
from scenarios.protocols.presentation.made_up import made_up_labels
from scenarios.support.errors import ScenarioError

NO_PRETRAINING = (
    "There is no pretraining, and the robot derives only by frames that it has learned. "
    "To add one: aarr show FILE --pretraining equivalence"
)
FIXED_FOILS = (
    "This folder was begun before foils varied, so it keeps its own trials. "
    "For foils that vary, choose another --out."
)


@dataclass(frozen=True)
class Review:
    """What `aarr check` has to say of a protocol."""

    protocol: Protocol
    notes: tuple[str, ...]  # how the file was understood
    guesses: tuple[str, ...]  # those of the notes that tell of a guess, or of something left out
    warnings: tuple[Flaw, ...]

    @property
    def remarks(self) -> tuple[str, ...]:
        """The warnings and notes, for a report to repeat."""
        return *(f"Warning: {flaw}" for flaw in self.warnings), *self.notes

    def insist(self) -> None:
        """Refuse a protocol that has a flaw, or whose reading took a guess."""
        scenario = self.protocol.origin[0]
        if self.warnings:
            raise ScenarioError(f"{scenario}: has warnings; mend them, or leave out --strict")
        if self.guesses:
            raise ScenarioError(
                f"{scenario}: was read with a guess or an omission; "
                "mend what the notes name, or leave out --strict"
            )

    def with_camera(self, printed: bool = True) -> Self:
        """Adds the warnings for which the cards must be drawn, which takes a moment."""
        return replace(self, warnings=(*self.warnings, *look_flaws(self.protocol, printed)))

    def for_a_run(self, world: str, population: bool = False, no_pretraining: bool = False) -> Self:
        """What matters to a run in that world. Without a camera, any label will do."""
        suited = self.for_a_population() if population else self
        suited = suited.without_pretraining() if no_pretraining else suited
        if world != "symbolic":
            return suited.with_camera()
        kept = tuple(flaw for flaw in suited.warnings if flaw.code not in CAMERA_CODES)
        return replace(suited, warnings=kept)

    def for_a_population(self) -> Self:
        """Adds the notes on simulated people. Real ones know frames, so these need pretraining."""
        is_trained = any(p.pretraining and p.kind == "train" for p in self.protocol.phases)
        has_frames = is_trained or self.protocol.adult
        notes = [] if has_frames or NO_PRETRAINING in self.notes else [NO_PRETRAINING]
        return replace(self, notes=(*self.notes, *notes, *people.unequal_tasks(self.protocol)))

    def for_people(self, made_up: Mapping[str, str] | None = None) -> Self:
        """Adds what matters to those who take it in a browser, and see these `made_up` words."""
        taken = self.protocol.without_pretraining()
        made_up = made_up_labels(taken) if made_up is None else made_up
        return replace(
            self,
            notes=(*self.notes, *people.replaced_labels(made_up)),
            warnings=(*self.warnings, *people.flaws(taken, made_up)),
        )

    def without_pretraining(self) -> Self:
        """The review of the protocol as `--no-pretraining` leaves it."""
        kept = tuple(flaw for flaw in self.warnings if flaw.code != SHARED_NAMES)
        protocol = self.protocol.without_pretraining()
        return replace(self.for_equal_tasks(), protocol=protocol, warnings=kept)

    def for_equal_tasks(self) -> Self:
        """Drops the notes that hold only if people skip a pretraining that simulated ones take."""
        untrue = set(people.unequal_tasks(self.protocol))
        return replace(self, notes=tuple(note for note in self.notes if note not in untrue))


def review(
    scenario: loading.Source,
    pretraining: Sequence[str] = (),
    allow_files: Folders = (),
    fixed_foils: bool = False,
) -> Review:
    """What `load` gives, with the notes and warnings that `aarr check` prints."""
    draft = loading.read(scenario, pretraining, allow_files)
    protocol, notes = loading.build(draft), list(draft.notes)
    if fixed_foils and (begun := loading.build(draft.with_fixed_foils())) != protocol:
        protocol = begun
        notes.append(FIXED_FOILS)
    if draft.text is None and not draft.fields.get("pretraining"):
        notes.append(NO_PRETRAINING)
    # Only TOML has sets, and a long table is slow to validate again.
    shared = () if draft.text is None else shared_members(loading.document(draft))
    warnings = (*picture_flaws(draft, protocol), *shared, *flaws(protocol))
    return Review(protocol, tuple(notes), tuple(draft.guesses), warnings)

"""`aarr.Protocol`, and how any scenario that the library is given becomes a reviewed protocol."""

import errno
import math
import os
from collections.abc import Iterable, Mapping, Sequence
from copy import deepcopy
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from scenarios.library import frontend, views
from scenarios.library.arguments import FILE, FOLDER, TEXT, checked
from scenarios.protocols import loading, model, preview, writing
from scenarios.protocols.draft import Draft
from scenarios.protocols.review import Review, review
from scenarios.protocols.schema import FORMAT
from scenarios.support.errors import ScenarioError, briefly

if TYPE_CHECKING:
    from pandas import DataFrame


class Protocol:
    """An experiment, to give to `run`, `study` or `fit`. Make one with `from_dict` or `load`.

    Attributes:
        name: What the results call it.
        trials: A DataFrame with one block of each phase, as `aarr check` lists it.
        pictures: The names of the cards that show a picture.
        notes, warnings: What `aarr check` says of it.

    Example:
        >>> protocol = aarr.Protocol.load("conditional")
        >>> protocol.trials.expected[0], protocol.warnings
        ('match sample left', [])
    """

    def __init__(self, draft: Draft) -> None:
        if not isinstance(draft, Draft):
            raise ValueError(
                "make a protocol with Protocol.from_dict(fields) or Protocol.load(scenario)"
            )
        self._draft, self._review = draft, review(draft)
        self.name = self._review.protocol.name
        self.pictures = sorted(self._review.protocol.pictures)

    @classmethod
    @checked(name=TEXT, folder=FOLDER)
    def from_dict(
        cls,
        fields: Mapping[str, Any],
        *,
        name: str = "protocol",
        folder: str | Path = ".",
        allow_files: Sequence[str | Path] = (),
        plugin: object = (),
    ) -> "Protocol":
        """Build one from the fields of a protocol's file. Paths of pictures start from `folder`."""
        if not isinstance(fields, Mapping):
            raise ScenarioError(f"--fields is {briefly(fields)}; give a dict, or use Protocol.load")
        if not (name.strip() and name.isprintable()):
            raise ScenarioError(f"--name is {name!r}; give it a word or two")
        whole = loading.of_our_format({"format": FORMAT} | _plain(fields))
        draft = Draft(Path(name), whole, text="", home=Path(folder), name=name)
        return cls(read(loading.attached(draft, f"{name}.toml", allow_files), plugin=plugin))

    @classmethod
    @checked()
    def load(
        cls,
        scenario: str | Path,
        *,
        pretraining: Sequence[str] = (),
        allow_files: Sequence[str | Path] = (),
        plugin: object = (),
    ) -> "Protocol":
        """Read a built-in scenario, a protocol file, a table of trials or a PyMTS folder."""
        return cls(read(scenario, pretraining, allow_files, plugin))

    def to_dict(self) -> dict[str, Any]:
        """Its fields, to change and give to `from_dict`."""
        return deepcopy(self._draft.fields)

    @checked(out=FILE)
    def save(self, out: str | Path) -> None:
        """Write it as a new TOML file, with its pictures beside it."""
        try:
            if Path(out).exists():
                raise FileExistsError(errno.EEXIST, "File exists")
            copied_to = writing.write(self._draft, Path(out))
        except OSError as error:
            raise ScenarioError(f"--out {out}: {error.strerror}; choose another name") from None
        if copied_to:
            frontend.current().remark(f"The files that it names were copied to {copied_to}.")

    @cached_property
    def trials(self) -> "DataFrame":
        import pandas

        phases = preview.as_data(self._review.protocol, (), ())["phases"]
        settings = "name", "kind", "pretraining"
        rows = (
            {key: phase[key] for key in settings} | t for phase in phases for t in phase["block"]
        )
        return pandas.DataFrame(list(rows)).rename(columns={"name": "phase"})

    @property
    def notes(self) -> list[str]:
        return list(self._checked.notes)

    @property
    def warnings(self) -> list[str]:
        return list(map(str, self._checked.warnings))

    @cached_property
    def _checked(self) -> Review:
        return self._review.with_camera().for_people()

    def __repr__(self) -> str:
        return f"<Protocol {self.name}: {len(self._review.protocol.phases)} phases>"

    def _repr_html_(self) -> str:
        phases = self.trials.groupby(["phase", "kind"], sort=False).size()
        table = phases.reset_index(name="trials in a block")
        return views.notebook_view(self.name, table, {}, [*self.warnings, *self.notes])


def read(
    scenario: object,
    pretraining: Sequence[str] = (),
    allow_files: Sequence[str | Path] = (),
    plugin: Any = (),
) -> Draft:
    """Of a name, a path or a `Protocol`."""
    source = scenario._draft if isinstance(scenario, Protocol) else scenario
    if not isinstance(source, str | Path | Draft):
        raise ScenarioError(
            f"--scenario is {briefly(scenario)}; give a name, a path, or Protocol.from_dict(fields)"
        )
    return loading.read(source, pretraining, allow_files).with_plugins(plugin)


def deck_of(
    deck: object, allow_files: Sequence[str | Path] = (), plugin: Any = ()
) -> model.Protocol:
    """The protocol that has the cards of `--deck`. What a camera would miss is announced."""
    source = loading.read_deck(deck, allow_files) if isinstance(deck, str | Path) else deck
    reviewed = review(read(source, plugin=plugin)).with_camera(printed=False)
    announce(reviewed)
    return reviewed.protocol


def read_all(scenarios: Any, *arguments: Any) -> list[Draft]:
    return [read(scenario, *arguments) for scenario in scenarios]


def announce(reviewed: Review, *, strict: bool = False, named: bool = False) -> None:
    """Tell the user what a review found. If `strict`, refuse a flaw or a guess."""
    name = f"{reviewed.protocol.origin[0]}: " if named else ""
    for note in reviewed.notes:
        frontend.current().remark(name + note)
    for flaw in reviewed.warnings:
        frontend.current().remark(f"{name}{flaw}", "warning")
    if strict:
        reviewed.insist()


def _plain(value: Any) -> Any:
    """As TOML would give it: lists for arrays and tables, text for paths, and no blank field."""
    if isinstance(value, Mapping):
        return {str(key): _plain(each) for key, each in value.items() if not _is_blank(each)}
    if hasattr(value, "convert_dtypes"):  # pandas makes floats of whole numbers beside a blank
        value = value.convert_dtypes()
    if hasattr(value, "itertuples"):
        return _plain(value.to_dict("records"))
    if isinstance(value, str | os.PathLike):
        return str(value)
    if hasattr(value, "tolist"):  # of NumPy or pandas
        return _plain(value.tolist())
    if isinstance(value, Iterable) and not isinstance(value, set | frozenset | bytes):
        return [_plain(each) for each in value]
    return value


def _is_blank(value: object) -> bool:
    return value is None or (isinstance(value, float) and math.isnan(value))

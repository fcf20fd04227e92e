"""A study's folder: its settings, and one file for each subject that has ended."""

import gzip
import json
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from importlib.metadata import version
from pathlib import Path
from typing import Any

from agent.wiring import BEHAVIOUR_VERSION, DRAFTS
from scenarios.protocols.digest import digest
from scenarios.study.design import Group, Seat, Study
from scenarios.study.result import Result
from scenarios.subjects import own
from scenarios.support.errors import ScenarioError
from scenarios.support.files import replacing
from scenarios.support.folders import MANIFEST, holds_study, is_empty, locked
from scenarios.support.workbooks import inert

FORMAT = 1
SAVED = "saved"
PICTURES = "shows_pictures"  # which the manifests of earlier releases lack
FOILS = "varies_foils"  # likewise
FIRST_RELEASE = "0.1.0"  # its manifests name no revision of the reasoner


class Store:
    """The results in a folder, by seat."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder

    def save(self, seat: Seat, result: Result) -> None:
        path = self._path(seat)
        path.parent.mkdir(parents=True, exist_ok=True)
        signed = result.model_copy(update={"seat": str(seat)})
        with replacing(path, "wb") as file:
            file.write(signed.packed())

    def load(self, seat: Seat) -> Result | None:
        """None if the subject has yet to run, or its file is damaged and it must run again."""
        path = self._path(seat)
        try:
            result = Result.unpacked(path.read_bytes())
        except (FileNotFoundError, gzip.BadGzipFile, EOFError, zlib.error, ValueError):
            return None
        if not _is_of(result, seat):
            raise ScenarioError(
                f"{path} holds another subject than {seat}; restore it, or delete it to have "
                "that subject run again"
            )
        return result

    def passed_over(self, study: Study) -> Iterator[str]:
        """A note, if the folder holds subjects that the study's seeds leave out."""
        paths = self.folder.glob(f"{SAVED}/*/seed-*.json.gz")
        numbers = (path.name.removeprefix("seed-").removesuffix(".json.gz") for path in paths)
        seeds = [int(number) for number in numbers if number.isdecimal()]
        if others := sum(seed not in study.seeds for seed in seeds):
            first, last = min(seeds), max(seeds)
            yield (
                f"The tables and the report leave out {others:,} of the {len(seeds):,} subjects "
                f"that are saved here. For all, give --seed {first} --subjects {last - first + 1}."
            )

    def results(self, study: Study) -> Iterator[tuple[Seat, Result]]:
        for seat in study.seats():
            if not (result := self.load(seat)):
                raise ScenarioError(f"{self._path(seat)} has gone; run the command again")
            yield seat, result

    def _path(self, seat: Seat) -> Path:
        return self.folder / SAVED / f"group-{seat.group.number}" / f"seed-{seat.seed}.json.gz"


def _is_of(result: Result, seat: Seat) -> bool:
    """Earlier releases did not name the seat, but their trials tell most of it."""
    if result.seat:
        return result.seat == str(seat)
    first = dict(zip(result.columns, result.rows[0], strict=True)) if result.rows else {}
    expected = {"seed": seat.seed, "scenario": inert(seat.episode.protocol.name)}
    return all(first.get(column, cell) == cell for column, cell in expected.items())


@contextmanager
def opened(folder: Path, study: Study) -> Iterator[Store]:
    """Begin a study in the folder, or resume the same one."""
    with locked(folder, "--out"):
        store, manifest = Store(folder), _claim(folder, _manifest(study))
        _check_reasoner(store, study, manifest)
        for draft in (*folder.glob(DRAFTS), *folder.glob(f"{SAVED}/*/{DRAFTS}")):
            draft.unlink(missing_ok=True)  # a kill left it
        yield store


def has_fixed_foils(folder: Path) -> bool:
    """Whether it holds subjects from a release in which foils did not vary."""
    has_subjects = holds_study(folder) and (folder / SAVED).exists()
    return has_subjects and FOILS not in json.loads((folder / MANIFEST).read_bytes())


def begun_in_print(folder: Path, study: Study) -> Study | None:
    """The study as it began, if a release that printed the names of picture files began it."""
    if not (any(map(_imports_pictures, study.groups)) and (folder / SAVED).exists()):
        return None
    path = folder / MANIFEST
    groups = [group.in_print() if _imports_pictures(group) else group for group in study.groups]
    begun = replace(study, groups=groups)
    with suppress(OSError, ValueError, TypeError):  # `opened` will say what is wrong
        stored = json.loads(path.read_bytes())
        if PICTURES not in stored and not _difference(path, stored, _manifest(begun)):
            return begun
    return None


def _imports_pictures(group: Group) -> bool:
    """A TOML file has pictures only since its author added them, and is then another protocol."""
    protocol = group.episode.protocol
    file = Path(protocol.origin[0] if protocol.origin else "")
    return bool(protocol.pictures) and file.exists() and file.suffix.lower() != ".toml"


def _claim(folder: Path, manifest: dict[str, Any]) -> dict[str, Any]:
    """The manifest that holds from here on: the stored one, if it has any subjects."""
    path = folder / MANIFEST
    if not holds_study(folder):
        if path.exists():
            raise _no_study(path)
        if not is_empty(folder):
            raise ScenarioError(f"{folder} is not empty, and holds no study; choose another --out")
    # A study that saved nobody, for a mistyped --command perhaps, binds the folder to nothing.
    elif (folder / SAVED).exists():
        stored: dict[str, Any] = json.loads(path.read_bytes())
        if difference := _difference(path, stored, manifest):
            raise ScenarioError(
                f"{folder} holds a study with {difference}; "
                "repeat its command to resume it, or choose another --out"
            )
        return stored
    with replacing(path) as file:
        file.write(json.dumps(manifest, indent=2) + "\n")
    return manifest


def _check_reasoner(store: Store, study: Study, manifest: dict[str, Any]) -> None:
    """Subjects of two reasoners would not be one group. Those that are there can be reported."""
    for seat in study.seats():
        episode = seat.group.episode
        if episode.subject != "reasoner" or _revision(manifest, seat.group) == BEHAVIOUR_VERSION:
            continue
        if not store.load(seat):
            raise ScenarioError(
                f"the reasoner has changed since the study in {store.folder} began, so {seat} "
                "cannot be added; give a --seed and --subjects that it holds to report on them, "
                "or choose another --out"
            )


def _revision(manifest: dict[str, Any], group: Group) -> object:
    """Of the reasoner that ran the group's stored subjects; None if it is none that we know."""
    if "reasoner" in manifest:
        return manifest["reasoner"]
    # That release is revision 1, except that it took no notice of this setting.
    same = manifest["version"] == FIRST_RELEASE and "episodes" not in group.episode.settings
    return 1 if same else None


def _no_study(path: Path) -> ScenarioError:
    return ScenarioError(f"{path} describes no study; choose another --out")


def _difference(path: Path, theirs: dict[str, Any], ours: dict[str, Any]) -> str | None:
    """The first thing in which the stored study differs from ours."""
    try:
        if theirs["format"] != FORMAT:
            return f"format {theirs['format']}, not {FORMAT}"
        names = [group["name"] for group in theirs["groups"]]
        if names != [group["name"] for group in ours["groups"]]:
            listed = names if len(names) <= 4 else [*names[:4], "..."]
            return f"other groups ({'; '.join(listed)})"
        for old, new in zip(theirs["groups"], ours["groups"], strict=True):
            if old.get("population") != new.get("population"):
                return "another population" if "population" in old else "no population"
            for key in new:
                if key == "protocol" and old[key] != new[key]:
                    parts = "its phases or trials differ, or its pictures or typeface"
                    return f"another protocol for {new['name']}: {parts}"
                if old[key] != new[key]:
                    return f"{key} {json.dumps(old[key])}, not {json.dumps(new[key])}"
    except (ValueError, KeyError, TypeError):
        raise _no_study(path) from None
    return None


def _manifest(study: Study) -> dict[str, Any]:
    """All that a subject's result depends on, but for its seed."""
    groups = [_describe(group) for group in study.groups]
    release = version("aarr-robot")
    return {
        "format": FORMAT,
        "version": release,
        "reasoner": BEHAVIOUR_VERSION,
        PICTURES: True,
        FOILS: True,
        "groups": groups,
    }


def _describe(group: Group) -> dict[str, Any]:
    episode, population = group.episode, {}
    if episode.population:
        distributions = sorted(episode.population.distributions.items())
        population["population"] = {name: each._asdict() for name, each in distributions}
    return {
        "name": group.name,
        "scenario": episode.protocol.name,
        "world": episode.world,
        "ocr": episode.ocr,
        "subject": f"{episode.subject} {own.digest(episode.own)[:12]}"
        if episode.own is not None
        else episode.subject,
        "command": episode.command,
        "timeout": episode.timeout,
        "without": sorted(set(episode.without)),
        "settings": dict(sorted(episode.settings.items())),
        "protocol": digest(episode.protocol),
        **population,
    }

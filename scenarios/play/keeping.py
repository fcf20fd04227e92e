"""The subject at the table, and its files: no lesson that was given by hand is ever lost."""

from pathlib import Path

from agent import MemoryFileError, Reasoner
from scenarios.episode import Episode
from scenarios.live.free_play import unused_name
from scenarios.session.persistence import persistent_reasoner
from scenarios.support.errors import ScenarioError
from scenarios.support.interrupts import uninterrupted
from scenarios.support.ownership import same_file


class Keeper:
    """The file of `--save` goes to whichever subject is at the table, so it lasts for none."""

    def __init__(self, episode: Episode) -> None:
        load, self._asked_for = episode.load, episode.save
        try:
            if self._asked_for:
                Reasoner.check_target(self._asked_for)
        except MemoryFileError as error:
            raise ScenarioError(str(error)) from error
        with persistent_reasoner(episode.seed, episode.without, load, None) as reasoner:
            self.reasoner = reasoner
        self._file = self._asked_for
        # Whether it has something that no lasting file holds.
        self.is_at_risk = bool(load and self._file and same_file(load, self._file))

    def save(self) -> Path:
        self._file = self._file or unused_name()
        self.write(self._file)
        self.is_at_risk = bool(self._asked_for)
        return self._file

    def set_aside(self) -> Path | None:
        """Another subject is about to come. Gives the file that this one needed, if any."""
        was_at_risk, self.is_at_risk, self._file = self.is_at_risk, False, self._asked_for
        return self.write(unused_name()) if was_at_risk else None

    def leave(self) -> Path | None:
        """The play is over. Gives the file that the subject was saved to, if any."""
        return self.save() if self._asked_for or self.is_at_risk else None

    def write(self, file: Path) -> Path:
        try:
            with uninterrupted():
                self.reasoner.save(file)
        except MemoryFileError as error:
            raise ScenarioError(f"The subject was not saved: {error}") from error
        return file

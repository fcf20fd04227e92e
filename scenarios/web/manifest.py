"""`collection.json`: what a collection was begun with, and its links' secrets."""

from pathlib import Path
from typing import Any, Literal, Self

from pydantic import BaseModel, model_validator

from scenarios.support.errors import ScenarioError
from scenarios.support.files import replacing
from scenarios.web.recruiting import Recruiting

NAME = "collection.json"


class Manifest(BaseModel):
    """Format 2. The mappings go by the name of a group's protocol."""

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
            return cls.model_validate_json((folder / NAME).read_bytes())
        except ValueError:
            raise ScenarioError(
                f"{folder / NAME} is damaged, or from a newer aarr; restore it, or upgrade"
            ) from None

    def write(self, folder: Path) -> None:
        with replacing(folder / NAME) as file:
            Path(file.name).chmod(0o600)  # it holds the experimenter's link
            file.write(self.model_dump_json(indent=2) + "\n")

    def difference(self, wanted: Self) -> str | None:
        """What would give people other trials than those who came before them."""
        if list(self.protocols.items()) != list(wanted.protocols.items()):
            return "other protocols"
        if self.with_pretraining != wanted.with_pretraining:
            return "another --with-pretraining"
        return f"--seed {self.seed}" if self.seed != wanted.seed else None

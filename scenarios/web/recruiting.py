"""The links by which people come from a recruiting site, and go back to it."""

import re
from collections.abc import Mapping
from typing import NamedTuple
from urllib.parse import parse_qsl, quote

from pydantic import BaseModel

# The names under which recruiting sites and their guides put a participant's code in a link.
CODE_NAMES = "code", "prolific_pid", "workerid", "participant", "id", "sona_id", "survey_code"
MAX_QUERY, MAX_CODE = 2048, 100  # characters
# As in {{%PROLIFIC_PID%}}, %SURVEY_CODE%, ${workerId} and [ID], and in MTurk's preview.
PLACEHOLDER = re.compile(r"\$?\{.*\}|[%\ufffd].*%|\[\w+\]|<\w+>|ASSIGNMENT_ID_NOT_AVAILABLE")
CONTROL = re.compile(r"[\x00-\x1f\x7f]")


class Link(NamedTuple):
    """What a participant's link says of them."""

    code: str
    parameters: dict[str, str]  # all of them, as they came

    @property
    def is_usable(self) -> bool:
        size = sum(len(name) + len(value) for name, value in self.parameters.items())
        return size <= MAX_QUERY and len(self.code) <= MAX_CODE and not CONTROL.search(self.code)


class Recruiting(BaseModel):
    """The options for a recruiting site. The collection keeps them, so they outlast a restart."""

    code_parameter: str = ""
    finish_url: str = ""
    decline_url: str = ""
    redirect: bool = False
    frame_origins: list[str] = []
    abandon_after: float = 30  # minutes

    def read(self, query: str, code: str = "") -> Link:
        """A `code` that is given apart comes before any in the query."""
        # Sites append ?NAME= to a link that has a query, and mail programs write & as &amp;.
        query = re.sub(r"\?(?=\w+=)|&amp;", "&", query)
        parameters = {_tidy(name): _tidy(value) for name, value in parse_qsl(query)}
        code = code.strip()
        if PLACEHOLDER.fullmatch(code):  # it is kept, for the experimenter to be warned
            parameters["code"], code = code, ""
        given = _filled(parameters)
        names = [self.code_parameter.lower()] if self.code_parameter else CODE_NAMES
        codes = filter(None, [code, *map(given.get, names)])
        return Link(next(codes, ""), parameters)


def unfilled(parameters: Mapping[str, str]) -> list[str]:
    """The parameters in which the site has left its placeholder."""
    return [name for name, value in parameters.items() if PLACEHOLDER.fullmatch(value)]


def way_back(address: str, link: Link) -> str:
    """The address, with the code for {code}, and any other parameter for its {name}."""
    values = _filled(link.parameters) | {"code": link.code}
    return re.sub(r"\{(\w+)\}", lambda name: quote(values.get(name[1].lower(), ""), ""), address)


def _tidy(text: str) -> str:
    return CONTROL.sub(" ", text).strip()


def _filled(parameters: Mapping[str, str]) -> dict[str, str]:
    left = unfilled(parameters)
    return {name.lower(): value for name, value in parameters.items() if name not in left}

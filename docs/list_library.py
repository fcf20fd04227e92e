"""Write `reference/library.md` from the docstrings of what `import aarr` offers: `make docs`."""

import inspect
import re
import textwrap
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path
from typing import Any

import aarr
from scenarios.library.arguments import documented

PAGE = Path(__file__).parent / "reference" / "library.md"
INTRODUCTION = """\
# The library

<!-- Made by docs/list_library.py from the docstrings. Change those, and run `make docs`. -->

These are all the names that `import aarr` offers. [Work in Python](../how-to/python.md) introduces
them, and says what holds for every argument.

```pycon
>>> import aarr

```
"""


def page() -> str:
    sections = ["\n\n".join(_section(name, getattr(aarr, name))) for name in aarr.__all__]
    return "\n".join([INTRODUCTION, *(f"{section}\n" for section in sections)])


def _section(name: str, thing: Any) -> Iterator[str]:
    opening, meanings = documented(thing)
    yield f"## `{name}`"
    yield opening
    parameters = inspect.signature(thing).parameters if inspect.isfunction(thing) else {}
    rows = []
    for meaning, alike in groupby(meanings, meanings.get):
        names = (_with_default(parameters[each]) if parameters else each for each in alike)
        rows.append(f"|`{'`, `'.join(names)}`|{_cell(meaning)}|")
    if inspect.isclass(thing):
        rows += _methods(thing)
    yield "\n".join([f"|{'argument' if parameters else 'member'}|meaning|", "|---|---|", *rows])
    if result := _part(thing, "Returns"):
        yield f"It returns {result[0].lower()}{result[1:]}"
    yield f"```pycon\n{_part(thing, 'Example')}\n\n```"


def _methods(kind: type) -> Iterator[str]:
    for name in vars(kind):
        method = getattr(kind, name)
        if name[0] != "_" and (inspect.isfunction(method) or inspect.ismethod(method)):
            parameters = inspect.signature(method).parameters.values()
            listed = ", ".join(_with_default(each) for each in parameters if each.name != "self")
            yield f"|`{name}({listed})`|{_cell(documented(method)[0])}|"


def _with_default(parameter: inspect.Parameter) -> str:
    is_telling = parameter.default not in (parameter.empty, None, (), False)
    return f"{parameter.name}={parameter.default!r}" if is_telling else parameter.name


def _part(thing: object, heading: str) -> str:
    found = re.search(rf"^{heading}:\n((?: .*\n?)+)", inspect.getdoc(thing) or "", re.MULTILINE)
    return textwrap.dedent(found[1]).strip() if found else ""


def _cell(text: str) -> str:
    return " ".join(text.split()).replace("|", "\\|")


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")

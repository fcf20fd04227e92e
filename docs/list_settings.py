"""Write `reference/settings.md` from the source of the settings: `make docs`."""

import inspect
import re
from dataclasses import fields
from pathlib import Path

import agent
from agent.settings import Settings
from agent.wiring import retirement

PAGE = Path(__file__).parent / "reference" / "settings.md"
INTRODUCTION = """\
# Settings

<!-- Made by docs/list_settings.py from agent/settings.py. Change that, and run `make docs`. -->

These are the parameters of the reasoner. Change one with `--set patience=4`, compare several values
with `--sweep patience=1,2,4`, or pass `Settings(patience=4)` in Python. A setting whose default has
a decimal point runs from 0 to 1, and the others are whole numbers from 1 up. An experiment sets
`motor_babbling` and `anticipation_confidence` [for itself](running.md), unless you do.
"""
RETIRED = """
## Retired settings

Earlier releases had {} more. Each can still be given and read back. It has no effect, and a warning
says what replaced it.
"""
# A comment names a group. A field is followed by its meaning.
GROUP_OR_FIELD = re.compile(r'# ([\w ]+)\n|(\w+): (?:int|float) = .*\n +"""([^"]*)"""')


def page() -> str:
    groups: dict[str, list[str]] = {}
    rows: list[str] = []
    for group, name, meaning in GROUP_OR_FIELD.findall(inspect.getsource(Settings)):
        if group:
            rows = groups.setdefault(group, [])
        else:
            rows.append(f"|`{name}`|{getattr(Settings, name):,}|{' '.join(meaning.split())}|\n")
    tables = (
        f"\n## {group}\n\n|setting|default|meaning|\n|---|--:|---|\n{''.join(rows)}"
        for group, rows in groups.items()
    )
    retired = [field for field in fields(agent.Settings) if retirement(field.name)]
    return INTRODUCTION + "".join(tables) + RETIRED.format(len(retired))


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")

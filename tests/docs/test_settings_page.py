import runpy
from dataclasses import fields
from pathlib import Path

from agent.settings import Settings

SCRIPT = runpy.run_path(str(Path(__file__).parents[2] / "docs" / "list_settings.py"))


def test_the_page_of_settings_is_whole_and_current():
    page = SCRIPT["PAGE"].read_text("utf-8")
    assert page == SCRIPT["page"](), "run `make docs`"
    assert all(f"|`{setting.name}`|" in page for setting in fields(Settings)[1:])

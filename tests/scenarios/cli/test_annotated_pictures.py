"""`aarr read --annotate` replaces nothing but its own earlier pictures."""

import os
from pathlib import Path

import pytest
from click.testing import CliRunner
from PIL import Image
from shared_sensors import shared_sensors  # noqa: F401

from scenarios.cli.commands.read import command


@pytest.fixture(autouse=True)
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("out").mkdir()
    Image.new("RGB", (64, 48), "grey").save("table.png")
    Image.new("RGB", (64, 48), "red").save("holiday.jpg")


def annotate(*sources):
    assert CliRunner().invoke(command, [*sources, "--annotate=out"]).exit_code == 0
    return sorted(path.name for path in Path("out").iterdir())


@pytest.mark.parametrize("place", [os.rename, os.link, os.symlink])
def test_a_photo_of_the_same_name_stays(place):
    photo = Path("holiday.jpg").read_bytes()
    place(Path("holiday.jpg").absolute(), "out/table.jpg")
    assert annotate("table.png") == ["table-2.jpg", "table.jpg"]
    assert Path("out/table.jpg").read_bytes() == photo


def test_an_earlier_annotation_is_replaced_unless_it_was_edited():
    assert annotate("table.png") == annotate("table.png") == ["table.jpg"]
    Image.open("out/table.jpg").rotate(180).save("out/table.jpg")
    assert annotate("table.png") == ["table-2.jpg", "table.jpg"]


def test_an_annotation_that_is_being_read_stays():
    annotate("table.png")
    Path("links").mkdir()
    Path("links/table.jpg").symlink_to("../out/table.jpg")
    assert annotate("links") == ["table-2.jpg", "table.jpg"]

"""A sensor, a face and a gesture of the user's. The manual's examples show that each works."""

import json
from pathlib import Path

import pytest
from PIL import Image

import aarr as library

EXAMPLES = Path(__file__).parents[3] / "docs/examples"


def responses(**by_card):
    trials = [{"sample": card, "response": response} for card, response in by_card.items()]
    phase = {"name": "p", "kind": "train", "blocks": 1, "demonstrate": True, "trials": trials}
    return library.Protocol.from_dict({"phase": [phase]})


def gesture(name, *poses):
    return type(name, (library.Gesture,), {"poses": lambda self: poses})


def test_a_sensor_gets_the_cameras_pixels_and_a_difference_is_a_misread():
    class Paper(library.Sensor):
        def read(self, card):
            return "printed" if card.getpixel((20, 20)) == (255, 255, 252) else "seen"

    protocol = responses(UP="clap")
    in_the_mind = library.run(protocol, world="symbolic", plugin=Paper, out="symbolic")
    with pytest.warns(UserWarning, match="acted on 2 misread cards"):
        at_the_table = library.run(protocol, plugin=Paper, out="sim")
    assert (in_the_mind.misreads, at_the_table.misreads) == (0, 2)
    assert "<(sample * printed) --> (loc * paper)>" in Path("symbolic/events.nal").read_text()
    assert "<(sample * seen) --> (loc * paper)>" in Path("sim/events.nal").read_text()


def test_plugins_reach_the_workers_and_the_other_commands_from_their_files(inline):
    responses(triangle="beckon", GARDEN="wave").save("mine.toml")
    flags = [f"--plugin={EXAMPLES / name}.py" for name in ("face", "gesture", "sensor")]
    assert json.loads(inline("check", "mine.toml", "--json", *flags).stdout)["pictures"] == [
        "triangle"
    ]
    done = inline("study", "mine.toml", "--subjects=1", "--jobs=1", "--out=out", *flags)
    assert done.returncode == 0, done.stderr
    assert "beckon,,beckon,1,reward" in Path("out/trials.csv").read_text()
    assert "another protocol" in inline("study", "mine.toml", "--out=out", *flags[1:]).stderr


@pytest.mark.parametrize(
    ("plugin", "message"),
    [
        (gesture("Mine", library.Pose(right=(2, 0, 0.3))), "mine: The arm cannot reach"),
        (gesture("Mine", library.Pose(right=(0.3, 0, -0.05))), "mine collides, or misses"),
        (gesture("Mine", library.Pose(right=(0.21, 0.14, 1.14), tilt=151)), "wave looks like mine"),
        (gesture("Mine"), "give poses"),
        (gesture("Mine", (0.3, 0, 0.3)), "raised AttributeError"),
        (gesture("Clap", library.Pose(right=(0.3, 0, 0.3))), "the arms have that gesture"),
        (type("Color", (library.Sensor,), {"read": lambda *_: "x"}), "'color' is taken"),
        (type("Count", (library.Sensor,), {"read": lambda *_: 3}), "gave 3; return a word"),
        (type("Idle", (library.Face,), {"draw": lambda *_: None}), "draws none of the cards"),
        (type("Odd", (library.Face,), {"draw": lambda *_: [[0]]}), "raised AttributeError"),
    ],
)
def test_a_plugin_that_cannot_work_is_refused_before_any_trial(plugin, message):
    with pytest.raises(ValueError, match=message) as raised:
        library.run(responses(UP="mine", GO="wave"), plugin=plugin)
    assert "`plugin`" in str(raised.value)


def test_a_face_may_have_any_mode_and_size():
    class Odd(library.Face):
        def draw(self, name):
            return Image.linear_gradient("L").resize((3000, 900)).convert(name)

    protocol = responses(CMYK="clap", RGBA="wave", P="point", F="raise")
    assert library.run(protocol, world="symbolic", plugin=Odd).passed

"""What a user is told about a protocol before it runs."""

import pytest

from scenarios import protocols
from scenarios.cli.terminal import at_terminal
from scenarios.library import protocol
from scenarios.protocols.review import review
from scenarios.support.errors import ScenarioError


@pytest.fixture
def reviewed(tmp_path):
    def read(*cards, pretraining=(), room=""):
        rows = "".join(f"{card}\tclap\t{room}\n" for card in cards)
        (tmp_path / "mine.tsv").write_text(f"Sample\tResponse\tRoom\n{rows}", encoding="utf-8")
        return review(tmp_path / "mine.tsv", pretraining)

    return read


def announce(found, strict, camera):
    with at_terminal():
        protocol.announce(found.for_a_run("sim" if camera else "symbolic"), strict=strict)


def codes(found):
    return [flaw.code for flaw in found.warnings]


@pytest.mark.parametrize("name", protocols.builtin_names())
def test_a_built_in_scenario_is_quiet(name, capsys):
    found = review(name)
    announce(found, strict=True, camera=True)
    assert capsys.readouterr() == ("", "")
    assert (found.protocol, found.protocol.origin) == (protocols.load(name), (name,))


def test_strict_fails_on_a_guess_and_not_on_a_hint(reviewed, capsys):
    announce(reviewed("A1"), strict=True, camera=True)
    assert "note: There is no pretraining" in capsys.readouterr().err
    with pytest.raises(ScenarioError, match="leave out --strict"):
        announce(reviewed("A1", room="12"), strict=True, camera=True)
    assert "note: The column 'Room' is not used." in capsys.readouterr().err


def test_check_is_as_strict(reviewed, inline):
    reviewed("A1", room="12")
    assert [inline("check", "mine.tsv", *flags).returncode for flags in ([], ["--strict"])] == [
        0,
        2,
    ]


def test_cards_that_the_pretraining_also_has(reviewed):
    found = reviewed("X1", "Y1", "A1", pretraining=["equivalence"])
    assert codes(found) == ["shared-names"]
    assert "the cards X1, Y1," in found.warnings[0].message
    assert not codes(found.without_pretraining())


def test_a_label_that_the_typeface_lacks(reviewed, capsys):
    with pytest.raises(ScenarioError, match="has warnings"):
        announce(reviewed("猫"), strict=True, camera=True)
    assert "'猫'; name a font that has them, as typeface =" in capsys.readouterr().err
    announce(reviewed("猫"), strict=True, camera=False)
    assert "warning" not in capsys.readouterr().err


def test_other_scripts_and_symbols_draw_no_warning(reviewed):
    assert not codes(reviewed("Ω", "кот", "●", "+", "A♦", "a@b").with_camera())


def test_latin_labels_warn_only_where_a_small_mark_tells_them_apart(reviewed):
    assert not codes(reviewed("niño", "Straße", "0.5", "-2", "it's", "Å", "x-ray"))
    for pair in [("ano", "año"), ("-1", "1"), ("sol", "søl")]:
        assert codes(reviewed(*pair)) == ["confusable-labels"]


@pytest.mark.parametrize("command", [["run"], ["study", "--subjects=1", "--jobs=1"]])
def test_names_are_not_shared_with_a_pretraining_that_is_left_out(inline, tmp_path, command):
    (tmp_path / "mine.csv").write_text("Phase,Sample,Response\ntrain,X1,clap\ntrain,Y1,wave\n")
    strictly = (*command, "mine.csv", "--pretraining=equivalence", "--world=symbolic", "--strict")
    assert "X1" in inline(*strictly).stderr
    assert inline(*strictly, "--no-pretraining").returncode == 0

import json
import os
from itertools import count
from pathlib import Path
from random import Random

import pytest
from procedures import contest, own_reinforcers, physical_to_arbitrary, syllogisms
from teaching import OPPOSED, TRANSFORMATION, Teacher, classes, graduate
from worlds import Player, Ring

from agent import MemoryFileError, Reasoner, Shell
from agent.language.truth import Evidence
from agent.storage.files import MOST_BYTES

SAMPLE = Path(__file__).parents[1] / "samples" / "memory-1.json"


def life(rng):
    """A varied life: trials with idle cards, plans, aversions and beliefs that are told."""
    yield from ("*setopname 1 ^pick", "*setoparg 1 1 l", "*setoparg 1 2 r", "*setopname 2 ^go")
    yield from ("*motorbabbling=0.7", '<(k &/ ^go) =/> "ø d">.', '<("ø d" &/ ^go) =/> H>.', "H!")
    for _ in range(40):
        cards = zip(("top", "l", "r", "side"), rng.sample("abcd", 4), strict=True)
        yield from (f"<({place} * {card}) --> (at * seen)>. :|:" for place, card in cards)
        yield from ("G! :|:", rng.choice(["G. :|:", "G. :|: {0 0.9}", "k. :|:", "T! :|: {0 0.9}"]))
        yield from (rng.choice(["1", '"ø d". :|:']), rng.choice(["3", "100"]))


@pytest.mark.parametrize("seed", [2, *(pytest.param(n, marks=pytest.mark.slow) for n in (0, 1))])
def test_a_reloaded_agent_goes_on_as_the_unbroken_one(seed, tmp_path):
    rng = Random(seed)
    unbroken, reloaded = Shell(Reasoner(seed=seed)), Shell(Reasoner(seed=seed))
    for line in life(rng):
        assert reloaded.feed(line) == unbroken.feed(line)
        if rng.random() < 0.02:
            reloaded.reasoner.save(tmp_path / "break.json")
            reloaded = Shell(Reasoner.load(tmp_path / "break.json"))
    unbroken.reasoner.save(tmp_path / "unbroken.json")
    reloaded.reasoner.save(tmp_path / "reloaded.json")
    assert (tmp_path / "reloaded.json").read_text() == (tmp_path / "unbroken.json").read_text()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_memory_of_version_1_opens_whole_and_its_frames_work(encoding, tmp_path):
    text = SAMPLE.read_text(encoding="utf-8")
    (tmp_path / "m.json").write_text(text, encoding=encoding, newline="\r\n")
    teacher = Teacher()
    teacher.agent = Reasoner.load(tmp_path / "m.json")
    assert_whole(teacher.agent, text)
    assert teacher.train(classes("AB")).score(classes("BA")) == 1


@pytest.mark.parametrize("name", ["memory-2.json", "memory-3.json"])
def test_a_later_memory_opens_whole_and_its_rules_work(name):
    sample = SAMPLE.with_name(name)
    teacher = Teacher()
    teacher.agent = Reasoner.load(sample)
    assert_whole(teacher.agent, sample.read_text(encoding="utf-8"))
    assert teacher.score(contest("odd", "even", "even")) == 1
    assert teacher.train(classes("AB")).score(classes("BA")) == 1


@pytest.mark.parametrize("name", ["memory-2-stream.json", "memory-3.json"])
def test_a_saved_player_still_knows_its_way(name):
    sample, player = SAMPLE.with_name(name), Player(Ring())
    player.agent = Reasoner.load(sample)
    assert_whole(player.agent, sample.read_text(encoding="utf-8"))
    player.agent.configure(motor_babbling=0)
    assert player.play(30) == 1 / 6


def assert_whole(reasoner, text):
    """A law that was tied to its sensors is now a case of one for any sensor."""
    kept = {belief.statement: belief for belief in reasoner.beliefs()}
    for belief in json.loads(text)["beliefs"]:
        told, learned = (Evidence(*belief.get(kind, ())) for kind in ("told", "learned"))
        found = kept.get(belief["term"]) or reasoner.ask(f"{belief['term']}?")
        assert found.truth == pytest.approx(told.plus(learned).truth)


@pytest.mark.parametrize("procedure", [syllogisms, own_reinforcers, physical_to_arbitrary])
@pytest.mark.slow
def test_a_break_in_any_procedure_changes_nothing(procedure, tmp_path, monkeypatch):
    class Forgetful(Teacher):
        def lay(self, problem):
            super().lay(problem)
            if breaks.random() < 0.1:
                self.agent.save(tmp_path / "break.json")
                self.agent = Reasoner.load(tmp_path / "break.json")

    breaks, memories = Random(1), []
    for teacher in (Teacher(), Forgetful()):
        monkeypatch.setattr("procedures.SERIAL", count())
        teacher.score(procedure(teacher))
        teacher.agent.save(tmp_path / "end.json")
        memories.append(json.loads((tmp_path / "end.json").read_text()))
    assert memories[0] == memories[1]


def test_a_memory_can_be_loaded_with_a_mechanism_off_and_loses_nothing(tmp_path):
    teacher = graduate(1, OPPOSED)
    teacher.agent.save(tmp_path / "m.json")
    teacher.agent = Reasoner.load(tmp_path / "m.json", without=["acquired-relations"])
    assert teacher.score(TRANSFORMATION) == 0
    teacher.agent.save(tmp_path / "m.json")
    teacher.agent = Reasoner.load(tmp_path / "m.json", without=[])
    assert teacher.score(TRANSFORMATION) == 1


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda text: text[: len(text) // 2], "cut short"),
        (lambda text: '{"name": "another program"}', "not a memory"),
        (lambda text: "[" * 100_000, "not a memory"),
        (lambda text: text.replace('"version": 1', '"version": 99'), "newer version 99"),
    ],
    ids=["truncated", "foreign", "deep", "newer"],
)
def test_a_file_that_cannot_be_loaded_is_named_and_never_replaced(spoil, cause, tmp_path):
    path, text = tmp_path / "mine.json", spoil(SAMPLE.read_text())
    path.write_text(text)
    for attempt in (Reasoner.load, Reasoner.check_target, Reasoner().save):
        with pytest.raises(MemoryFileError, match=f"mine.json.*{cause}"):
            attempt(path)
    assert path.read_text() == text and list(tmp_path.iterdir()) == [path]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ('"term": "<', '"term": "<<'),
        ('"used": ', '"used": -'),
        ('"span": 20', '"span": "long"'),
        ('"span": 20', '"spam": 20'),
        ('"random": [', '"random": [1, '),
        ('"beliefs"', '"believes"'),
    ],
)
def test_a_damaged_field_is_refused(old, new, tmp_path):
    (tmp_path / "m.json").write_text(SAMPLE.read_text().replace(old, new, 1))
    with pytest.raises(MemoryFileError, match="is damaged"):
        Reasoner.load(tmp_path / "m.json")


def test_missing_and_oversized_files_and_folders_are_refused(tmp_path):
    (tmp_path / "big").touch()
    os.truncate(tmp_path / "big", 10 * MOST_BYTES)
    for name, cause in (("absent", "cannot be read"), (".", "not a file"), ("big", "limit")):
        with pytest.raises(MemoryFileError, match=cause):
            Reasoner.load(tmp_path / name)
    with pytest.raises(MemoryFileError, match="cannot be written"):
        Reasoner().save(tmp_path / "absent" / "m.json")

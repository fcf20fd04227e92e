"""The parts of a method section as people get them, without a browser."""

import asyncio
import json
import re
from itertools import pairwise

import pytest

from scenarios import protocols
from scenarios.protocols import loading
from scenarios.protocols.page import Page
from scenarios.protocols.presentation import typed
from scenarios.protocols.presentation.made_up import made_up_labels
from scenarios.protocols.presentation.wording import still_english
from scenarios.report.trials import COLUMNS
from scenarios.web import cards
from scenarios.web.collection import Collection
from scenarios.web.journal import Journal
from scenarios.web.reception import Answer, Reception, Refusal
from scenarios.web.recruiting import Link

WORDS = Page().words
TOP = 'classes = 2\nstand_in = { speech = "print", typing = "choice", effort_ms = 100 }'
DOG = 'sample = "Hund", correct = "dog", foils = "cat"'


def phase(entries, *lines, name="p", kind="train"):
    head = f'[[phase]]\nname = "{name}"\nkind = "{kind}"\ntrials = [{entries}]'
    return "\n".join([head, *lines])


class Visit:
    """One person at a reception, whose journal is on the disk."""

    def __init__(self, folder, *parts, seed=1):
        path = folder / "study.toml"
        path.write_text("\n".join(["format = 1", TOP, *parts]), encoding="utf-8")
        out = folder / f"out-{seed}"
        out.mkdir()
        self.collection = Collection.begin(out, [protocols.load(path)], False, seed)
        self.collection.save([loading.read(path)])
        self.journal = Journal(out)
        self.reception = Reception(self.collection, self.journal, 10, lambda: None)
        self.screens = self.reception.screens[1]
        self.sitting = asyncio.run(self.reception.join("key", Link("", {}), "person", None))

    @property
    def turn(self):
        return self.sitting.procedure.turn

    @property
    def screen(self):
        return self.screens.trial(self.turn, self.sitting.done_in_phase, is_first=False)

    def send(self, **given):
        """Returns the word of the feedback, and the card."""
        answer = Answer(turn=self.sitting.number, **given)
        self.record = asyncio.run(self.reception.answer(self.sitting, answer))
        feedback = self.screens.feedback(self.record.turn, self.record.outcome) or {}
        return feedback.get("word"), (feedback.get("card") or {}).get("label")

    def choose(self, rightly, latency_ms=7):
        offered = self.screens.offered(self.turn)
        fitting = [(each in self.turn.trial.answers) == rightly for each in offered]
        return self.send(choice=fitting.index(True), latency_ms=latency_ms)

    def replayed(self):
        (sitting,) = Collection.open(self.collection.folder).sittings(kept=None)
        return [record for _, record in sitting.history]


@pytest.fixture
def visit(tmp_path):
    visits = []

    def begin(*parts, **options):
        visits.append(Visit(tmp_path, *parts, **options))
        return visits[-1]

    yield begin
    for each in visits:
        each.journal.close()


def test_a_choice_after_the_deadline_is_late_also_when_the_journal_is_replayed(visit):
    entry = f"{{ {DOG}, deadline = 1.5, repeat = 2 }}"
    person = visit(phase(entry, "blocks = 1"), phase(entry, name="test", kind="test"))
    assert (person.screen["deadline_ms"], person.screen["question"][-9:]) == (1500, WORDS.hurry)
    with pytest.raises(Refusal, match="deadline"):
        person.choose(True, latency_ms=None)
    told = [person.choose(True, 1500), person.choose(True, 1501), person.send(late=True)]
    told += [person.choose(False), person.send(late=True)]
    assert [word for word, _ in told] == ["right", "late", "late", "wrong", None]
    replayed = [(each.response is None, each.outcome.late) for each in person.replayed()]
    assert replayed == [(False, False), (True, True), (True, True), (False, False), (True, True)]


def test_under_a_deadline_the_way_to_do_nothing_is_to_wait(visit):
    entries = '{ sample = "go", response = "clap" }, { sample = "stop", response = "none" }'
    person = visit(phase(entries, "deadline = 1", "blocks = 1", "shuffle = false"))
    assert [option["name"] for option in person.screen["options"]] == ["clap"]
    assert person.screen["question"].endswith(WORDS.or_wait)
    assert person.screen["texts"] == [WORDS.feedback]
    assert [person.send(late=True)[0] for _ in range(2)] == ["late", "right"]


@pytest.mark.parametrize(
    ("line", "labels", "word"),
    [("", ["Go", "Do nothing"], "go_or_nothing"), ("deadline = 1", ["Go"], "go_or_wait")],
)
def test_a_go_no_go_pair_has_one_button_and_a_way_to_pass(visit, line, labels, word):
    screen = visit(phase(f'{{ {DOG}, task = "go-no-go" }}', line)).screen
    assert [option["label"] for option in screen["options"]] == labels
    assert screen["question"] == f"{WORDS.judge} {getattr(WORDS, word)}"


def test_progress_never_goes_back_and_a_phase_begun_again_is_announced_again(visit):
    entry = f"{{ {DOG} }}"
    person = visit(
        phase(entry, "blocks = 1", name="first"),
        phase(entry, "blocks = 1", "correction = true", name="second"),
        phase(entry, 'on_fail = "second"', "attempts = 2", name="test", kind="test"),
        phase(entry, "attempts = 2", name="last", kind="test"),
    )
    progress, told = [], []
    while turn := person.turn:
        progress.append(person.screens.progress.at(*person.sitting.furthest))
        told += [(turn.phase.name, text) for text in person.screen["texts"]]
        person.choose(rightly=turn.corrects)
    assert len(progress) == 18 and all(one <= later < 1 for one, later in pairwise(progress))
    assert told == [
        *(("first", WORDS.feedback), ("test", WORDS.no_feedback)),
        *(("second", WORDS.feedback), ("test", WORDS.no_feedback), ("last", WORDS.no_feedback)),
    ]


@pytest.mark.parametrize(
    ("more", "announced", "after_right", "after_wrong"),
    [
        ('{ right = "star", wrong = "cloud" }', "sequels", (None, "star"), (None, "cloud")),
        ('{ wrong = "cloud" }', "some_feedback", ("right", None), (None, "cloud")),
        ('{ wrong = ["cloud", "punishment"] }', "feedback", ("right", None), ("wrong", "cloud")),
        ('{ right = "punishment", wrong = "reward" }', "sequels", ("lost", None), ("won", None)),
    ],
)
def test_what_follows_is_called_right_or_wrong_only_where_it_is(
    visit, more, announced, after_right, after_wrong
):
    person = visit(phase(f"{{ {DOG}, then = {more} }}", "blocks = 1"))
    assert person.screen["texts"] == [getattr(WORDS, announced)]
    assert (person.choose(True), person.choose(False)) == (after_right, after_wrong)


def test_a_watched_trial_is_never_wrong_and_its_token_is_counted(visit):
    entry = '{ sample = "Hund", correct = "dog", then = ["fine", "punishment"] }'
    person = visit("tokens = { fine = -2 }", phase(entry, kind="watch"))
    assert person.sitting.tokens == 0
    assert (person.send(), person.sitting.tokens) == (("lost", "fine"), -2)


def test_an_exact_schedule_is_announced_and_kept(visit):
    person = visit(phase(f"{{ {DOG}, repeat = 3 }}", "blocks = 1", 'feedback = "4 of 6"'))
    assert person.screen["texts"] == [WORDS.some_feedback]
    assert [person.choose(True)[0] for _ in range(6)].count("right") == 4


def test_each_participant_has_the_cards_and_the_relations_of_their_own_seed(visit):
    def taken(seed):
        person = visit(
            'counterbalance = true\nsets = { A = ["ant", "bee", "cow"], B = ["up", "on", "in"] }',
            phase('{ relation = "A-B" }', "blocks = 1"),
            phase('{ relation = "B-A" }', name="test", kind="test"),
            seed=seed,
        )
        pairs = set()
        while person.turn:
            labels = {card["place"]: card["label"] for card in person.screen["cards"]}
            pairs.add(frozenset([labels["sample"], labels[person.turn.trial.answer.arguments[1]]]))
            person.choose(True)
        cells = person.sitting.scores.cells(person.record)
        assert cells[COLUMNS.index("relation")] == "symmetry"
        assert all(record.outcome.correct for record in person.replayed())
        return frozenset(pairs)

    assert len({taken(seed) for seed in range(1, 5)}) > 1


@pytest.mark.parametrize(
    ("written", "given", "is_same"),
    [
        ("Straße", "  STRASSE. ", True),
        ("café au lait", "cafe\u0301  aulait", True),
        ("Broca's area", "broca\u2019s\u00a0area", True),
        ("パン", "\uff8a\uff9f\uff9d\u3002", True),
        ("café", "cafe", False),
        ("3.5", "35", False),
    ],
)
def test_only_the_letters_of_a_typed_answer_matter(written, given, is_same):
    assert (typed.plain(written) == typed.plain(given)) == is_same


def test_people_type_the_word_or_the_text_that_they_have_seen(visit):
    entry = '{ sample = "A1", correct = "B1", foils = "B2", task = "type", repeat = 5 }'
    person = visit(
        'cards.B2 = { text = "a small cat" }',
        phase('{ sample = "A1", correct = "B1" }', name="look", kind="watch"),
        phase(entry, "blocks = 1"),
    )
    word = person.screen["cards"][1]["label"]
    person.send()
    assert "B2" not in person.collection.manifest.made_up["study"]
    assert not any(each in json.dumps(person.screen) for each in (word, "small", "B1", "left"))
    with pytest.raises(Refusal, match="typed"):
        person.send(choice=0)
    given = [f"{word.lower()}.", "B1", "A small cat", "=1+1", ""]
    assert [person.send(typed=text)[0] for text in given] == ["right", *["wrong"] * 4]
    made = [record.response is not None for record in person.replayed()[1:]]
    assert made == [True, False, True, False, False]


@pytest.mark.parametrize("text", ["x" * 501, "a\x00b", "\uffff"])
def test_a_typed_answer_is_bounded_and_is_text(text):
    with pytest.raises(ValueError, match="typed"):
        Answer(turn=1, typed=text)


@pytest.mark.parametrize(
    ("top", "cards_of_entry", "message"),
    [
        ('figures = ["B1", "B2"]', 'correct = "B1", foils = "B2"', "B. is a picture"),
        ("", 'correct = "B1", foils = "B2"', "made-up word for B1, but never see it"),
        ("", 'correct = "March", foils = "march"', "are typed alike"),
    ],
)
def test_what_cannot_be_typed_is_refused_by_name(one_phase, top, cards_of_entry, message):
    entry = f'{{ sample = "A1", {cards_of_entry}, task = "type" }}'
    protocol = one_phase(entry, top=f"{TOP}\n{top}")
    assert re.search(message, next(cards.obstacles(protocol, made_up_labels(protocol))))


@pytest.mark.parametrize(
    ("top", "more", "needed"),
    [
        ("", "observe = true", {"observe"}),
        ("", "deadline = 2", {"hurry", "late", "absent"}),
        ("", 'task = "type"', {"type", "typed"}),
        ("", 'then = { right = "punishment" }', {"lost", "some_feedback"}),
        ("tokens.coin = 1", 'then = { right = ["coin", "reward"] }', {"tokens"}),
        ('cards.Hund.says = "Hund"', "repeat = 1", {"sound", "replay", "listen", "no_sound"}),
        ('cards.Hund.text = "ein Hund"', "repeat = 1", set()),
    ],
)
def test_a_translation_needs_only_the_words_that_people_will_meet(one_phase, top, more, needed):
    usual = set(still_english(one_phase(f"{{ {DOG} }}")))
    protocol = one_phase(f"{{ {DOG}, {more} }}", top=f"{TOP}\n{top}")
    words = set(still_english(protocol.without_pretraining()))
    assert words - usual == {f"words.{name}" for name in needed}
    assert not usual & {f"words.{name}" for name in needed}

"""The parts of a method section in real Chromium: by mouse, by touch and by key."""

import time
import wave
from contextlib import contextmanager

import pytest
from visiting import CHOICE, ENTER, FINISHED, GO_ON, reach, said

from scenarios import protocols
from scenarios.session.procedure import Procedure

pytestmark = pytest.mark.slow

TOP = """
format = 1
stand_in = { speech = "print", typing = "choice", effort_ms = 100 }
page = { feedback_ms = 0, pause_ms = 0, step_ms = 10 }
"""
EVERY_PART = """
classes = 8
tokens = { coin = 2 }
sets.D = ["D1", "D2", "D3", "D4"]
cards.dog.sound = "dog.wav"
cards.coin.sound = "dog.wav"
cards.D.text = [
    "fear and threat learning",
    "forming new episodic memories",
    "Donaudampfschifffahrtsgesellschaftskapitän",
    "monitoring conflict between competing responses, and signalling the need for more control",
]

[[phase]]
name = "teach"
kind = "train"
blocks = 1
trials = [
    { sample = "dog", correct = "Hund", foils = "Katze", observe = true, delay = 1 },
    { sample = "Hund", correct = "dog", foils = "coin", then = { right = "coin" } },
    { sample = "hippocampus", correct = "D2", foils = ["D1", "D3", "D4"], observe = true },
    { cue = "X", correct = ["A1", "A2", "A3", "A4", "A5"], task = "order" },
]

[[phase]]
name = "sort"
kind = "test"
trials = [{ relation = "A-B", task = "sort" }]
"""
# Whatever is clipped, out of view, or too small to read.
FAULTS = """[...document.querySelectorAll('.card:not(.away), .question, button')].filter(e => {
    const box = e.getBoundingClientRect(), inside = b => b.left >= box.left && b.right <= box.right
        && b.top >= box.top && b.bottom <= box.bottom;
    const lines = [...e.querySelectorAll('.face span')];
    return box.left < 0 || box.right > innerWidth || box.top < 0 || box.bottom > innerHeight
        || lines.some(l => !inside(l.getBoundingClientRect()) || l.scrollWidth > l.clientWidth
            || parseFloat(getComputedStyle(l).fontSize) < 14);
}).map(e => e.outerHTML)"""
# Headless Chromium has no voice. This one notes what it is asked to say.
VOICES = """
window.spoken = [];
window.SpeechSynthesisUtterance = class { constructor(text) { this.text = text; } };
speechSynthesis.getVoices = () => %s;
speechSynthesis.speak = (u) => { if (u.text) spoken.push([u.text, u.voice.name]); u.onend?.(); };
"""
REMOTE = '{ name: "remote", lang: "en-US", localService: false }'
LOCAL = '{ name: "local", lang: "en-GB", localService: true }'
SPOKEN = '{ sample = "S", correct = "Hund", foils = "Katze" }'


@pytest.fixture
def written(tmp_path):
    """A protocol's file from its text, or from the entries of its one phase."""
    with wave.open(str(tmp_path / "dog.wav"), "wb") as recording:
        recording.setparams((1, 1, 8000, 0, "NONE", ""))
        recording.writeframes(bytes(range(100, 156)) * 20)

    def write(text, *entries, lines=""):
        phase = f'[[phase]]\nname = "p"\nkind = "train"\nblocks = 1\nshuffle = false\n{lines}\n'
        trials = f"{phase}trials = [{', '.join(entries)}]" if entries else ""
        (tmp_path / "study.toml").write_text(f"{TOP}{text}\n{trials}", encoding="utf-8")
        return tmp_path / "study.toml"

    return write


@contextmanager
def running_first(browser, script):
    added = browser.devtools("Page.addScriptToEvaluateOnNewDocument", source=script)
    try:
        yield
    finally:
        browser.devtools("Page.removeScriptToEvaluateOnNewDocument", **added)


def use(browser, selector, means):
    browser.find(selector)
    if means == "key":
        (key,) = browser.each(selector, "e.ariaKeyShortcuts")
        return browser.press(key.lower() if key else ENTER)
    if means == "mouse":
        return browser.click(selector)
    (box,) = browser.each(selector, "e.getBoundingClientRect()")
    point = {"x": box["x"] + box["width"] / 2, "y": box["y"] + box["height"] / 2}
    browser.devtools("Input.dispatchTouchEvent", type="touchStart", touchPoints=[point])
    browser.devtools("Input.dispatchTouchEvent", type="touchEnd", touchPoints=[])
    return None


@pytest.mark.parametrize(
    ("means", "size"), [("touch", (360, 640)), ("mouse", (740, 340)), ("key", (1280, 720))]
)
def test_every_part_is_in_view_and_can_be_answered(browser, serve, written, means, size):
    path = written(EVERY_PART)
    server, procedure = serve(path), Procedure(protocols.load(path).without_pretraining(), 1)
    browser.open(server.link, *size)
    browser.click(GO_ON)
    while turn := procedure.turn:
        trial = turn.trial
        reach(browser, ".table:not(.answered)", by_key=means == "key")
        if trial.observe:
            assert browser.each("button.card", "e.dataset.place") == ["sample"]
            use(browser, "[data-place=sample]", means)
        browser.find(CHOICE)
        assert browser.value(FAULTS) == []
        assert browser.each("button.card", "e.dataset.place") == [c.place for c in trial.row]
        keys = browser.each("button.card", "e.ariaKeyShortcuts")
        assert keys == sorted(set(keys))
        assert not any(browser.each(".sound", "/dog|coin/.test(e.outerHTML)"))
        browser.each(".table", "e.classList.add('answered')")
        place = trial.answer and trial.answer.arguments[-1]
        use(browser, f"[data-place={place}]" if place else "[data-response=none]", means)
        procedure.score(trial.answer)
    browser.find(FINISHED)
    assert browser.each("#tokens", "e.textContent") == ["Points: 4"]
    fetched = browser.value("performance.getEntriesByType('resource').map(e => e.name)")
    assert {url[-2:] for url in fetched if "/sound/" in url} == {"/0", "/1"}
    assert [entry for entry in browser.console() if entry["source"] != "network"] == []
    server.stop()
    assert {row["correct"] for row in server.table()} == {"1"}


def test_the_deadline_runs_from_the_comparisons_and_the_page_ends_the_trial(
    browser, serve, written
):
    pair = 'sample = "Hund", correct = "dog", foils = "cat", observe = true'
    server = serve(written("", f"{{ {pair}, deadline = 0.2 }}", f"{{ {pair}, deadline = 600 }}"))
    browser.open(server.link, 360)
    for _ in range(2):
        reach(browser, "[data-place=sample]")
        time.sleep(0.4)
        browser.click("[data-place=sample]")
    browser.find("[data-place=sample]")
    browser.call("/refresh")
    browser.find("[data-place=sample]")
    time.sleep(1)
    pressed = time.monotonic()
    browser.click("[data-place=sample]")
    browser.click(CHOICE)
    elapsed_ms = 1000 * (time.monotonic() - pressed)
    browser.find("[data-place=sample]")
    server.stop()
    first, second, third = server.table()
    assert [row["late"] for row in (first, second, third)] == ["1", "1", "0"]
    assert not first["latency_ms"] and int(third["latency_ms"]) <= elapsed_ms


def test_the_page_waits_for_someone_who_has_stopped_answering(browser, serve, written):
    entry = '{ sample = "go", response = "clap", deadline = 0.1 }'
    server = serve(written("", entry, lines="correction = true"))
    browser.open(server.link, 360)
    reach(browser, ".table")
    assert "still there" in said(browser)
    server.stop()
    assert [row["late"] for row in server.table()] == ["1"] * 20


def test_an_answer_is_typed_unaided_and_an_input_method_does_not_send_it(browser, serve, written):
    entry = '{ sample = "dog", correct = "犬 1", foils = "猫", task = "type" }'
    server = serve(written("", entry, lines="demonstrate = true\ncorrection = true"))
    browser.open(server.link, 360)
    reach(browser, ".shown")
    assert browser.each(".card", "e.ariaLabel") == ["dog", "犬 1"]
    browser.click(".shown")
    browser.find("input:focus")
    assert browser.each(".card", "e.ariaLabel") == ["dog"]
    aids = "[e.autocomplete, e.getAttribute('autocorrect'), e.spellcheck]"
    assert browser.each("input", aids) == [["off", "off", False]]
    browser.press(ENTER)  # on an empty field
    browser.type("input", f"=<b>1{ENTER}")
    browser.find(".row + .row")  # the correction shows the answer
    browser.devtools("Input.imeSetComposition", text="いぬ", selectionStart=2, selectionEnd=2)
    browser.devtools("Input.dispatchKeyEvent", type="rawKeyDown", key="Enter")
    browser.devtools("Input.insertText", text="犬")
    browser.type("input", "\uff11")
    browser.click(GO_ON)
    browser.find(FINISHED)
    server.stop()
    given = [(row["typed"].lstrip("'"), row["correct"]) for row in server.table()[1:]]
    assert given == [("=<b>1", "0"), ("犬\uff11", "1")]


def test_without_a_local_voice_nobody_is_asked_to_agree(browser, serve, written):
    server = serve(written('cards.S.says = "dog"', SPOKEN))
    with running_first(browser, VOICES % f"[{REMOTE}]"):
        browser.open(server.link, 360)
        assert "cannot play" in said(browser) and not browser.each("button", "1")


def test_a_word_is_spoken_by_a_local_voice_after_a_click_and_again_when_asked(
    browser, serve, written
):
    server = serve(written('cards.S.says = "dog"', SPOKEN))
    with running_first(browser, VOICES % f"[{REMOTE}, {LOCAL}]"):
        browser.open(server.link, 360)
        reach(browser, CHOICE)
        browser.call("/refresh")
        assert "has sounds" in said(browser) and browser.value("spoken") == []
        reach(browser, CHOICE)
        browser.click(".sound")
        browser.click("[data-action=replay]")
        browser.press("0")
        assert browser.value("spoken") == [["dog", "local"]] * 4
        assert "dog" not in browser.value("document.body.innerHTML")


@pytest.mark.parametrize(
    "fault",
    [
        "AudioContext.prototype.decodeAudioData = () => Promise.reject()",
        "Object.defineProperty(AudioContext.prototype, 'state', { value: 'suspended' })",
    ],
)
def test_a_recording_that_cannot_be_played_gives_no_silent_trial(browser, serve, written, fault):
    server = serve(written('cards.S.sound = "dog.wav"', SPOKEN))
    with running_first(browser, fault):
        browser.open(server.link, 360)
        reach(browser, f"{CHOICE}, .screen a")
        assert "cannot play" in said(browser)

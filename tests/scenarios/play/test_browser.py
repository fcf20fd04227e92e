"""The page of `aarr play`, in a real browser."""

import sys
from pathlib import Path

import chromium
import pytest
from playing import playing, settled, teach_the_story, text, wait

pytestmark = pytest.mark.slow

ENTER = "\ue007"
GRAPH = "document.querySelector('#graph')._cyreg.cy"  # where Cytoscape.js keeps itself


@pytest.fixture(scope="module")
def plain_browser():
    """Without WebGL, which in software costs more than all else."""
    with chromium.opened("--disable-3d-apis") as opened:
        yield opened


def lines(browser):
    """Each line that is drawn, with its style."""
    line = "[e.source().data('name'), e.target().data('name'), e.style('line-style')].join(' ')"
    return set(browser.value(f"{GRAPH}.edges().map(e => {line})"))


def point(browser, selector, across=0.5, down=0.5):
    [box] = browser.each(selector, "e.getBoundingClientRect()")
    return box["x"] + across * box["width"], box["y"] + down * box["height"]


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_taught_a_b_and_a_c_by_hand_it_picks_c_for_b_and_says_why(plain_browser, tmp_path, seed):
    browser = plain_browser
    with playing(tmp_path, "--seed", seed) as play:
        play.granted("speed", speed="inf")
        browser.open(play.link, 1366)
        assert teach_the_story(browser) <= 9
        assert text(browser, "#answer").startswith("Match B1 with C1 derived")
        assert browser.each("#why li", "e.firstChild.textContent")[:4] == [
            "It learned from its trials that A1 goes with B1.",
            "So B1 goes with A1.",
            "It learned from its trials that A1 goes with C1.",
            "So B1 goes with C1.",
        ]
        assert "If x goes with y, then y goes with x." in text(browser, "#laws")
        drawn = {"A1 B1 solid", "A1 C1 solid", "B1 A1 dashed", "C1 A1 dashed", "B1 C1 dashed"}
        assert lines(browser) == drawn

        middle = browser.value(
            f'{GRAPH}.edges(\'[source="card C1"][target="card A1"]\').renderedMidpoint()'
        )
        left, top = point(browser, "#graph", 0, 0)
        browser.drag((left + middle["x"], top + middle["y"]))
        assert text(browser, "#question") == "Why it believes that C1 goes with A1"
        browser.click("#choices li:nth-child(2) button")
        assert "it guessed" in text(browser, "#why")


def test_it_is_played_by_keys_without_webgl_and_a_label_stays_text(plain_browser, tmp_path):
    browser, label = plain_browser, "<b>cat</b>"
    with playing(tmp_path, "--no-pretraining") as play:
        play.granted("speed", speed="inf")
        browser.open(play.link, 1366)
        browser.find("#view p")
        assert "no WebGL" in text(browser, "#view")
        settled(browser, lambda: browser.type("#guessing", " "))
        for card in ("A1", "B1"):
            settled(browser, lambda card=card: browser.type(f"#deck [value={card}]", ENTER))
        browser.type("[name=right]", label + ENTER)
        wait(browser, "document.querySelector('#answer').textContent.startsWith('No response')")
        assert f"it read A1, B1, {label}" in text(browser, "#answer")
        settled(browser, lambda: browser.type("#shown [value=right]", ENTER))
        browser.open(play.link, 1366)  # a reload shows the table as it stands
        browser.find("#links button")
        assert browser.each("#cards input", "e.value") == ["", "A1", "B1", "", "", "", label]
        assert lines(browser) == {f"A1 {label} solid"}
        assert browser.each("b", "1") == []

        path = Path(sys.prefix, "node_modules/axe-core/axe.min.js")
        axe = chromium.needed(
            path.exists() and path.read_text("utf-8"), "axe-core, which .ci/run installs"
        )
        browser.call("/execute/sync", script=axe, args=[])
        faults = browser.value("axe.run().then(results => results.violations)")
        assert [(each["id"], each["nodes"][0]["html"]) for each in faults] == []


def test_cards_are_dragged_onto_the_table_in_3d_and_off_it(tmp_path):
    with (
        playing(tmp_path, "--no-pretraining") as play,
        chromium.opened(*chromium.SOFTWARE_WEBGL) as browser,
    ):
        browser.open(play.link, 1000, 660)
        browser.find('#view[data-arms="2"]')
        card, table = point(browser, "#deck [value=C2]"), point(browser, "#view", 0.42, 0.73)
        settled(browser, lambda: browser.drag(card, table))
        laid = play.granted("stop")["laid"]
        assert (laid["cards"], list(laid["at"])) == ({"sample": "C2"}, ["sample"])
        settled(browser, lambda: browser.drag(table, card))
        assert play.granted("stop")["laid"]["cards"] == {}
        assert [entry for entry in browser.console() if entry["level"] == "SEVERE"] == []

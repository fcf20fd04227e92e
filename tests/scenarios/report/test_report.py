import base64
import html
import json
import re
import shlex
import shutil
from dataclasses import replace
from itertools import islice
from statistics import fmean
from xml.etree import ElementTree

import cv2
import numpy as np
import pytest

from scenarios import protocols, runner
from scenarios.episode import Episode, Source
from scenarios.report import notebook, results
from scenarios.report.curriculum import Curriculum, Link
from scenarios.report.network import draw_network, network
from scenarios.report.page import command
from scenarios.support import names
from scenarios.support.errors import Cutoff, ScenarioError
from scenarios.worlds.symbolic import SymbolicWorld

PICTURE = np.full((480, 640, 3), (200, 90, 20), np.uint8)
NAMES = ["<script>", "=1+1", "$x^$", "猫&amp;"]
ODD = f"""
format = 1
title = "</title><script>alert(1)</script>"
[sets]
A = {json.dumps(NAMES[:2])}
B = {json.dumps(NAMES[2:])}
[[phase]]
name = "<b>$\\\\frac$ 猫"
kind = "train"
trials = [{{ relation = "A-B" }}]
[[phase]]
name = "test"
kind = "test"
trials = [{{ relation = ["A-B", "B-A"] }}]
"""


def pictured(record):
    return replace(record, view=replace(record.view, picture=PICTURE))


def write_report(folder, protocol, stop=None, error=None):
    episode = Episode(protocol, world="symbolic")
    with runner.start(episode) as records, results.Transcript(episode).writing(folder) as write:
        for record in islice(records, stop):
            write(pictured(record))
        if error:
            raise error
    return folder / "report.html"


def words(path):
    return " ".join(html.unescape(re.sub("<[^>]*>", " ", path.read_text("utf-8"))).split())


@pytest.fixture(scope="module")
def opposition(tmp_path_factory):
    return write_report(tmp_path_factory.mktemp("out"), protocols.load("opposition"))


@pytest.mark.slow
@pytest.mark.parametrize("width", [1200, 360])
def test_it_loads_clean_and_fits_the_screen(browser, opposition, width):
    browser.open(opposition, width)
    assert browser.value("performance.getEntriesByType('resource').length") == 0
    assert browser.each("img", "e.naturalWidth > 0") == [True] * (56 + 2)
    assert browser.each(".probe img", "e.checkVisibility()") == [False] * 56
    assert all(browser.each("details", "(e.open = true) && e.lastElementChild.checkVisibility()"))
    assert browser.value("document.documentElement.scrollWidth") <= width
    assert browser.console() == []


@pytest.mark.slow
def test_names_stay_text(browser, load_text, tmp_path):
    browser.open(write_report(tmp_path, load_text(ODD)), 360)
    assert browser.each("script, b", "e.tagName") == []
    assert browser.value("document.title") == "</title><script>alert(1)</script>"
    assert set(browser.each("#trials .card", "e.textContent")) == set(NAMES)
    assert browser.console() == []
    assert set(NAMES) <= set(ElementTree.parse(tmp_path / "network.svg").getroot().itertext())
    curve = ElementTree.parse(tmp_path / "learning-curve.svg").getroot()
    assert "<b>$\\frac$ 猫" in curve.itertext()


def test_it_gives_the_result_the_rules_and_the_grounds(opposition):
    text = words(opposition)
    assert "The robot passed every test. It got 56 of 56 test trials right." in text
    assert "had never taught, it got 40 of 40" in text
    assert "transformation 8 of 8 100% 25% passed" in text
    assert re.search(r"x goes with y under SAME, then y goes with x under SAME <.*? 1.00 0.", text)
    assert "By transformation of function" in text
    for name in names.FIGURES:
        assert ElementTree.parse(opposition.parent / name).getroot().tag.endswith("}svg")
    jpeg = base64.b64decode(re.search(r'image/jpeg;base64,([^"]+)', opposition.read_text())[1])
    shown = cv2.imdecode(np.frombuffer(jpeg, np.uint8), cv2.IMREAD_COLOR)
    assert np.allclose(shown, PICTURE[0, 0], atol=4)


def test_the_control_is_reported_as_failed(tmp_path):
    report = write_report(tmp_path, protocols.load("equivalence").without_pretraining())
    assert "did not pass" in words(report) and "never taught, it got 0 of 20" in words(report)
    drawing = (tmp_path / "network.svg").read_text()
    assert drawing.count('class="missed"') == 8 + 1  # and one in the key


@pytest.mark.parametrize(("stop", "error"), [(0, KeyboardInterrupt), (3, Cutoff)])
def test_a_stopped_run_has_a_report_and_no_stale_figure(opposition, tiny, tmp_path, stop, error):
    if stop:  # a run without a trial would leave earlier results as they are
        shutil.copytree(opposition.parent, tmp_path, dirs_exist_ok=True)
    with pytest.raises(error):
        write_report(tmp_path, protocols.load(tiny), stop, error("lost"))
    assert f"stopped early, after {stop} trials" in words(tmp_path / "report.html")
    assert not (tmp_path / "pretraining-network.svg").exists()


def test_save_may_not_replace_the_report(tmp_path):
    episode = Episode(protocols.load("identity"), save=tmp_path / "report.html")
    with (
        pytest.raises(ScenarioError, match="belongs to"),
        results.claiming(tmp_path, episode, False),
    ):
        pytest.fail("the run began")


def test_a_long_run_is_capped_and_keeps_a_late_error(one_phase, scripted, tmp_path):
    protocol = one_phase('{ relation = "A-B" }', "blocks = 300", kind="test")
    episode = Episode(protocol, world="symbolic", subject="scripted")
    notes = notebook.Notebook(episode)
    with results.Transcript(episode).writing(tmp_path) as write:
        for record in runner.run(protocol, SymbolicWorld(protocol), scripted(protocol), 1):
            if record.number == 1100:
                record = replace(record, outcome=replace(record.outcome, correct=False))
            write(record)
            notes.add(record)
    text, curve = words(tmp_path / "report.html"), notes.phases["p"].curve
    assert "120 of 1,200 probes" in text and "1,000 of 1,200 test trials" in text
    assert "Trial 1100:" in text and "gives no derivations" in text
    assert len(curve) <= notebook.MAX_POINTS
    assert sum(score.correct for score in curve.values()) == 1199


@pytest.mark.slow
def test_the_command_repeats_the_run(aarr, tmp_path):
    flags = "--phases", "train,baseline", "--no-pretraining", "--without", "abstraction"
    aarr("run", "equivalence", "--world=symbolic", "--seed=7", *flags, "--out=a")
    page = (tmp_path / "a/report.html").read_text("utf-8")
    _, *again = shlex.split(html.unescape(re.search('id="command">(.*?)<', page)[1]))
    aarr(*again, "--out=b")
    for name in ("trials.csv", "events.nal", "report.html"):
        assert (tmp_path / "a" / name).read_bytes() == (tmp_path / "b" / name).read_bytes()


def test_the_command_holds_no_password(tiny, tmp_path):
    source = Source("rtsp://me:hunter2@camera.invalid/video?token=hunter2", True, 90)
    episode = Episode(protocols.load(tiny), "camera", camera=source, load=tmp_path / "m.json")
    line = command(episode, tmp_path)
    assert "hunter2" not in line and "camera.invalid" in line
    assert line.endswith(f"--mirror --rotate 90 --load {tmp_path / 'start.json'}")


@pytest.mark.parametrize(
    ("entries", "classes", "chance"),
    [
        ('{ relation = "A-B" }', 3, 1 / 3),
        ('{ relation = "A-B", comparisons = 2 }', 4, 1 / 2),
        ('{ correct = "A1", foils = ["A2", "A3", "A4"] }', 2, 1 / 4),
        ('{ sample = "A1", response = "clap" }, { sample = "A2", response = "none" }', 2, 1 / 2),
    ],
)
def test_chance(one_phase, entries, classes, chance):
    protocol = one_phase(entries, kind="test", top=f"classes = {classes}")
    (phase,) = protocol.phases
    assert Curriculum(protocol).chance(phase.trials) == pytest.approx(chance)


@pytest.mark.slow
def test_on_a_phone_each_chart_is_whole_and_its_text_is_legible(browser, inline, tiny, tmp_path):
    assert inline("run", tiny, "--world=symbolic", "--out=run").returncode == 0
    study = "study", tiny, "--world=symbolic", "--subjects=2", "--jobs=1", "--compare=baselines"
    assert inline(*study, "--out=study").returncode == 0
    for folder in ("run", "study"):
        browser.open(tmp_path / folder / "report.html", 360)
        charts = browser.each(
            "picture img", "[e.getBoundingClientRect().right, e.width / e.naturalWidth]"
        )
        assert charts and all(right <= 360 and scale > 0.75 for right, scale in charts)


def test_the_network_tells_trained_from_derived():
    curriculum = Curriculum(protocols.load("opposition"))
    assert curriculum.taught(Link("OPPOSITE", "A1", "B2", False))
    assert not curriculum.taught(Link("OPPOSITE", "B2", "A1", False))
    same, _, opposite = network(curriculum, pretraining=False).panels
    assert sorted(arrow.kind for arrow in same.arrows) == ["derived"] * 4 + ["trained"] * 2
    functions = {node.name: node.functions for node in opposite.nodes}
    assert functions["B1"] == [("action clap", "trained")]
    assert functions["C1"] == [("action wave*", "derived")]


@pytest.mark.parametrize("name", protocols.builtin_names())
def test_every_protocol_is_drawn_without_running(name):
    drawing = ElementTree.fromstring(draw_network(protocols.load(name)))
    assert drawing.findall(".//{*}g/{*}title")


def test_a_huge_network_says_what_it_leaves_out(one_phase):
    protocol = one_phase('{ relation = "A-B", comparisons = 2 }', top="classes = 100")
    assert "76 more groups are not drawn" in draw_network(protocol)


@pytest.mark.parametrize("name", ["opposition", "yes-no", "hierarchy"])
def test_chance_is_what_a_random_subject_scores(name):
    protocol = protocols.select(protocols.load(name), ["test"])
    phase = replace(protocol.phases[-1], blocks=1000 // len(protocol.phases[-1].trials))
    protocol = replace(protocol, phases=(phase,))
    with runner.start(Episode(protocol, "symbolic", "random")) as records:
        score = fmean(record.outcome.correct for record in records)
    assert Curriculum(protocol).chance(phase.trials) == pytest.approx(score, abs=0.04)

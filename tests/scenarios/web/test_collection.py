"""Who came, by which link, what they were shown, and who left."""

import asyncio
import csv
import json
import re
import shutil
import tomllib
from contextlib import closing
from datetime import datetime
from pathlib import Path
from urllib.parse import urlencode, urlsplit

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from scenarios import population
from scenarios.protocols import loading
from scenarios.support.signatures import looks_ours
from scenarios.web import dashboard, journal
from scenarios.web.background import Background
from scenarios.web.collection import Collection
from scenarios.web.reception import Answer, Reception
from scenarios.web.recruiting import Link, Recruiting, unfilled, way_back

SAMPLES = Path(__file__).parents[1] / "samples"


@pytest.mark.parametrize(
    ("query", "code", "left_unfilled"),
    [
        ("sona_id=123", "123", []),
        ("PROLIFIC_PID=5f&STUDY_ID=6a&SESSION_ID=7b", "5f", []),
        ("lab=2?PROLIFIC_PID=5f&amp;STUDY_ID=6a", "5f", []),
        ("PROLIFIC_PID={{%PROLIFIC_PID%}}&STUDY_ID=6a", "", ["PROLIFIC_PID"]),
        ("PROLIFIC_PID=%7B%7B%25PROLIFIC_PID%25%7D%7D&id=4", "4", ["PROLIFIC_PID"]),
        ("id=%SURVEY_CODE%", "", ["id"]),
        ("code=${e://Field/ResponseID}", "", ["code"]),
        ("assignmentId=ASSIGNMENT_ID_NOT_AVAILABLE", "", ["assignmentId"]),
        ("Code=+P%2017+", "P 17", []),
    ],
)
def test_a_link_is_read_as_sites_make_it(query, code, left_unfilled):
    link = Recruiting().read(query)
    assert (link.code, unfilled(link.parameters)) == (code, left_unfilled)


@settings(derandomize=True, max_examples=50, deadline=None)
@given(st.text(st.characters(categories=["L", "N", "P", "S"]), min_size=1, max_size=20))
def test_any_code_goes_back_as_it_came(text):
    code = f"x{text}x"
    link = Recruiting(code_parameter="Who").read(urlencode({"id": "no", "who": code}))
    address = urlsplit(way_back("https://lab.invalid/?id={code}", link))
    assert Recruiting().read(address.query).code == code


def test_links_are_kept_and_an_unfilled_one_is_no_code(serve, tiny):
    server = serve(tiny)
    for query in ("?PROLIFIC_PID={{%PROLIFIC_PID%}}",) * 2 + ("?sona_id=007&arm==1",):
        server.person(query)
    assert "placeholder unfilled in 2 of the links" in server.dashboard()
    server.person("?matrikel=9")
    assert "If it is in matrikel, name that with --code-parameter" in server.dashboard()
    server.stop()
    rows = server.table("subjects")
    assert [row["code"] for row in rows] == ["", "", "007", ""]
    assert (rows[2]["link_arm"], rows[3]["link_matrikel"]) == ("'=1", "9")
    assert all(looks_ours(server.out / f"{name}.csv") for name in ("subjects", "groups"))


@pytest.mark.slow
def test_the_way_back_outlasts_a_restart_until_it_is_given_anew(serve, tiny):
    server = serve(tiny)
    server.stop()
    server.start("--finish-url", "https://lab.invalid/?cc=X&p={code}", "--code-parameter", "who")
    session = server.person("?who=7")
    server.take(session)
    server.stop()
    server.start()
    assert server.request(session)[1]["end"]["address"] == "https://lab.invalid/?cc=X&p=7"
    assert "has kept its finish_url" in server.stop()
    server.start("--finish-url", "")
    assert "address" not in server.request(session)[1]["end"]


@pytest.mark.slow
def test_an_abandoned_place_is_given_again_and_its_owner_may_still_go_on(serve, tiny):
    server = serve(tiny, "conditional", "--max-participants", 2)
    server.take(server.person())
    silent = server.person()
    assert server.join()[0] == 403
    server.stop()
    server.start("--abandon-after", "0.0001")
    server.take(server.person())
    assert server.join()[0] == 403 and server.request(silent)[1]["turn"] == 1
    server.stop()
    counts = [(r["began"], r["finished"], r["left"], r["lost"]) for r in server.table("groups")]
    assert counts == [("1", "1", "0", "0"), ("2", "1", "1", "1")]


@pytest.mark.slow
def test_every_group_is_reported_and_a_script_is_in_no_yield(serve, tiny):
    server = serve(tiny, "conditional", "reversal")
    server.take(server.person(), turns=2)
    server.stop()
    report = (server.out / "report.html").read_text("utf-8")
    assert "1 began, 0 finished, and 1 left" in report and "reversal" in report
    server.start()
    server.take(server.session())
    assert "script: finished" in server.dashboard()
    server.stop()
    assert [
        (r["group"], r["subjects"], r["share"], r["scripts"]) for r in server.table("groups")
    ] == [*(("tiny", "0", "", "0"), ("conditional", "0", "", "1"), ("reversal", "0", "", "0"))]


def test_the_curve_counts_whole_blocks_only(tmp_path):
    phase = 'name = "p"\nkind = "train"\ntrials = [{ relation = ["A-B", "A-C"] }]'
    (tmp_path / "p.toml").write_text(f"format = 1\nclasses = 3\n[[phase]]\n{phase}")
    draft = loading.read(tmp_path / "p.toml")
    (out := tmp_path / "out").mkdir()
    collection = Collection.begin(out, [loading.build(draft)], with_pretraining=False, seed=1)
    collection.save([draft])

    async def take(reception):
        for key, rights in {"one": [0] * 3 + [1] * 15, "other": [0]}.items():
            sitting = await reception.join(key, Link("", {}), "person", None)
            for turn, is_right in enumerate(rights, 1):
                place = sitting.procedure.turn.trial.answer.arguments[1]
                right = ("left", "middle", "right").index(place)
                choice = right if is_right else (right + 1) % 3
                await reception.answer(sitting, Answer(turn=turn, choice=choice))

    with closing(journal.Journal(out)) as book:
        reception = Reception(collection, book, most=2, on_change=lambda: None)
        asyncio.run(take(reception))
    page = dashboard.page(reception, Background(collection, population.load("people"), 0))
    assert re.findall(r"<title>(\d+%, n = \d+)", page) == ["83%, n = 1"]


@pytest.mark.slow
def test_every_version_of_the_page_is_kept_with_who_got_it(serve, tiny):
    text = tiny.read_text()
    tiny.write_text(f'{text}\n[page]\nconsent = "First."')
    server = serve(tiny)
    early = server.person()
    server.take(early, turns=1)
    server.stop()
    tiny.write_text(f'{text}\n[page]\nconsent = "Second."\nfeedback_ms = 5\nmade_up = false')
    server.start()
    still_open = server.request(early, {"turn": 2, "choice": 0, "page_version": 1})[1]
    assert (still_open["page"]["version"], still_open["page"]["feedback_ms"]) == (2, 5)
    server.take(early, turns=3)
    server.take(server.person(), turns=1)
    assert "the labels stay as they saw them" in server.stop()

    stored = sorted((server.out / "protocols/pages").iterdir())
    pages = [tomllib.loads(path.read_text("utf-8"))["page"] for path in stored]
    assert [(page["consent"], page["feedback_ms"]) for page in pages] == [
        *(("First.", 800), ("Second.", 5))
    ]
    trials, subjects = server.table(), server.table("subjects")
    assert [row["page_version"] for row in trials] == ["1", "1", "2", "2"]
    assert [(row["consent_version"], row["page_versions"]) for row in subjects] == [
        *(("1", "1 2"), ("2", "2"))
    ]
    times = [datetime.fromisoformat(row["time"]) for row in trials]
    assert datetime.fromisoformat(subjects[0]["began"]) <= times[0] and times == sorted(times)
    assert looks_ours(server.out / "trials.csv")


def test_the_tables_keep_the_protocols_names_beside_what_was_shown(serve):
    server = serve("functional-equivalence")
    session = server.person()
    trial = server.request(session)[1]["trial"]
    server.take(session, turns=1)
    server.stop()
    (row,) = server.table()
    assert re.fullmatch(r"s1: [AB][12]", row["cards"]) and row["response"] == "press R1"
    assert row["shown"] == f"s1: {trial['cards'][0]['label']}" != row["cards"]
    assert row["button"] == trial["options"][0]["label"] != "R1"


@pytest.mark.slow
def test_a_table_that_another_program_has_locked_loses_nothing(serve, tiny):
    fcntl = pytest.importorskip("fcntl")
    server = serve(tiny)
    session = server.person()
    server.take(session, turns=1)
    server.stop()
    with (server.out / "trials.csv").open("r+") as held:
        fcntl.lockf(held, fcntl.LOCK_EX)
        server.start()
        server.take(session, turns=3)
        server.stop()
        assert len(list(csv.DictReader(held))) == 1 and len(server.table()) == 3


@pytest.mark.slow
def test_a_collection_begun_with_fixed_foils_and_codes_goes_on_with_them(serve, tmp_path):
    sample = SAMPLES / "release-0.2.0"
    shutil.copytree(sample / "collection", tmp_path / "out")
    joined, *_ = journal.read(tmp_path / "out")
    with (sample / "collection/trials.csv").open(newline="") as table:
        stored = list(csv.DictReader(table))
    for _ in range(2):  # in format 1, and once it is in format 2
        server = serve(sample / "ring.toml")
        server.take(f"/turn/{joined.token}")
        assert "keeps its own trials" in server.stop()
    rows = server.table()
    assert [{column: row[column] for column in stored[0]} for row in rows[:7]] == stored
    assert {row["shown"] for row in rows} == {row["cards"] for row in stored}
    assert [bool(row["time"]) for row in rows] == [False] * 7 + [True] * 5
    assert json.loads((server.out / "collection.json").read_text())["format"] == 2


def test_a_collection_of_format_2_goes_on(serve, tmp_path):
    shutil.copytree(SAMPLES / "collection-2", tmp_path / "out")
    joined, *_ = journal.read(tmp_path / "out")
    server = serve("out/protocols/ring.toml")
    assert server.take(f"/turn/{joined.token}")["end"]["address"] == "https://lab.invalid/?id=123"
    server.stop()
    first = server.table()[0]
    assert (first["hidden"], first["page_version"], first["time"][:4]) == ("1", "1", "2026")
    assert first["shown"].startswith("sample: FAMAM")

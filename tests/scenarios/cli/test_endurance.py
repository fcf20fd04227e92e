"""Kills, full disks and damaged input, as the `aarr` command meets them."""

import csv
import json
import os
import resource
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path
from random import Random

import pytest
from PIL import Image
from shared_sensors import shared_sensors  # noqa: F401

from agent import Reasoner
from agent.storage import files
from agent.wiring import LONGEST_LINE
from perception.sources.frames import MAX_PIXELS
from scenarios.report.trials import COLUMNS
from scenarios.support import text

AARR = [sys.executable, "-m", "scenarios"]
SYMBOLIC = ["--world", "symbolic"]
FILM = ["run", "discrimination", "--overwrite", "--video"]
ENDLESS = """
format = 1
classes = 2
phase = [{ name = "train", kind = "train", blocks = 10000, trials = [{ relation = "A-B" }] }]
"""
SAVER = """
from pathlib import Path
from agent import Reasoner
reasoner = Reasoner.load(Path("memory.json"))
Path("begun").write_text("yes")
while True:
    reasoner.save(Path("memory.json"))
"""
MEMORY = Path(__file__).parents[2] / "agent" / "samples" / "memory-1.json"
RELEASE = Path(__file__).parents[1] / "samples" / "release-0.1.0"


@pytest.fixture(autouse=True)
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("endless.toml").write_text(ENDLESS)


def kill(command, once, seed):
    """SIGKILL at a random moment after the file `once` has something in it."""
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        try:
            while process.poll() is None and not (once.exists() and once.stat().st_size):
                time.sleep(0.005)
            time.sleep(Random(seed).uniform(0.02, 0.2))
        finally:
            process.kill()
    assert process.returncode == -signal.SIGKILL


def whole_trials(folder):
    """How many trials the results hold, each of which must be complete in both files."""
    table, events = ((folder / name).read_text() for name in ("trials.csv", "events.nal"))
    header, *rows = csv.reader(table.splitlines())
    assert tuple(header) == COLUMNS and table.endswith("\n")
    assert [(len(row), int(row[4])) for row in rows] == [
        (len(COLUMNS), number + 1) for number in range(len(rows))
    ]
    trials = events.split("// trial ")[1:]
    assert all(trial.endswith("\n100\n") for trial in trials)
    assert len(trials) - len(rows) in (0, 1)
    return len(rows)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(3))
def test_a_killed_run_leaves_whole_trials_and_the_old_memory(seed):
    shutil.copy(MEMORY, "memory.json")
    command = [*AARR, "run", "endless.toml", *SYMBOLIC, "--out", "out", "--save", "memory.json"]
    kill(command, Path("out/trials.csv"), seed)
    whole_trials(Path("out"))
    assert Path("memory.json").read_bytes() == MEMORY.read_bytes()


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(3))
def test_a_killed_save_leaves_a_whole_memory(seed):
    Reasoner.load(MEMORY).save(Path("memory.json"))
    before = Path("memory.json").read_bytes()
    kill([sys.executable, "-c", SAVER], Path("begun"), seed)
    assert Path("memory.json").read_bytes() == before


def on_small_disk(kilobytes, *arguments):
    """Run `aarr` with so little room in the folder `disk`, and see that it names the cause."""
    mount = ["unshare", "--map-root-user", "--mount", "sh", "-ec"]
    tmpfs = f"mount -t tmpfs -o size={kilobytes}k tmpfs disk"
    Path("disk").mkdir(exist_ok=True)
    if shutil.which("unshare") and not subprocess.run([*mount, tmpfs]).returncode:
        # The mount ends with its process, so its files are copied out.
        script = f'cp -R disk old; {tmpfs}; cp -R old/. disk; trap "cp -R disk new" EXIT; "$@"'
        command = [*mount, script, "sh", *AARR, *arguments]
        done, cause = subprocess.run(command, capture_output=True, text=True), "No space left"
        shutil.rmtree("disk")
        Path("new").rename("disk")
    else:
        done, cause = capped(resource.RLIMIT_FSIZE, kilobytes * 1024, *arguments), "too large"
    assert done.returncode in (1, 2) and "Traceback" not in done.stderr
    assert cause in done.stderr and "disk/" in done.stderr


def capped(limit, size, *arguments):
    def cap():
        resource.setrlimit(limit, (size, size))
        resource.setrlimit(resource.RLIMIT_CPU, (10, 10))

    threads = {"OPENBLAS_NUM_THREADS": "1"}  # each would claim a buffer
    return subprocess.run(
        [*AARR, *arguments],
        capture_output=True,
        text=True,
        preexec_fn=cap,
        env=os.environ | threads,
    )


@pytest.mark.slow
def test_a_full_disk_keeps_the_trials_so_far_and_no_half_report():
    on_small_disk(16, "run", "endless.toml", *SYMBOLIC, "--out", "disk")
    assert whole_trials(Path("disk")) > 5
    for path in Path("disk").iterdir():
        if path.name not in ("trials.csv", "events.nal"):
            assert path.read_text().rstrip().endswith(("</svg>", "</html>", "}"))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "arguments"),
    [
        ("memory.json", ["run", "equivalence", *SYMBOLIC, "--save"]),
        ("cards.pdf", ["print", "discrimination", "--overwrite", "--out"]),
        ("run.gif", FILM),
        ("run.mp4", FILM),
    ],
)
def test_a_full_disk_leaves_the_old_file(name, arguments):
    old = Path("disk", name)
    old.parent.mkdir()
    if old.suffix == ".pdf":
        subprocess.run([*AARR, *arguments, old], check=True)
    else:
        shutil.copy(MEMORY if old.suffix == ".json" else RELEASE / f"film{old.suffix}", old)
    before = old.read_bytes()
    on_small_disk(len(before) // 1024 + 5, *arguments, str(old))
    assert list(old.parent.iterdir()) == [old]
    assert old.read_bytes() == before


CONFIG, BLOCK = "pymts/configData.json", "pymts/config/train.csv"
TEXTS = {  # each with the command that reads it
    "endless.toml": (ENDLESS, "check endless.toml"),
    "table.csv": (
        (Path(__file__).parents[1] / "samples" / "table-1.csv").read_text("utf-8-sig"),
        "check table.csv",
    ),
    CONFIG: (json.dumps({"blocks": ["train"], "criteria": [2], "repetitions": [1]}), "check pymts"),
    BLOCK: (
        "sample;sample_sound;comp;correct_comp;img_right;img_wrong;sound_right;sound_wrong\n"
        "A1.png;n;B1.png:B2.png;B1.png;yes.png;no.png;n;n\n"
        "A2.png;n;B1.png:B2.png;B2.png;yes.png;no.png;n;n\n",
        "check pymts",
    ),
    "memory.json": (MEMORY.read_text("utf-8"), "shell script.nal --load memory.json"),
    "script.nal": ("<a --> b>.\n<b --> c>.\n<a --> c>?\n", "shell script.nal"),
}


@pytest.fixture
def inputs():
    Path(BLOCK).parent.mkdir(parents=True)
    for name, (content, _) in TEXTS.items():
        Path(name).write_text(content, encoding="utf-8")


@pytest.mark.parametrize("name", TEXTS)
def test_another_encoding_gives_the_same_result(inputs, inline, name):
    content, command = TEXTS[name]
    clean = inline(*command.split())
    assert clean.returncode == 0 and clean.stdout
    for encoding in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32"):
        Path(name).write_text(content, encoding=encoding, newline="\r\n")
        done = inline(*command.split())
        refused = encoding == "utf-32" and done.returncode == 2
        assert vars(done) == vars(clean) or refused, encoding


@pytest.mark.parametrize("name", TEXTS)
def test_a_text_cut_short_is_read_or_refused_by_name(inputs, inline, name):
    content, command = TEXTS[name]
    refusals = 0
    for data in (content.encode(), content.encode("utf-16")):
        for size in (0, *Random(1).sample(range(len(data)), 12)):
            Path(name).write_bytes(data[:size])
            done = inline(*command.split())
            status, complaint = done.returncode, done.stderr
            assert status == 0 or (status == 2 and Path(name).parts[0] in complaint), size
            assert size or status == 2 or name == "script.nal"  # an empty script is a script
            if status == 2:
                refusals += 1
    assert refusals > 10


@pytest.mark.parametrize("name", ["cards.png", "cards.jpg"])
@pytest.mark.parametrize("share", [0, 0.01, 0.5])
def test_a_picture_cut_short_is_refused(inline, name, share):
    Image.effect_noise((64, 48), 50).save(name)
    os.truncate(name, int(share * Path(name).stat().st_size))
    done = inline("read", name)
    assert done.returncode == 2 and name in done.stderr


@pytest.mark.slow
@pytest.mark.parametrize("name", [*TEXTS, "cards.pgm"])
def test_ten_times_the_limit_is_refused_under_a_cap_on_memory_and_time(inputs, name):
    command = TEXTS[name][1] if name in TEXTS else f"read {name}"
    if name == "script.nal":
        Path(name).write_text(f"<{'a' * 10 * LONGEST_LINE} --> b>.\n")
    elif name == "cards.pgm":
        Path(name).write_text(f"P5 32000 {10 * MAX_PIXELS // 32000} 255\n")
        os.truncate(name, 10 * MAX_PIXELS + 100)
    else:  # a sparse file takes no room
        os.truncate(name, 10 * (files.MOST_BYTES if name == "memory.json" else text.MAX_BYTES))
    done = capped(resource.RLIMIT_DATA, 500_000_000, *command.split())
    assert done.returncode == 2 and "Traceback" not in done.stderr
    assert any(word in done.stderr for word in ("limit", "long", "pixels")), done.stderr

"""No command replaces a file that is the user's, whatever the flags."""

import json
import os
import shutil
from contextlib import chdir
from pathlib import Path

import openpyxl
import pytest
from click.testing import CliRunner

from agent import Reasoner
from scenarios import protocols, runner
from scenarios.cli import aarr as command
from scenarios.episode import Episode
from scenarios.report import results
from scenarios.support import folders, names, ownership
from scenarios.support.errors import ScenarioError
from scenarios.support.signatures import looks_ours

SAMPLES = Path(__file__).parents[1] / "samples"
RELEASE = SAMPLES / "release-0.1.0"
RUN = "run pairs.toml --world symbolic --overwrite --out"
STUDY = "study pairs.toml --world symbolic --subjects 2 --jobs 1 --out"


@pytest.fixture(autouse=True)
def here(tmp_path, monkeypatch):
    """What the first release wrote, as if just now."""
    shutil.copytree(RELEASE, tmp_path, dirs_exist_ok=True, copy_function=shutil.copyfile)
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="module")
def renewed_once(tmp_path_factory):
    folder = tmp_path_factory.mktemp("renewed")
    shutil.copytree(RELEASE, folder, dirs_exist_ok=True, copy_function=shutil.copyfile)
    with chdir(folder):
        succeeds(f"{RUN} run")
        succeeds(f"{STUDY} study")
    return folder


@pytest.fixture
def renewed(renewed_once, tmp_path):
    """The run and the study, after this release has replaced their results."""
    shutil.copytree(renewed_once, tmp_path, dirs_exist_ok=True)


def contents(folder="."):
    return {path: path.read_bytes() for path in Path(folder).rglob("*") if path.is_file()}


def succeeds(line):
    assert CliRunner().invoke(command, line.split(), catch_exceptions=False).exit_code == 0


def is_refused(line, complaint):
    before = contents()
    with pytest.raises(ScenarioError, match=complaint):
        succeeds(line)
    assert contents() == before


def edit(path, old, new):
    data = Path(path).read_bytes()
    assert old in data
    Path(path).write_bytes(data.replace(old, new))


def test_a_protocol_named_like_the_results_stays():
    shutil.copy(SAMPLES / "table-1.csv", "trials.csv")
    is_refused("run trials.csv --world symbolic --out . --overwrite", "is read by this command")


@pytest.mark.parametrize("name", [*names.RESULTS, names.START, ownership.LEDGER])
def test_a_foreign_file_with_the_name_of_a_result_stays(name):
    Reasoner().save("memory.json")
    Path(name).write_text("mine")
    is_refused(f"{RUN} . --load memory.json", name)


@pytest.mark.parametrize("line", [f"{RUN} run", f"{STUDY} study"])
def test_our_results_are_replaced_again_and_again(renewed, line):
    first = contents()
    succeeds(line)
    assert contents() == first
    # After a kill the ledger does not list them, and only their signatures are left.
    results = [path for path in Path(line.split()[-1]).glob("[!.]*.*") if path.suffix != ".json"]
    assert len(results) >= 5 and all(map(looks_ours, results))


@pytest.mark.parametrize("line", [f"{RUN} run", f"{STUDY} study"])
def test_one_changed_cell_makes_a_table_the_users(renewed, line):
    edit(f"{line.split()[-1]}/trials.csv", b"symbolic", b"symbolik")
    is_refused(line, "trials.csv is not as aarr wrote it")


@pytest.mark.parametrize("listed", [True, False])
def test_a_workbook_that_was_saved_again_is_the_users(renewed, listed):
    openpyxl.load_workbook("run/trials.xlsx").save("run/trials.xlsx")
    if not listed:
        Path("run", ownership.LEDGER).unlink()
    is_refused(f"{RUN} run", "trials.xlsx is not as aarr wrote it")


@pytest.mark.parametrize(
    "change",
    [
        lambda text: text.replace("\n", ",checked\n"),
        lambda text: text.replace("\n", "\r\n"),
        lambda text: text + "my remark\n",
        lambda text: "".join(text.splitlines(keepends=True)[:-2]),
    ],
    ids=["a column", "saved by Excel", "a remark", "fewer rows"],
)
def test_an_edited_table_of_the_first_release_is_the_users(change):
    table = Path("run/trials.csv")
    table.write_bytes(change(table.read_text()).encode())
    is_refused(f"{RUN} run", "is yours")


def test_a_table_of_the_first_release_that_is_younger_than_its_report_is_the_users():
    os.utime("study/subjects.csv", (0, Path("study/report.html").stat().st_mtime + 600))
    is_refused(f"{STUDY} study", "subjects.csv is not as aarr wrote it")


def test_a_ledger_of_format_1_is_read():
    shutil.copy(SAMPLES / "ledger-1.json", Path("run", ownership.LEDGER))
    ownership.check_results(Path("run"), names.RESULTS)
    edit("run/trials.csv", b"symbolic", b"symbolik")
    is_refused(f"{RUN} run", "is yours")


def test_nothing_is_written_through_a_link():
    Path("linked").mkdir()
    Path("linked/trials.csv").symlink_to("../run/trials.csv")
    is_refused(f"{RUN} linked", "is yours")
    shutil.copytree("run", "backup", copy_function=os.link)
    backup = contents("backup")
    succeeds(f"{RUN} run --seed 2")
    assert contents("backup") == backup


def test_a_file_named_like_a_draft_stays():
    for name in ("run/report.html.partial", "cards.pdf.partial"):
        Path(name).write_text("mine")
    succeeds(f"{RUN} run")
    succeeds("print pairs.toml --out cards.pdf")
    assert [path.read_text() for path in Path().rglob("*.partial")] == ["mine", "mine"]


def test_a_run_from_its_own_start_keeps_that_memory():
    Reasoner(seed=7).save("memory.json")
    succeeds(f"{RUN} run --load memory.json")
    succeeds(f"{RUN} run --load run/start.json")
    assert Path("run/start.json").read_bytes() == Path("memory.json").read_bytes()
    succeeds(f"{RUN} run --load memory.json")


def test_a_memory_that_the_user_saved_as_start_stays():
    Reasoner(seed=7).save("memory.json")
    Reasoner(seed=8).save("run/start.json")
    is_refused(f"{RUN} run --load memory.json", "start.json is not as aarr wrote it")
    succeeds(f"{RUN} run --load run/start.json")
    is_refused(f"{RUN} run --load memory.json", "start.json is not as aarr wrote it")


@pytest.mark.parametrize("camera", ["film.gif", "link.gif", "."])
def test_a_film_that_is_being_read_stays(camera):
    os.link("film.gif", "link.gif")
    is_refused(f"run pairs.toml --camera {camera} --video film.gif --overwrite", "is read by")


def test_the_films_of_the_first_release_are_ours():
    assert looks_ours(Path("film.gif")) and looks_ours(Path("film.mp4"))
    edit("film.mp4", b"crf=22.0", b"crf=23.0")
    assert not looks_ours(Path("film.mp4"))


def test_runs_and_studies_keep_out_of_each_others_folders():
    is_refused(f"{RUN} study", "holds a study")
    is_refused(f"{STUDY} run", "holds no study")


def test_a_foreign_manifest_stays():
    Path("mine").mkdir()
    Path("mine/study.json").write_text(json.dumps({"format": "APA"}))
    is_refused(f"{STUDY} mine", "describes no study")


def test_a_folder_that_is_being_written_is_refused(inline):
    before = contents()
    with folders.locked(Path("run"), "--out"):
        second = inline(*f"{RUN} run".split())
    assert second.returncode == 2 and "another run, fit or server is writing" in second.stderr
    assert contents() == before


def test_earlier_results_outlive_a_run_that_fails_before_its_first_trial():
    Path("pictures").mkdir()
    shutil.copy("film.gif", "pictures")  # an empty table, and then the recording ends
    is_refused("run pairs.toml --camera pictures --out run --overwrite", "has ended")


def test_a_file_that_appears_during_the_run_stays_and_so_does_the_memory():
    episode = Episode(protocols.load("pairs.toml"), world="symbolic", save=Path("memory.json"))
    with (
        pytest.raises(ScenarioError, match="is yours"),
        runner.start(episode) as records,
        results.Transcript(episode).writing(Path("run")) as write,
    ):
        write(next(records))
        Path("run/trials.xlsx").write_text("mine")
    assert Reasoner.load("memory.json").beliefs()
    is_refused(f"{RUN} run", "trials.xlsx is not as aarr wrote it")

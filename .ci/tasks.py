"""The project's tasks, with neither make nor Bash: `python .ci/tasks.py demo`.

Each task first builds the environment `.venv`, if that is missing or older than what it rests on.
The variable VENV names another environment, and DEMO another folder for the demo's results.
"""

import argparse
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
VENV = ROOT / os.environ.get("VENV", ".venv")
DEMO = Path(os.environ.get("DEMO", "results/demo"))
PROGRAMS = VENV / ("Scripts" if os.name == "nt" else "bin")
PROJECT, CONSTRAINTS = ROOT / "pyproject.toml", ROOT / ".ci" / "constraints.txt"
HAS_DISPLAY = "import sys, sim.window; sys.exit(not sim.window.can_open())"


def demo(*options: str) -> None:
    """Train and test the robot, in a window if there is a display."""
    _install_product()
    if _call("python", "-c", HAS_DISPLAY) == 0:
        showing = ["--gui", "--fast-forward"]
    else:
        film = DEMO / "demo.gif"
        print(f"No window can open here, so the run is filmed to {film}.", flush=True)
        showing = ["--video", str(film)]
    _run("aarr", "run", "opposition", "--out", str(DEMO), "--overwrite", *showing, *options)
    print(f"The report is {DEMO / 'report.html'}.")


def test(*options: str) -> None:
    """Run the tests on every core, except those marked slow."""
    _install_tools()
    _run("pytest", "-n", "auto", *options)


def check(*options: str) -> None:
    """Check the format, the types and the imports. Any options go to mypy."""
    _install_tools()
    _run("ruff", "format", "--check", ".")
    _run("ruff", "check", ".")
    _run("mypy", *options)
    _run("lint-imports")


def benchmark(*options: str) -> None:
    """Measure the speed goals."""
    _install_tools()
    _run("python", "benchmarks/speed.py", *options)


def docs(*options: str) -> None:
    """Write the pages of the settings and the library."""
    _install_product()
    _run("python", "docs/list_settings.py", *options)
    _run("python", "docs/list_library.py", *options)


def pictures(*options: str) -> None:
    """Redraw the pictures of the documentation. One needs Chromium and its driver."""
    _install_tools()
    _run("python", "docs/draw.py", *options)
    _run("python", "docs/draw_play.py", *options)


def _install_product() -> None:
    if not _is_newer(VENV / ".product", PROJECT):
        _install("--editable", ".")
        (VENV / ".product").touch()


def _install_tools() -> None:
    if not _is_newer(VENV / ".tools", PROJECT, CONSTRAINTS):
        # The checks use pinned versions, so that a new release of a linter cannot fail old code.
        _install("--constraint", ".ci/constraints.txt", "--editable", ".[dev]")
        (VENV / ".tools").touch()
        (VENV / ".product").touch()


def _is_newer(stamp: Path, *sources: Path) -> bool:
    return stamp.exists() and all(stamp.stat().st_mtime >= s.stat().st_mtime for s in sources)


def _install(*arguments: str) -> None:
    print(f"Installing into {VENV}. The first time, this takes a few minutes.", flush=True)
    if not any(PROGRAMS.glob("pip*")):
        venv.create(VENV, with_pip=True, symlinks=os.name != "nt")
    # Without --prefer-binary, pip would rather compile a new release than take an older wheel.
    pip = "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--prefer-binary"
    _run("python", *pip, *arguments)


def _call(program: str, *arguments: str) -> int:
    with subprocess.Popen([str(PROGRAMS / program), *arguments], cwd=ROOT) as process:
        try:
            return process.wait()
        except KeyboardInterrupt:  # Ctrl-C has reached the program too, which saves its results
            sys.exit(process.wait())


def _run(program: str, *arguments: str) -> None:
    if status := _call(program, *arguments):
        sys.exit(status)


if __name__ == "__main__":
    tasks = {task.__name__: task for task in (demo, test, check, benchmark, docs, pictures)}
    parser = argparse.ArgumentParser(
        description=__doc__,
        epilog="\n".join(f"{name:10} {task.__doc__}" for name, task in tasks.items()),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("task", choices=tasks)
    parser.add_argument("options", nargs=argparse.REMAINDER, help="passed on to the task's program")
    chosen = parser.parse_args()
    tasks[chosen.task](*chosen.options)

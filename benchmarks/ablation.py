"""Each mechanism of the reasoner, against the exams that fail without it.

The outside examiner's exams and games come first. Where fewer than two of those fail, the
reasoner's own tests are tried too, until two fail.
"""

import argparse
import os
import re
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

from mechanisms import MECHANISMS

HERE = Path(__file__).parent
EXAMINERS = "examine", "phenomena", "lives", "games", "stakes"
NAMED = 3  # of the failures in one cell


def failed_exams(mechanism: str, folder: Path, seed: int) -> list[str]:
    reasoner = shlex.join([sys.executable, str(HERE / "mechanisms.py"), mechanism, "shell"])
    flags = "--seeds=1", f"--first-seed={seed}", f"--command={reasoner}"
    failed = []
    for examiner in EXAMINERS:
        printed = _output(str(folder / f"{examiner}.py"), *flags)
        if not re.search(r"^\d+ of \d+ \w+ passed", printed, re.MULTILINE):
            sys.exit(f"{examiner}.py gave no verdict without {mechanism!r}:\n{printed}")
        failed += re.findall(r"^FAIL (\S+)", printed, re.MULTILINE)
    return failed


def failed_tests(mechanism: str) -> list[str]:
    """Not the test of the revision, which fails at any change."""
    flags = "-p", "mechanisms", "-n0", "-q", "--tb=no", "-rf", "--maxfail=2", "-knot revision"
    printed = _output("-m", "pytest", *flags, "tests/agent", WITHOUT=mechanism)
    if not re.search(r"\d+ (passed|failed)", printed):
        sys.exit(f"the tests did not run without {mechanism!r}:\n{printed}")
    return list(dict.fromkeys(re.findall(r"^FAILED \S+?::(\S+)", printed, re.MULTILINE)))


def _output(*arguments: str, **variables: str) -> str:
    path = os.pathsep.join([str(HERE.parent), str(HERE)])
    environment = {**os.environ, "PYTHONPATH": path, **variables}
    command = [sys.executable, *arguments]
    done = subprocess.run(command, cwd=HERE.parent, env=environment, capture_output=True, text=True)
    return done.stdout + done.stderr


def row(mechanism: str, folder: Path, seed: int) -> str:
    exams = failed_exams(mechanism, folder, seed)
    names = ", ".join(f"`{name}`" for name in exams[:NAMED]) + ", …" * (len(exams) > NAMED)
    tests = failed_tests(mechanism) if len(exams) < 2 else None
    print(mechanism, *exams, *tests or (), sep="\n  ", file=sys.stderr)
    return f"| {mechanism} | {len(exams)} | {names} | {'' if tests is None else len(tests)} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("examiner", type=Path, metavar="FOLDER")
    parser.add_argument("mechanisms", nargs="*", metavar="MECHANISM", help="(all)")
    parser.add_argument("--seed", type=int, default=2, help="(%(default)s)")
    parser.add_argument("--jobs", type=int, default=os.cpu_count(), help="(%(default)s)")
    options = parser.parse_args()
    if unknown := [name for name in options.mechanisms if name not in MECHANISMS]:
        parser.error(f"there is no mechanism {unknown[0]!r}; give any of {', '.join(MECHANISMS)}")
    print("| switched off | exams failed | among them | own tests failed |\n|---|--:|---|--:|")
    measure = partial(row, folder=options.examiner.resolve(), seed=options.seed)
    with ThreadPoolExecutor(options.jobs) as pool:
        for line in pool.map(measure, options.mechanisms or MECHANISMS):
            print(line, flush=True)


if __name__ == "__main__":
    main()

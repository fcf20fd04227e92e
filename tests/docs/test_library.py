"""The library's reference is its docstrings, and the examples beside the manual run.

The examples in the docstrings run as that page does, in `test_examples.py`.
"""

import inspect
import re
import runpy
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

import aarr
from scenarios.library.arguments import documented

ROOT = Path(__file__).parents[2]
EXAMPLES = ROOT / "docs/examples"
PRINTED = {
    "subject": r"baseline +8 +8 +True.*entailment +8 +\d +False",
    "sensor": "Without the sensor: .* Not passed.*With it: .* Passed",
    "face": "Passed",
    "gesture": "Passed.*COME +beckon +beckon",
}


def test_the_page_is_current():
    script = runpy.run_path(str(ROOT / "docs/list_library.py"))
    assert script["PAGE"].read_text("utf-8") == script["page"](), "run `make docs`"


@pytest.mark.parametrize("name", aarr.__all__)
def test_a_public_name_has_an_example_and_a_function_its_arguments_and_result(name):
    thing = getattr(aarr, name)
    assert ">>> " in inspect.getdoc(thing)
    if inspect.isfunction(thing):
        known = [documented(each)[1] for each in (aarr.run, aarr.study, thing)]
        assert set(inspect.signature(thing).parameters) <= set().union(*known)
        assert "\nReturns:\n" in inspect.getdoc(thing)


@pytest.mark.slow
@pytest.mark.parametrize("path", sorted(EXAMPLES.glob("*.py")), ids=lambda path: path.stem)
def test_an_example_does_what_it_says(path, capsys):
    runpy.run_path(str(path), run_name="__main__")
    assert re.search(PRINTED[path.stem], capsys.readouterr().out, re.DOTALL)


@pytest.mark.slow
def test_the_notebook_goes_from_a_protocol_to_a_figure(tmp_path):
    notebook = nbformat.read(EXAMPLES / "structures.ipynb", as_version=4)
    NotebookClient(notebook, timeout=300).execute(cwd=tmp_path)
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert {output.output_type for output in outputs} == {"execute_result"}  # and no warning
    assert sum("text/html" in output.data for output in outputs) == 4
    assert "image/png" in outputs[-1].data

"""Each public name of the four packages explains its arguments, and has an example that runs."""

import doctest
import inspect
from dataclasses import is_dataclass

import cv2
import numpy
import pytest

import agent
import perception
import scenarios
import sim
from scenarios.library.arguments import documented


def is_callable_and_no_error(thing):
    return callable(thing) and not (inspect.isclass(thing) and issubclass(thing, Exception))


NAMES = [
    pytest.param(package, name, id=f"{package.__name__}.{name}")
    for package in (agent, perception, sim, scenarios)
    for name in package.__all__
    if is_callable_and_no_error(getattr(package, name))
]


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    """A folder with what the examples read."""
    folder = tmp_path_factory.mktemp("examples")
    (folder / "facts.csv").write_text("subject,relation,object\nann,knows,bo\n")
    with sim.Simulation(numpy.random.default_rng(1)) as table:
        table.lay({"sample": sim.Card("A1"), "left": sim.Card("B1"), "right": sim.Card("B2")})
        cv2.imwrite(str(folder / "table.png"), table.picture())
    return folder


@pytest.mark.parametrize(("package", "name"), NAMES)
def test_the_example_runs_as_it_is_printed(package, name, files, monkeypatch):
    monkeypatch.chdir(files)
    known = {each: getattr(package, each) for each in package.__all__}
    known |= {"cv2": cv2, "numpy": numpy}
    text = inspect.getdoc(known[name])
    example = doctest.DocTestParser().get_doctest(text, known, name, None, 0)
    failed, attempted = doctest.DocTestRunner().run(example)
    assert attempted and not failed


@pytest.mark.parametrize(("package", "name"), NAMES)
def test_the_arguments_and_the_result_are_explained(package, name):
    thing = getattr(package, name)
    is_record = is_dataclass(thing) or hasattr(thing, "_fields")  # its fields speak for themselves
    arguments = set() if is_record else set(inspect.signature(thing).parameters)
    assert set(documented(thing)[1]) == arguments
    assert ("\nReturns:\n" in inspect.getdoc(thing)) == inspect.isfunction(thing)

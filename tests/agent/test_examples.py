"""The worked examples in the reasoner's docstrings are true, and no mechanism lacks one."""

import doctest
import pkgutil
import re
from importlib import import_module

import pytest

import agent

MODULES = [found.name for found in pkgutil.walk_packages(agent.__path__, "agent.")]
MECHANISMS = [
    name for name in MODULES if re.match(r"agent\.(acting|attention|in[df]\w+|learning)\.", name)
]
PLAIN_DATA = ("attending", "finding", "retrieval")
PUBLIC = {name: getattr(agent, name) for name in agent.__all__}


@pytest.mark.parametrize("name", MODULES)
def test_an_example_runs_as_it_is_printed(name):
    failed, attempted = doctest.testmod(import_module(name), extraglobs=PUBLIC)
    assert not failed
    if name in MECHANISMS and not name.endswith(PLAIN_DATA):
        assert attempted
        assert re.search(r"NAL|[Pp]aper|supplement", import_module(name).__doc__)

"""The examples in the source's docstrings, with every module imported by its installed name."""

import doctest
import importlib
import tomllib
from pathlib import Path

import pytest
from support import ROOT

PACKAGES = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["setuptools"]["packages"]
MODULES = [
    f"{package}.{path.stem}".removesuffix(".__init__")
    for package in PACKAGES
    for path in sorted(Path(importlib.import_module(package).__file__).parent.glob("*.py"))
    if ">>> " in path.read_text(encoding="utf-8")
]


@pytest.mark.parametrize("name", MODULES)
def test_examples(name):
    outcome = doctest.testmod(importlib.import_module(name), verbose=False)
    assert outcome.attempted
    assert not outcome.failed

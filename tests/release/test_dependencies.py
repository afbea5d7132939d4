"""Every library that the code imports is declared, so that none is there only by luck."""

import ast
import re
import sys
import tomllib
from importlib.metadata import packages_distributions

import pytest
from support import ROOT, write

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
OURS = {"eventsim", "eventsim_models", "eventsim_scenarios", "benchmarks"}


def normalised(requirement):
    return re.sub(r"[-_.]+", "-", re.match(r"[\w.-]+", requirement)[0]).lower()


def imports(path):
    """The top-level packages that a file imports, inside functions too."""
    for node in ast.walk(ast.parse(path.read_bytes())):
        if isinstance(node, ast.Import):
            yield from (alias.name.partition(".")[0] for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and not node.level:
            yield node.module.partition(".")[0]


def undeclared(folder, extras):
    """Each package that the folder imports and no requirement provides, with a file that does."""
    requirements = [PROJECT["dependencies"], *map(PROJECT["optional-dependencies"].get, extras)]
    declared = {normalised(each) for group in requirements for each in group}
    providers = packages_distributions()
    found = {}
    for path in folder.rglob("*.py"):
        for name in set(imports(path)) - sys.stdlib_module_names - OURS:
            is_beside = any((each / f"{name}.py").is_file() for each in (path.parent, folder))
            if not is_beside and declared.isdisjoint(map(normalised, providers.get(name, [name]))):
                found[name] = path
    return found


@pytest.mark.parametrize(
    ("name", "extras"),
    [
        ("eventsim", ["cluster"]),
        ("models", []),
        ("docs/examples", []),
        ("benchmarks", ["benchmark"]),
        ("tests", ["test"]),
    ],
)
def test_every_import_is_declared(name, extras):
    assert any((ROOT / name).rglob("*.py"))
    assert undeclared(ROOT / name, extras) == {}


def test_a_library_that_comes_only_with_another_is_not_declared(folder):
    path = write(
        "plots.py",
        """
        import json, yaml
        from . import colours

        def draw():
            from matplotlib.pyplot import plot
        """,
    )
    assert undeclared(folder, []) == {"matplotlib": folder / path}

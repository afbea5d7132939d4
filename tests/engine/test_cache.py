"""The compile cache never runs old code, and never stops a run."""

import os
import shutil

import pytest
from support import cell, fresh_cli, start_cli, table_bytes, write

import eventsim

pytestmark = pytest.mark.slow
MODULE = """
    from eventsim import *
    from ageing import lifespan

    class Lives(Module):
        stretch = Number(1)

        @event(fatal=True)
        def death(self, p: Person) -> Wait:
            return when(p.age, lifespan() * self.stretch)

        lives = Table(mean=Exposure() / Events(ENTRY))
"""


@pytest.fixture
def project(folder):
    write("lives.py", MODULE)
    write("ageing.py", "import biology\ndef lifespan(): return biology.limit() + 1")
    write("biology.py", "def limit(): return 70")
    write("lives.yaml", "{modules: {add: [lives.py]}, cases: 10}")
    return folder


def compiled(*arguments, **environment):
    """What a run compiles."""
    process = start_cli("run", "lives.yaml", *arguments, **environment)
    errors = process.communicate()[1]
    assert process.returncode == 0, errors
    return [line for line in errors.splitlines() if line.startswith("Compiling")]


def test_an_edit_two_imports_away_is_used(project):
    assert "mean  71" in fresh_cli("run", "lives.yaml")
    write("biology.py", "def limit(): return 80")
    assert "mean  81" in fresh_cli("run", "lives.yaml")


def test_an_edit_is_used_within_one_python_session(project, engine):
    for limit in (70, 80):
        write("biology.py", f"def limit(): return {limit}")
        assert cell(eventsim.run("lives.yaml", engine=engine), "lives", "mean").value == limit + 1


def test_only_what_changed_is_compiled_again(project):
    write("biology.py", "def limit(): return 11.5")
    compiled()
    assert compiled("--set", "lives.stretch=2", "--seed", "9") == []
    write("lives.py", "# A comment moves every line.\n" + (project / "lives.py").read_text())
    assert compiled() == []
    with (project / "lives.py").open("a") as file:
        file.write(f"    more = Table(n=Exposure(lambda p: p.weight + {os.getpid()}))\n")
    assert compiled() == ["Compiling table `more` of `lives`"]
    write("biology.py", f"def limit(): return 12 + 1 / {os.getpid()}")
    assert compiled() == ["Compiling module `lives`"]


def test_two_runs_fill_a_cold_cache_at_once(project):
    cold = {"EVENTSIM_CACHE": str(project / "cold")}
    for process in [start_cli("run", "lives.yaml", "--out", name, **cold) for name in "ab"]:
        assert "mean  71" in process.communicate()[0]
    assert table_bytes("a") == table_bytes("b")
    assert {file.suffix for file in (project / "cold").iterdir()} == {".unit"}
    assert compiled(**cold) == []


def test_a_damaged_cache_is_mended(project):
    compiled()
    shutil.copytree(
        os.environ["EVENTSIM_CACHE"], "damaged", ignore=shutil.ignore_patterns("*.????????*")
    )
    for number, file in enumerate(sorted((project / "damaged").iterdir())):
        data = file.read_bytes()
        file.write_bytes([b"", data[:-40], data[:-200] + b"\xcc" * 200][number % 3])
    assert len(compiled("--out", "a", EVENTSIM_CACHE="damaged")) == 3
    assert cell(eventsim.open_run("a"), "lives", "mean").value == 71
    assert compiled(EVENTSIM_CACHE="damaged") == []


def test_a_cache_that_cannot_be_written_only_costs_time(project):
    # Permissions do not stop root, but nobody can make a folder inside a file.
    assert "mean  71" in fresh_cli(
        "run", "lives.yaml", EVENTSIM_CACHE=str(project / "lives.py" / "cache")
    )

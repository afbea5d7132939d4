"""A wheel, or a git URL, installed into an empty environment, runs with no checkout beside it."""

import os
import shlex
import shutil
import subprocess
import sys
import venv
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
import yaml
from support import ROOT, blocks, cell

import eventsim

pytestmark = pytest.mark.slow
INSTALLED_AS = {
    "eventsim": "eventsim",
    "models": "eventsim_models",
    "scenarios": "eventsim_scenarios",
}
SCENARIOS = {path.stem: path.read_text("utf-8") for path in sorted(ROOT.glob("scenarios/*.yaml"))}
ONE_OF_EACH_MODEL = [name for name, text in SCENARIOS.items() if "\nmodel: " in text]


def call(*command, **options):
    done = subprocess.run(command, capture_output=True, encoding="utf-8", check=False, **options)
    assert done.returncode == 0, f"{command}\n{done.stdout}{done.stderr}"
    return done.stdout


def copy_of_the_source():
    """Without what earlier builds have left."""
    listed = call("git", "ls-files", "-z", "--cached", "--others", "--exclude-standard", cwd=ROOT)
    names = [name for name in listed.split("\0") if (ROOT / name).is_file()]
    for name in names:
        Path("source", name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(ROOT / name, Path("source", name))
    return names


def built_wheel():
    call(sys.executable, "-m", "pip", "wheel", "--no-deps", "--wheel-dir", "dist", "./source")
    [wheel] = Path("dist").iterdir()
    return wheel


def git_url():
    """Of a repository that also holds what has not yet been committed."""
    author = ["-c", "user.name=Test", "-c", "user.email=test@example.invalid"]
    for words in (["init"], ["add", "--all"], [*author, "commit", "--no-gpg-sign", "-m", "Test"]):
        call("git", *words, cwd="source")
    return f"git+{Path('source').resolve().as_uri()}"


def assert_installed_as_they_are(names, environment):
    """The packages hold the source's files, byte for byte, and no others."""
    [packages] = (each.parent for each in environment.glob("**/site-packages/eventsim"))
    parts = (name.partition("/") for name in names)
    wanted = {
        packages / INSTALLED_AS[top] / rest: ROOT / top / rest
        for top, _, rest in parts
        if top in INSTALLED_AS
    }
    installed = (path for top in INSTALLED_AS.values() for path in (packages / top).rglob("*"))
    assert {path for path in installed if path.is_file()} == set(wanted)
    assert [path for path in wanted if path.read_bytes() != wanted[path].read_bytes()] == []


# Both install the same bytes, so what every scenario does from one, it does from the other.
@pytest.mark.parametrize(
    ("origin", "scenarios"),
    [(built_wheel, SCENARIOS), (git_url, ONE_OF_EACH_MODEL)],
    ids=["wheel", "git"],
)
def test_an_install_runs_the_scenarios_and_takes_a_plugin(origin, scenarios, folder, monkeypatch):
    names = copy_of_the_source()
    venv.create("empty", with_pip=True)
    programs = folder / "empty" / ("Scripts" if os.name == "nt" else "bin")
    # Python then compiles only the libraries that are imported, and each of them once.
    call(programs / "pip", "install", "--no-compile", origin())
    monkeypatch.delenv("PYTHONDONTWRITEBYTECODE", raising=False)
    assert_installed_as_they_are(names, folder / "empty" / ("Lib" if os.name == "nt" else "lib"))
    shutil.move("source/docs", "docs")
    Path("source").rename("elsewhere")

    def run(name, *options):
        call(programs / "eventsim", "run", name, "--cases", "64", "--out", name, *options)
        assert Path(name, "report.html").is_file()
        assert eventsim.open_run(name).info["counts"]["cases"] == 64

    run("canada")
    with ThreadPoolExecutor(min(os.cpu_count() or 1, 4)) as pool:
        others = [name for name in scenarios if name != "canada"]
        assert len(list(pool.map(lambda name: run(name, "--threads", "1"), others))) >= 8
    call(programs / "eventsim", "browse", "canada", "--cases", "1")
    call(programs / "eventsim", "new", "project")

    assert "canada_heat" not in call(programs / "eventsim", "list")
    for program, *rest in map(shlex.split, blocks("docs/plugins.md", "sh")[0].splitlines()):
        call(programs / program, *rest)
    heat = eventsim.open_run("runs/heat")
    assert yaml.safe_load(Path("runs/heat/scenario.yaml").read_bytes())["modules"]["add"] == [
        "heat"
    ]
    assert cell(heat, "summer_deaths", "deaths", period="2050-2074").value > 0

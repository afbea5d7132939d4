"""A run knows what it was made with, and never passes off other code's lives as its own."""

import json
import linecache
import sys
import textwrap
import types
from itertools import count
from pathlib import Path

import pytest
from support import assert_same_lives, cli, fresh_cli, write
from test_safe_runs import stop_after

import eventsim
from eventsim import EventsimWarning, InputError
from eventsim._internal.results.provenance.identity import reached
from eventsim._internal.scenario.scenario import load

OPTIONS = {"cases": 20, "engine": "python"}
MODULE = """
from eventsim import *

class Mortality(Module):
    lives = Table(years=Exposure())

    @event(fatal=True)
    def death(self, p: Person) -> Wait:
        return constant({})
"""
CHANGED = "the code has changed since the run"
_cells = count()


@pytest.fixture
def notebook(folder, monkeypatch):
    """Runs a cell, and gives the notebook's module. As in IPython, its source is in no file."""
    module = types.ModuleType("notebook")
    monkeypatch.setitem(sys.modules, "notebook", module)

    def run_cell(text, has_source=True):
        text, name = textwrap.dedent(text), f"<cell {next(_cells)}>"
        if has_source:
            monkeypatch.setitem(linecache.cache, name, (1, None, text.splitlines(True), name))
        exec(compile(text, name, "exec"), vars(module))
        return module

    return run_cell


@pytest.mark.parametrize("out", [None, "run"])
def test_a_global_that_is_set_after_the_run(out, engine, notebook):
    model = notebook("RATE = 0.1" + MODULE.format("RATE"))
    first = eventsim.run(modules=[model.Mortality], cases=20, engine=engine, out=out)
    own = first.spells(cases=20)
    model.RATE = 0.5
    for run in (first, eventsim.open_run(out or first)):
        with pytest.raises(InputError, match=rf"{CHANGED} \(RATE\)"):
            run.spells(cases=20)
        with pytest.warns(EventsimWarning, match=CHANGED):
            eventsim.replay(run, 3)
    model.RATE = 0.1
    assert_same_lives(first.spells(cases=20), own)


def test_runs_on_either_side_of_a_change_are_not_called_unchanged(notebook):
    model = notebook("RATE = 0.1" + MODULE.format("RATE"))
    first = eventsim.run(modules=[model.Mortality], track=20, **OPTIONS)
    own, model.RATE = first.spells(), 0.5
    second = eventsim.run(modules=[model.Mortality], **OPTIONS)
    with pytest.warns(EventsimWarning) as heard:
        study = eventsim.compare(first, second, engine="python")
    assert any(CHANGED in str(each.message) for each in heard) and "winners" not in study
    assert study.tables["lives"]["relative"].item() == pytest.approx(-0.8)
    with pytest.warns(EventsimWarning, match=r"with other code than the base \(RATE\)"):
        eventsim.compare(first, second, engine="python", set={"individuals.cases": 0})
    with pytest.warns(EventsimWarning, match="only its tracked cases"):
        assert_same_lives(first.spells(cases=20), own)


@pytest.mark.parametrize(
    ("before", "rate", "after"),
    [
        ("def f(): return 0.1", "f()", "def f(): return 0.5"),
        ("def f(): return 0.1", "f()", "f.__code__ = (lambda: 0.5).__code__"),
        ("A = 1\ndef g(): return A\ndef f(): return g()", "f()", "A = 2"),
        ("A, B = 1, 2", "A / B", "A, B = B, A"),
        ("A = 1", "sum(A for _ in range(2))", "del A"),
        ("", "min(1, 2)", "min = max"),
        ("def f(x=1): return x", "f()", "f.__defaults__ = (2,)"),
        ("def make(x): return lambda: x\nf = make(1)", "f()", "f = make(2)"),
        ("R = [1, 2]", "R[0]", "R[0] = 3"),
        ("R = {'a': (1, 2)}", "R['a'][1]", "R['a'] = (1, 3)"),
        ("import numpy as np\nR = np.ones(5000)", "R[2500]", "R[2500] = 1.000001"),
        ("import pandas as pd\nR = pd.DataFrame({'x': [1.0]})", "R.x[0]", "R.loc[0, 'x'] = 2"),
        ("class C: x = 1", "C.x", "C.x = 2"),
        ("class C:\n @staticmethod\n def f(): return A\nA = 1", "C.f()", "A = 2"),
        ("class C:\n __slots__ = ['x']\nc = C()\nc.x = 1", "c.x", "c.x = 2"),
        ("import types\nc = types.SimpleNamespace(x=1)", "c.x", "c.x = 2"),
        ("import types\nm = types.ModuleType('m')\nm.X = 1", "m.X", "m.X = 2"),
        ("from math import exp as f", "f(2)", "from math import log as f"),
        ("import math as m, cmath", "abs(m.sqrt(2))", "m = cmath"),
        ("from functools import *\nf = partial(max, 1)", "f(0)", "f = partial(max, 2)"),
        ("from functools import *\n@cache\ndef f(): return A\nA = 1", "f()", "A = 2"),
        ("from fractions import Fraction as F\nA = F(1, 3)", "float(A)", "A = F(1, 2)"),
        ("import numpy as np\nf = np.poly1d([1, 2])", "f(1)", "f = np.poly1d([1, 3])"),
        ("", "self.x", "Mortality.x = 2"),
    ],
)
@pytest.mark.parametrize("has_source", [True, False])
def test_whatever_the_code_reaches(before, rate, after, has_source, notebook):
    model = notebook(before + MODULE.format(rate) + "    x = 1", has_source)
    run = eventsim.run(modules=[model.Mortality], cases=2, engine="python")
    assert len(run.spells(cases=2)) == 2
    notebook(after, has_source)
    with pytest.raises(InputError, match=CHANGED):
        run.spells(cases=2)


STATE = "from eventsim import *\nclass Frail(Person):\n    risk: float = 0.1\n"
WITH_STATE = STATE + MODULE.format("p.risk * 2").replace("p: Person", "p: Frail")


@pytest.mark.parametrize(
    ("old", "new"), [("* 2", "* 3"), ("= 0.1", "= 0.5"), ("fatal=True", "final=True")]
)
def test_a_class_that_is_defined_again(old, new, notebook):
    live = eventsim.run(modules=[notebook(WITH_STATE).Mortality], out="run", **OPTIONS)
    own = live.spells(cases=20)
    notebook("# The same, lower down.\n\n" + WITH_STATE.replace("return", "return  "))
    assert_same_lives(eventsim.open_run("run").spells(cases=20), own)
    notebook(WITH_STATE.replace(old, new))
    with pytest.raises(InputError, match=CHANGED):
        eventsim.open_run("run").spells(cases=20)
    assert_same_lives(live.spells(cases=20), own)
    with pytest.warns(EventsimWarning, match=CHANGED):
        eventsim.browse(live, set={"max_age": 50}, cases=1)


def test_what_is_not_a_constant_of_the_model_may_change(notebook):
    helper = """
        import logging, os, types
        CALLS, SEEN, OTHER, log = [], {}, 1, logging.getLogger("model")
        options = types.SimpleNamespace(rate=0.1, title="a")

        def note(where): where.append(1)

        def rate(p):
            note(CALLS)
            log.debug(os.environ.get("HOME"))
            return SEEN.setdefault(p.case, options.rate)
    """
    model = notebook(textwrap.dedent(helper) + MODULE.format("rate(p)"))
    run = eventsim.run(modules=[model.Mortality], track=20, **OPTIONS)
    notebook("OTHER = 2; options.title = 'b'; SEEN[99] = 1; log.setLevel(30)")
    for _ in range(2):
        assert_same_lives(run.spells(cases=20), run.spells())


@pytest.mark.parametrize(
    "source",
    [
        "RATE = float(open('rate.txt').read())" + MODULE.format("RATE"),
        MODULE.format("self.rate")
        + "    rate = Number()(lambda self: float(Path('rate.txt').read_text()))\n"
        + "from pathlib import Path",
    ],
)
@pytest.mark.filterwarnings("ignore::ResourceWarning", "ignore:Exception ignored")
def test_a_file_that_a_module_reads_for_itself(source, folder, monkeypatch):
    write("rate.txt", "0.1")
    write("mine.py", source)
    write("s.yaml", "modules: {add: [mine.py]}\ncases: 64")
    stop_after(3, monkeypatch, engine="python")
    live = eventsim.run("s.yaml", out="whole", engine="python")
    own = eventsim.open_run("whole").spells(cases=5)
    write("rate.txt", "0.5")
    assert_same_lives(live.spells(cases=5), own)
    with pytest.raises(InputError, match=f"(?i){CHANGED} .*rate"):
        eventsim.open_run("whole").spells(cases=5)
    for out in ("run", "whole"):
        with pytest.raises(InputError, match=r"the model's code.* changed since"):
            eventsim.run("s.yaml", out=out, resume=True, engine="python")
    write("rate.txt", "0.1")
    assert eventsim.run("s.yaml", out="run", resume=True, engine="python").info["resumed_from"]


def test_another_process_in_another_folder_finds_the_same_identity(folder):
    constants = """
        import dataclasses, pathlib, typing
        HERE, NAMES = pathlib.Path(__file__).parent, {"a", "b", "c", "d"}

        @dataclasses.dataclass
        class Level:
            rate: float

        class Pair(typing.NamedTuple):
            level: Level

        PAIR = Pair(Level(0.1))
    """
    rate = "PAIR.level.rate * len(NAMES) * bool(HERE)"
    write("a/mine.py", textwrap.dedent(constants) + MODULE.format(rate))
    write(
        "a/s.yaml", "extends: riskpaths\nmodules: {add: [mine.py], remove: [mortality]}\ncases: 2"
    )
    fresh_cli("run", "a/s.yaml", "--engine", "python", "--out", "run", PYTHONHASHSEED="1")
    stored = json.loads(Path("run/run.json").read_text())["reached"]
    assert {"mine.NAMES", "mine.PAIR", "Mortality.death()", "unions.EARLY_YEARS"} <= set(stored)
    assert reached(load("run")) == stored


def test_every_python_gives_a_function_the_same_fingerprint(notebook):
    """The figure was taken on 3.11, and is checked on each Python that the tests run on."""
    helper = "def f(x, *, y=2):\n    return sum([A * k for k in range(x) if f'{k:>{y}}'], 0.0)"
    model = notebook(f"A = 1\n{helper}" + MODULE.format("f(3)"))
    found = reached(load({"modules": {"add": [model.Mortality]}}))
    assert found["f()"] == "912c4409dad00b2c"


def test_a_model_in_the_users_own_file(folder):
    write("own/deaths.py", MODULE.format("0.1"))
    write("own/labels.yaml", "labels: {en: {tables: {lives: Years lived}}}")
    write(
        "own/model.py",
        """
        from pathlib import Path
        from deaths import Mortality
        from eventsim import Model

        MODEL = Model("Mine.", [Mortality], display=[Path(__file__).parent / "labels.yaml"])
        """,
    )
    expected = eventsim.run(modules=["own/deaths.py"], **OPTIONS)["lives"]
    for name in ("model.py", "model.py:MODEL"):
        write("own/s.yaml", f"model: {name}")
        found = eventsim.run("own/s.yaml", out="run", force=True, **OPTIONS)
        assert found["lives"].equals(expected)
    for name, problem in {
        "model.py:MODLE": "Did you mean `MODEL`",
        "deaths.py:Mortality": "has no `eventsim.Model`",
        "absent.py:MODEL": "absent.py",
    }.items():
        with pytest.raises(InputError, match=problem):
            eventsim.run({"model": f"own/{name}"})
    Path("own").rename("gone")
    assert "mortality.death" in cli("replay", "run", "--case", 3)
    again = eventsim.run({"extends": "run"}, engine="python")
    assert again["lives"].equals(expected) and "Years lived" in again._repr_html_()


@pytest.mark.parametrize("command", ["run", "check", "describe", "compare"])
def test_a_folder_with_a_bundled_scenarios_name(command, folder, recwarn):
    eventsim.run("riskpaths", out="cohort", **OPTIONS)
    verb = getattr(eventsim, command)
    arguments = {"run": OPTIONS, "compare": OPTIONS | {"set": {"individuals.cases": 0}}}

    def said(name):
        recwarn.clear()
        found = verb(*[name] * (1 + (command == "compare")), **arguments.get(command, {}))
        texts = found["message"] if command == "check" else [each.message for each in recwarn]
        return " ".join(map(str, texts))

    assert "the bundled scenario, not the folder" in said("cohort")
    if command != "compare":
        assert "bundled" not in said("./cohort")
        assert "cohort_fertility" in eventsim.run("./cohort", engine="python")

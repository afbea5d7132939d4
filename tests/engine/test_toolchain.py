"""The compiler checks a tool chain that it has not met, and the source that it is given."""

import runpy

import pytest
from support import simulate, write

from eventsim import *
from eventsim._internal.engine.codegen import cache, toolchain
from eventsim._internal.engine.compiled import compiled_simulator
from eventsim._internal.engine.translator.syntax_trees import definition_of


class Brief(Module):
    @event(fatal=True)
    def end(self, p: Person) -> Wait:
        return constant(1)


@pytest.fixture
def unmet(folder, monkeypatch):
    """Machine code is in memory, but no verdict is there or in the cache."""
    simulate(Brief, track=0)
    monkeypatch.setenv("EVENTSIM_CACHE", str(folder / "cache"))
    monkeypatch.setattr(toolchain, "_passed", set())


def test_a_missing_private_part_is_named(unmet, monkeypatch):
    monkeypatch.delattr("numba.core.interpreter.Interpreter._var_used_in_binop")
    with pytest.raises(EventsimError, match=r"Numba \d.*_var_used_in_binop` is missing.*python`"):
        simulate(Brief, track=0)
    assert simulate(Brief, engine="python").info["counts"]["cases"] == 1


def test_engines_that_disagree_are_refused_until_they_agree(unmet, monkeypatch):
    totals = compiled_simulator.Instance.totals
    with monkeypatch.context() as patch:
        patch.setattr(
            compiled_simulator.Instance, "totals", lambda *terms: totals(*terms) * 1.000001
        )
        for _ in range(2):
            with pytest.raises(EventsimError, match="gives other results than in the Python"):
                simulate(Brief, track=0)
    assert simulate(Brief, track=0).info["counts"]["cases"] == 1


def test_a_crash_of_the_back_end_is_blamed_on_the_tool_chain(unmet, monkeypatch):
    monkeypatch.setattr(compiled_simulator.Build, "load", lambda *_, **__: [].unheard_of)
    with pytest.raises(EventsimError, match="tiny test model fails.*unheard_of"):
        simulate(Brief, track=0)


def test_a_pass_is_remembered_for_these_versions_alone(unmet, monkeypatch):
    trials = []

    def check():
        toolchain._passed.clear()
        with toolchain.verified(lambda: not trials.append(1)):
            return len(trials)

    check()
    check()
    assert len(trials) == 1
    for name in ("Numba", "llvmlite", "NumPy", "Python"):
        newer = cache.versions() | {name: "99"}
        with monkeypatch.context() as patch:
            patch.setattr(cache, "versions", lambda newer=newer: newer)
            patch.setattr(cache, "_toolchain", cache._toolchain.__wrapped__)
            check()
    assert len(trials) == 5


SOURCE = '''
import math

def rate(a, b):
    """A rate."""
    return math.exp(-a) + 3 * b if a in {1, 2} else sum(k + 4 for k in b) or when("now")
'''


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("3 * b", "5 * b"),
        ("3 * b", "3.0 * b"),
        ("3 * b", "3 * a"),
        ("3 * b", "3 / b"),
        ("(-a)", "(a)"),
        ("if a", "if not a"),
        ("{1, 2}", "{1, 3}"),
        ("k + 4", "k + 6"),
        (" or ", " and "),
        ('"now"', '"skip"'),
        ("(a, b)", "(b, a)"),
    ],
)
def test_any_edit_since_the_import_is_noticed(old, new, folder):
    function = runpy.run_path(str(write("rates.py", SOURCE).resolve()))["rate"]
    write("rates.py", SOURCE.replace(old, new))
    with pytest.raises(ModelError, match="has changed since it was imported"):
        definition_of(function)


def test_an_edit_of_a_docstring_does_no_harm(folder):
    function = runpy.run_path(str(write("rates.py", SOURCE).resolve()))["rate"]
    write("rates.py", SOURCE.replace("A rate.", "A yearly rate."))
    assert definition_of(function).name == "rate"


def test_a_notebook_may_compile_each_statement_by_itself(folder):
    file, names = write("cell.py", SOURCE).resolve(), {}
    exec(compile(file.read_text().replace("import math", ""), str(file), "exec"), names)
    assert definition_of(names["rate"]).name == "rate"

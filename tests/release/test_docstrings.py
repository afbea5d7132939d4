"""Every public name documents its arguments, result and errors, and its example runs."""

import doctest
import enum
import inspect
import re
import sys
import types

import pytest
import surface

import eventsim

WITH_EXAMPLES = (
    "run open_run check describe compare uncertainty sensitivity grid fit calibrate validate "
    "export replay browse report Results Module Person event multiplies follows Hazard Parameter "
    "Number Table Spell Link Categories derived_table LifeCycle"
)


def public_objects():
    named = {name: getattr(eventsim, name) for name in eventsim.__all__}
    named |= {f"draw.{name}": getattr(eventsim.draw, name) for name in eventsim.draw.__all__}
    for cls, members in surface.MEMBERS.items():
        named |= {f"{cls.__name__}.{e}": getattr(cls, e, None) for e in members.split()}
    return {
        n: each for n, each in named.items() if inspect.isclass(each) or inspect.isfunction(each)
    }


PUBLIC = public_objects()


def section(doc, title):
    found = re.search(rf"(?m)^{title}:\n((?: {{4}}.*\n|\n)+)", f"{doc}\n")
    return found[1] if found else ""


def gaps_in(name, thing):
    """What a docstring leaves out. Its errors are looked for only in the function's own body."""
    doc = inspect.cleandoc(thing.__doc__ or "")
    if not doc:
        yield "a summary"
    if isinstance(thing, enum.EnumType) or name in surface.RETURNED.split():
        return
    function = thing.__init__ if inspect.isclass(thing) else thing
    if not inspect.isfunction(function):
        return
    wanted = [each for each in inspect.signature(function).parameters if each != "self"]
    described = re.findall(r"(?m)^ {4}\*{0,2}(\w+):", section(doc, "Args"))
    yield from (f"the argument {each}" for each in wanted if each not in described)
    returns = function.__annotations__.get("return") not in (None, "None")
    if returns and not section(doc, "Returns"):
        yield "the result"
    if function.__code__.co_filename.endswith(".py"):
        raised = re.findall(r"raise (\w+Error)", inspect.getsource(function))
        yield from (each for each in set(raised) if each not in section(doc, "Raises"))


@pytest.mark.parametrize("name", PUBLIC)
def test_a_public_name_is_documented(name):
    assert list(gaps_in(name, PUBLIC[name])) == []
    assert name not in WITH_EXAMPLES.split() or ">>> " in PUBLIC[name].__doc__


def test_a_gap_in_a_docstring_is_found():
    def halve(number, exactly=True) -> float:
        """Halve a number.

        Args:
            number: The number to halve.
        """
        raise ValueError(number)

    assert list(gaps_in("halve", halve)) == ["the argument exactly", "the result", "ValueError"]


@pytest.mark.parametrize(
    "name", [n for n, each in PUBLIC.items() if ">>> " in (each.__doc__ or "")]
)
def test_an_example_runs(name, folder, monkeypatch):
    """As in a notebook: in an empty folder, with nothing imported."""
    module = types.ModuleType("example")
    monkeypatch.setitem(sys.modules, "example", module)
    example = doctest.DocTestParser().get_doctest(PUBLIC[name].__doc__, {}, name, None, None)
    example.globs, report = vars(module), []
    runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE)
    assert not runner.run(example, out=report.append).failed, "".join(report)

"""What a release has made public stays, and nothing becomes public by accident."""

import re

import pytest
import surface
from support import ROOT

import eventsim


@pytest.fixture(scope="module")
def current():
    return surface.current()


def test_the_surface_is_as_pinned(current):
    assert surface.breaks(surface.pinned(), current) == []
    assert current == surface.pinned(), "To keep these for good, run `python tests/surface.py`."


def test_what_counts_as_a_break():
    def facts(function):
        return {"f": list(surface.arguments(function))}

    before = facts(lambda a, b=1, *, c: 0)
    assert not surface.breaks(before, facts(lambda a, b=1, d=2, *, c=None: 0))
    for later in (lambda a, *, c: 0, lambda a, b=2, *, c: 0, lambda a, d=2, b=1, *, c: 0):
        assert surface.breaks(before, facts(later))
    assert surface.breaks(before, facts(lambda a, b=1, *, c, d: 0)) == ["f: !d"]
    assert surface.breaks(before, {}) == ["f is gone"]


def test_the_page_on_the_api_has_every_name():
    named = set(re.findall(r"`@?\.?(\w+)", (ROOT / "docs/api.md").read_text(encoding="utf-8")))
    members = " ".join(surface.MEMBERS.values()).split()
    assert {*eventsim.__all__, *eventsim.typing.__all__, *members} - named == set()


def test_nothing_else_of_the_package_looks_public():
    inside = {each.stem for each in (ROOT / "eventsim").iterdir() if each.name[0] not in "_."}
    assert inside == {"typing", "py"}
    assert set(eventsim.__all__) >= {e for names in eventsim._LAZY.values() for e in names}


def test_models_and_examples_have_no_back_door():
    folders = ("models", "docs/examples", "eventsim/_internal/projects/starter")
    for each in folders:
        text = "\n".join(path.read_text("utf-8") for path in (ROOT / each).rglob("*.py"))
        used = set(re.findall(r"(?<=[\w)\]])\.(_[a-z]\w*)", text))
        own = {name for name in used if re.search(rf"def {name}\b|{name}\b.* = ", text)}
        assert "_internal" not in text and used - own <= {"_replace", "_fields", "_asdict"}

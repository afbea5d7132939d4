"""The private code stays easy to find one's way in. import-linter holds its layers."""

import ast
import re
from collections import Counter

from support import ROOT

PRIVATE = ROOT / "eventsim" / "_internal"
FILES = [each for each in PRIVATE.rglob("*.py") if "starter" not in each.parts]


def repeated(names):
    return [name for name, count in Counter(names).items() if count > 1]


def test_no_two_files_or_classes_share_a_name():
    nodes = (node for each in FILES for node in ast.parse(each.read_bytes()).body)
    assert repeated(each.name for each in FILES) == ["__init__.py"]
    assert repeated(each.name for each in nodes if isinstance(each, ast.ClassDef)) == []


def test_each_package_says_what_it_may_import():
    openings = [each for each in FILES if each.name == "__init__.py" and each.parent != PRIVATE]
    silent = [each.parent.name for each in openings if b"May import" not in each.read_bytes()]
    assert openings and not silent


def test_the_paths_in_the_pages_for_developers_exist():
    text = "".join(
        (ROOT / e).read_text("utf-8") for e in ("CONTRIBUTING.md", "docs/architecture.md")
    )
    paths = re.findall(r"`(\w+/[\w/.]+)`", text)
    assert paths and [e for e in paths if not ((ROOT / e).exists() or (PRIVATE / e).exists())] == []

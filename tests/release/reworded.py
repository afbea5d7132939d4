"""The bundled models' files that differ from the release's only in their wording.

A released run has the hash of each such file as it was, and must still be replayable.
`python tests/release/reworded.py` writes the list that lets eventsim know them.
"""

import ast
import json
import subprocess
from pathlib import Path

from eventsim._internal.results.provenance.identity import REWORDED
from eventsim._internal.results.storage.run_folder import hash_of_text

ROOT, RELEASE = Path(__file__).parents[2], "d7a3787"


def without_wording(source):
    """The code, without its comments, docstrings, and arguments `doc` and `unit`."""
    tree = ast.parse(source)
    for node in ast.walk(tree):
        if isinstance(getattr(node, "body", None), list):
            node.body = [each for each in node.body if not is_docstring(each)]
        if isinstance(node, ast.Call):
            node.keywords = [each for each in node.keywords if each.arg not in ("doc", "unit")]
    return ast.dump(tree)


def is_docstring(node):
    return isinstance(node, ast.Expr) and isinstance(getattr(node.value, "value", None), str)


def released(name):
    """A file's bytes in the release. They are empty if it was not there, or git lacks that."""
    command = ["git", "show", f"{RELEASE}:{name}"]
    return subprocess.run(command, cwd=ROOT, capture_output=True, check=False).stdout


def current():
    """Each reworded file's hash in the release, by its hash now."""
    found = {}
    for path in sorted(ROOT.glob("models/**/*.py")):
        now, then = path.read_bytes(), released(path.relative_to(ROOT).as_posix())
        if then and without_wording(now) == without_wording(then):
            found[hash_of_text(now)] = hash_of_text(then)
    return {now: then for now, then in found.items() if now != then}


if __name__ == "__main__":
    REWORDED.write_text(json.dumps(current(), indent=0) + "\n", encoding="utf-8")

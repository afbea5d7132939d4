"""Starting a project."""

from __future__ import annotations

import json
from pathlib import Path

from ..errors import InputError
from ..scenario.arguments import Folder
from ..scenario.json_schema import json_schema
from ..scenario.scenario import load

_STARTER = Path(__file__).with_name("starter")
_SCHEMA = "scenario.schema.json"


def schema_text(scenario: str | Path | None) -> str:
    plan = None if scenario is None else load(scenario).plan
    return json.dumps(json_schema(plan), indent=1) + "\n"


def new(folder: Folder) -> list[Path]:
    """Write a small working project, with a module, a scenario and a test, and give its files."""
    files = {each.name: each.read_bytes() for each in sorted(_STARTER.iterdir()) if each.is_file()}
    files[_SCHEMA] = schema_text(_STARTER / "scenario.yaml").encode()
    paths = [Path(folder, name) for name in files]
    for path in (path for path in paths if path.exists() or path.is_symlink()):
        raise InputError(f"{path} exists already, so nothing was written. Choose another folder.")
    try:
        Path(folder).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot write {folder}: {error.strerror}.") from None
    for path in paths:
        path.write_bytes(files[path.name])
    return paths

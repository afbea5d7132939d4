"""`new`: writing the starter project, and the JSON Schema of a scenario."""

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
    """The JSON Schema for scenario files. Given a scenario, it also lists that one's parameters."""
    plan = None if scenario is None else load(scenario).plan
    return json.dumps(json_schema(plan), indent=1) + "\n"


def new(folder: Folder) -> list[Path]:
    """Write a small working project, as a start for a model of your own.

    The project adds smoking to the `cohort` model. It has a module, a data file, a scenario and a
    reform of it, a test, a README, and a JSON Schema with which an editor can complete scenarios.

    Args:
        folder: The folder to write in. It is made if need be, and may hold other files.

    Returns:
        The paths of the files that were written.

    Raises:
        InputError: One of the files exists already, in which case nothing is written; or the folder
            cannot be made.

    Examples:
        >>> import eventsim
        >>> paths = eventsim.new("my_model")
        >>> sorted(path.name for path in paths if path.suffix in (".py", ".yaml"))
        ['reform.yaml', 'scenario.yaml', 'smoking.py', 'test_smoking.py']
    """
    files = {each.name: each.read_bytes() for each in sorted(_STARTER.iterdir()) if each.is_file()}
    files[_SCHEMA] = schema_text(_STARTER / "scenario.yaml").encode()
    paths = [Path(folder, name) for name in files]
    if taken := next((each for each in paths if each.exists() or each.is_symlink()), None):
        raise InputError(f"{taken} exists already, so nothing was written. Choose another folder.")
    try:
        Path(folder).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot write {folder}: {error.strerror}.") from None
    for path in paths:
        path.write_bytes(files[path.name])
    return paths

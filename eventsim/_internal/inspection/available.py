"""`available`: the scenarios, models and modules that are installed."""

from __future__ import annotations

import inspect
from pathlib import Path

import pandas as pd

from ..errors import Faults
from ..scenario import discovery, documents


def available() -> pd.DataFrame:
    """List the installed scenarios, models and modules, as the command `eventsim list` does.

    The list includes those of any plugins. Each can be used by its name alone: a scenario in `run`
    or under `extends`, a model under `model`, and a module under `modules`.

    Returns:
        A frame with the columns `kind` (`scenario`, `model` or `module`), `name` and `description`.

    Raises:
        EventsimError: An installed model or module cannot be loaded.

    Examples:
        >>> import eventsim
        >>> installed = eventsim.available()
        >>> list(installed.loc[installed["name"] == "cohort", "kind"])
        ['scenario', 'model']
    """
    rows = [
        ("scenario", name, documents.read(path, Faults()).data.get("description", ""))
        for name, path in discovery.bundled_scenarios().items()
    ]
    for name in sorted(discovery.installed("models")):
        rows.append(("model", name, discovery.find_model(name, None).description))
    for name in sorted(discovery.installed("modules")):
        [module] = discovery.find_modules(name, Path(), None)
        rows.append(("module", name, inspect.cleandoc(module.__doc__ or "").split("\n")[0]))
    return pd.DataFrame(rows, columns=["kind", "name", "description"])

"""What is installed."""

from __future__ import annotations

import inspect
from pathlib import Path

import pandas as pd

from ..errors import Faults
from ..scenario import discovery, documents


def available() -> pd.DataFrame:
    """The installed scenarios, models and modules: `kind`, `name` and `description`."""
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

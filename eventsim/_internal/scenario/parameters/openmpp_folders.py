"""Matching a folder of OpenM++ or Modgen parameter files to a model's parameters."""

from __future__ import annotations

import re
from collections.abc import Iterator
from pathlib import Path

from ...datafiles.spelling import alike
from ...datafiles.value_lists import read_modgen
from ...datafiles.wanted import Wanted
from ...errors import Faults, InputError, Place, suggest
from ...model.module import Model
from ...model.plan.model_plan import ModelPlan
from ..schema import Values
from .given_values import Reader

_SETTINGS = {"simulationcases": "cases", "simulationseed": "seed"}


def read_folder(
    folder: Path, model: Model, plan: ModelPlan, place: Place, faults: Faults
) -> tuple[dict[str, Path], dict[str, int]]:
    """The file for each parameter that a folder gives, and any `cases` and `seed` in it."""
    if not folder.exists():
        raise InputError(f"there is no folder {folder}.", place)
    names = {model.openmpp.parameters.get(name, name): name for name in plan.parameters}
    files: dict[str, Path] = {}
    strangers = 0
    for name, where in _contents(folder.resolve(), place):
        file, found = Path(where.file), _parameters_called(name, names)
        if len(found) != 1:
            strangers += 1
            problem = f"the model has no parameter `{name}`. {suggest(name, names)}"
            if found:
                both = f"`{name}` could be `{found[0]}` or `{found[1]}`"
                problem = f"{both}. Give it under `parameters`, with its `file`."
            faults.add(InputError(problem, where))
        elif (first := files.setdefault(found[0], file)) != file:
            faults.add(InputError(f"{first.name} gives `{name}` too. Keep one.", where))
    if not files and not strangers:
        raise InputError(f"{folder} has no parameter files.", place)
    settings = {}
    for theirs, key in _SETTINGS.items():
        if key in files:
            wanted = Wanted(key, {}, int, int(key == "cases"), 1e12, aliases=(theirs,))
            settings[key] = int(Reader(Values(), wanted, files.pop(key), place).read().values)
    return files, settings


def _parameters_called(name: str, names: dict[str, str]) -> list[str]:
    """The parameters that a name may mean: by OpenM++ name or full name, or else by short name."""
    found = [ours for theirs, ours in (names | _SETTINGS).items() if alike(theirs, name)]
    return found or [ours for ours in names.values() if alike(ours.partition(".")[2], name)]


def _contents(folder: Path, place: Place) -> Iterator[tuple[str, Place]]:
    for file in sorted(folder.iterdir()) if folder.is_dir() else [folder]:
        # OpenM++ passes over the files in which Modgen keeps its own settings.
        is_hidden = folder.is_dir() and file.name.lower().startswith((".", "modgen_"))
        suffix = "" if is_hidden else file.suffix.lower()
        if suffix in (".csv", ".tsv"):
            yield re.sub(r"(?i)\.(id|value)$", "", file.stem), Place(str(file))
        elif suffix in (".dat", ".odat"):
            for name, values in read_modgen(file, place).items():
                yield name, Place(str(file), values.line)

"""What decides a run's results besides its input files: software, code and parameter values."""

from __future__ import annotations

import hashlib
import inspect
import json
import math
import platform
import re
import sys
from collections.abc import Iterator, Mapping
from contextlib import suppress
from importlib.metadata import version
from importlib.util import resolve_name
from pathlib import Path
from types import ModuleType
from typing import Any

import numpy as np

from ...model.dated import Dated
from ...model.lookups import Floats, Indexed
from ...model.module import supplied
from ...model.plan.model_plan import ModelPlan
from ...scenario.parameters.supplies import contents
from ...scenario.scenario import Scenario
from ..storage.run_folder import hash_of_text
from ..storage.stored_fingerprints import Reached, changed_names
from .reach import reached_from

ENGINE_REVISION = 1
"""The engine's version for replays. Raise it when the same modules and seed give other lives."""
REWORDED = Path(__file__).with_name("reworded.json")
"""For each bundled model's file that has changed only in its wording, its hash in the release.

`sources` gives that hash instead, so that the release's runs can still be replayed.
"""


def versions() -> dict[str, str]:
    """The installed versions of eventsim, Python, Numba and NumPy."""
    found = {"eventsim": version("eventsim-microsim"), "python": platform.python_version()}
    return found | {name: version(name) for name in ("numba", "numpy")}


def code_hash(plan: ModelPlan, translated: str) -> str:
    """One hash of the modules' files, their `translated` code and their derived parameters.

    A run is resumed only if this hash is unchanged.
    """
    digest = hashlib.sha256(translated.encode())
    for cls in (*map(type, plan.modules), *plan.people.classes):
        with suppress(OSError, TypeError):
            digest.update(Path(inspect.getfile(cls)).read_bytes())
    for module, declaration in plan.parameters.values():
        if declaration.formula is not None:
            for part in contents(supplied(module, declaration.name)):
                digest.update(part)
    return digest.hexdigest()


def reached(scenario: Scenario) -> Reached:
    """The fingerprint of each class, function and constant that the modules use, from memory."""
    return reached_from(scenario.modules, scenario.plan.people.classes)


def constant_since(before: Reached, scenario: Scenario) -> Reached:
    """The current fingerprints, less any that differ from those taken `before` the run.

    Whatever the run itself changed, such as a log or a cache that a module keeps, is no constant.
    """
    now = reached(scenario)
    variables = changed_names(before, now)
    return {name: each for name, each in now.items() if name not in variables}


def parameter_sums(scenario: Scenario) -> dict[str, float]:
    """A weighted sum of each parameter's numbers. Unlike a hash, it allows for rounding."""
    sums = {}
    for name in scenario.plan.parameters:
        numbers = np.concatenate([[], *_numbers(scenario.parameters.value(name))])
        weights = 1 + np.arange(1, len(numbers) + 1) * math.sqrt(2) % 1
        sums[name] = float((np.arcsinh(np.nan_to_num(numbers)) * weights).sum())
    return sums


def changed_parameters(before: Mapping[str, float], scenario: Scenario) -> list[str]:
    """The names of the parameters whose `parameter_sums` differ from those `before`.

    A derived parameter can change like this if it reads a file that has been edited.
    """
    now = parameter_sums(scenario) if before else {}
    shared = (name for name in now if name in before)
    return [n for n in shared if not math.isclose(before[n], now[n], rel_tol=1e-9, abs_tol=1e-14)]


def _numbers(value: Any) -> Iterator[Floats]:
    if isinstance(value, Dated):
        yield from (part for each in value.versions for part in _numbers(each))
    elif isinstance(value, Indexed):
        yield np.ravel(value.values).astype(float)
    elif isinstance(value, int | float):
        yield np.array([value], float)


def sources(plan: ModelPlan) -> dict[str, str]:
    """The hash of each Python file of the model, by its path within its package.

    Files that these import from the same packages count too.
    """
    classes = (*map(type, plan.modules), *plan.people.classes)
    pending = [base.__module__ for cls in classes for base in cls.__mro__]
    packages = {name.partition(".")[0] for name in pending} - {"eventsim", "builtins"}
    seen: set[str] = set()
    released = json.loads(REWORDED.read_bytes())
    found: dict[str, str] = {}
    while pending:
        name = pending.pop()
        module = sys.modules.get(name)
        if name in seen or name.partition(".")[0] not in packages or module is None:
            continue
        seen.add(name)
        with suppress(OSError, TypeError):
            path = Path(inspect.getfile(module))
            content = path.read_bytes()
            folders = (module.__package__ or "").split(".")
            own = hash_of_text(content)
            found[Path(*folders, path.name).as_posix()] = released.get(own, own)
            pending += _imported(module, content.decode(errors="replace"))
    return dict(sorted(found.items()))


def _imported(module: ModuleType, text: str) -> Iterator[str]:
    yield from (each.__name__ for each in vars(module).values() if isinstance(each, ModuleType))
    for name in re.findall(r"(?m)^\s*from ([\w.]+) import", text):
        with suppress(ImportError):
            yield resolve_name(name, module.__package__)

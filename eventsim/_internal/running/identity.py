"""What, besides its input files, decides a run's results."""

from __future__ import annotations

import hashlib
import inspect
import platform
import re
import sys
from collections.abc import Iterator
from contextlib import suppress
from importlib.metadata import version
from importlib.util import resolve_name
from pathlib import Path
from types import ModuleType

from ..inputs.supplies import contents
from ..modelling.module import supplied
from ..plan.model import ModelPlan
from ..results.folder import hash_of_text

ENGINE_REVISION = 1
"""Raise it when a change to the engine gives the same modules and seed other lives."""


def versions() -> dict[str, str]:
    found = {"eventsim": version("eventsim-microsim"), "python": platform.python_version()}
    return found | {name: version(name) for name in ("numba", "numpy")}


def code_hash(plan: ModelPlan, translated: str) -> str:
    """Of the modules' files, all the compiled code that they reach, and what they derive."""
    digest = hashlib.sha256(translated.encode())
    for cls in (*map(type, plan.modules), *plan.people.classes):
        with suppress(OSError, TypeError):
            digest.update(Path(inspect.getfile(cls)).read_bytes())
    for module, declaration in plan.parameters.values():
        if declaration.formula is not None:
            for part in contents(supplied(module, declaration.name)):
                digest.update(part)
    return digest.hexdigest()


def sources(plan: ModelPlan) -> dict[str, str]:
    """The hash of each file of the model's code, by its name within its package."""
    classes = (*map(type, plan.modules), *plan.people.classes)
    pending = [base.__module__ for cls in classes for base in cls.__mro__]
    packages = {name.partition(".")[0] for name in pending} - {"eventsim", "builtins"}
    seen: set[str] = set()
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
            found[Path(*folders, path.name).as_posix()] = hash_of_text(content)
            pending += _imported(module, content.decode(errors="replace"))
    return dict(sorted(found.items()))


def _imported(module: ModuleType, text: str) -> Iterator[str]:
    yield from (each.__name__ for each in vars(module).values() if isinstance(each, ModuleType))
    for name in re.findall(r"(?m)^\s*from ([\w.]+) import", text):
        with suppress(ImportError):
            yield resolve_name(name, module.__package__)

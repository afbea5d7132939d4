"""Importing a user's Python files, so that each run uses them as they are on disk at the time."""

from __future__ import annotations

import importlib
import importlib.util
import linecache
import re
import sys
import sysconfig
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from types import ModuleType

_STANDARD_LIBRARY = Path(sysconfig.get_path("stdlib"))


@dataclass(frozen=True)
class Imported:
    """A user's Python file, with its contents at the time when a scenario loaded it."""

    path: Path
    folder: Path
    """The folder that was on the import path when the file was imported."""
    source: bytes


_imported: dict[str, Imported] = {}
_borrowed: dict[str, Imported] = {}
"""The files that Python had already imported. A run stores them, but does not import them again."""


def refresh() -> None:
    """Forget the files imported for earlier runs, so that they are read again."""
    for name in _imported:
        sys.modules.pop(name, None)
    _imported.clear()
    _borrowed.clear()
    linecache.checkcache()
    importlib.invalidate_caches()


def imported_files() -> list[Imported]:
    """The user's files that have been imported since `refresh`, with those that they import."""
    return list((_borrowed | _imported).values())


def import_file(path: Path) -> ModuleType:
    """Import a file under its own name, so that it and its neighbours can import each other."""
    path = path.resolve()
    for module in list(sys.modules.values()):
        if _file_of(module) == path:
            _borrow(module, path.parent)
            return module
    name = path.stem
    while name in sys.modules or name in sys.stdlib_module_names:
        name += "_"
    spec = importlib.util.spec_from_file_location(name, path)
    assert spec is not None and spec.loader is not None
    with _importing_from(path.parent):
        module = sys.modules[name] = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(module)
    return module


@contextmanager
def _importing_from(folder: Path) -> Iterator[None]:
    before, setting = set(sys.modules), sys.dont_write_bytecode
    # Python would trust bytecode after an edit that kept the file's size within the same second.
    sys.dont_write_bytecode = True
    sys.path.insert(0, str(folder))
    try:
        yield
    finally:
        sys.dont_write_bytecode = setting
        sys.path.remove(str(folder))
        for name in set(sys.modules) - before:
            if _is_below(path := _file_of(sys.modules[name]), folder):
                _imported[name] = Imported(path, folder, path.read_bytes())


def _borrow(module: ModuleType, folder: Path) -> None:
    """Add a module that is already imported to `_borrowed`, with the neighbours that it imports."""
    path = _file_of(module)
    if module.__name__ not in _borrowed and _is_below(path, folder):
        _borrowed[module.__name__] = Imported(path, folder, source := path.read_bytes())
        lines = re.findall(r"(?m)^\s*(?:from|import) .*", source.decode(errors="ignore"))
        named = set(re.findall(r"\w+", " ".join(lines))) & {each.stem for each in folder.iterdir()}
        named.discard("eventsim")
        for name, other in list(sys.modules.items()):
            if name.partition(".")[0] in named:
                _borrow(other, folder)


def _file_of(module: object) -> Path:
    return Path(getattr(module, "__dict__", {}).get("__file__") or "")


def _is_below(path: Path, folder: Path) -> bool:
    """Whether a path is a user's Python file in `folder`, where Python may be installed too."""
    return (
        path.suffix == ".py"
        and path.is_relative_to(folder)
        and "site-packages" not in path.relative_to(folder).parts
        and not (
            path.is_relative_to(_STANDARD_LIBRARY) and _STANDARD_LIBRARY.is_relative_to(folder)
        )
    )

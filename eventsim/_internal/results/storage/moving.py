"""Moving and removing files, where other programs may hold them or leave their own beside them."""

from __future__ import annotations

import shutil
import stat
import time
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

_LITTER = {".DS_Store", "Thumbs.db", "desktop.ini"}
_PAUSES = (0.05, 0.2, 0.5, 1.0)


def contents_of(folder: Path) -> set[str]:
    """The names in a folder, apart from files such as `.DS_Store` that a file manager leaves."""
    return {each.name for each in folder.iterdir()} - _LITTER


def move(source: Path, target: Path) -> None:
    """Rename a file or folder, trying again for a moment if permission is refused.

    On Windows, a virus scanner or a synchroniser often holds a new file briefly.
    """
    for pause in _PAUSES:
        with suppress(PermissionError):
            source.replace(target)
            return
        time.sleep(pause)
    try:
        source.replace(target)
    except PermissionError as error:
        error.add_note("If another program has a file open there, close it and try again.")
        raise


def remove(folder: Path) -> None:
    """Delete as much of a folder as possible, including read-only files, which Windows keeps."""
    shutil.rmtree(folder, ignore_errors=True)
    for path in (each for each in folder.rglob("*") if not each.is_symlink()):
        with suppress(OSError):
            path.chmod(stat.S_IRWXU)
    shutil.rmtree(folder, ignore_errors=True)


def remove_empty(folders: Iterable[Path]) -> None:
    """Delete nested folders, given innermost first, until one is not empty or cannot be deleted."""
    with suppress(OSError):
        for each in folders:
            each.rmdir()

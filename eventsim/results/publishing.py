"""Files for the user, which appear whole or not at all, and replace nothing unasked."""

from __future__ import annotations

import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from ..errors import InputError
from . import folder as run_folder


def check_free(paths: Sequence[Path], *, force: bool) -> None:
    for path in paths:
        if path.is_dir():
            raise InputError(f"{path} is a folder. Name a file.")
        if path.exists() and not force:
            raise InputError(f"{path} exists already. Choose another, or replace it with --force.")
        for run in filter(run_folder.is_run, path.resolve().parents[:3]):
            own = run_folder.own_files(run) - {run_folder.REPORT, run_folder.BIOGRAPHIES}
            if path.resolve().relative_to(run).as_posix() in own:
                raise InputError(f"{path} is one of a run's own files. Choose another place.")


@contextmanager
def publishing(paths: Sequence[Path], *, force: bool) -> Iterator[list[Path]]:
    """Gives a draft of each path to write. They must all be in or below the first's folder."""
    check_free(paths, force=force)
    folder = paths[0].parent
    new_folders = [each for each in (folder, *folder.parents) if not each.exists()]
    try:
        folder.mkdir(parents=True, exist_ok=True)
        scratch = tempfile.TemporaryDirectory(".partial", dir=folder)
    except OSError as error:
        raise InputError(f"cannot write in {folder}: {error.strerror}.") from None
    try:
        with scratch as name:
            drafts = [Path(name, path.relative_to(folder)) for path in paths]
            for draft in drafts:
                draft.parent.mkdir(parents=True, exist_ok=True)
            yield drafts
            for draft, path in zip(drafts, paths, strict=True):
                path.parent.mkdir(parents=True, exist_ok=True)
                draft.replace(path)
    finally:
        with suppress(OSError):
            for each in new_folders:
                each.rmdir()

"""Writing the user's output files so that they appear whole, and replace nothing unasked."""

from __future__ import annotations

import os
import uuid
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path

from ...errors import InputError
from . import run_folder
from .moving import move, remove, remove_empty


def check_free(paths: Sequence[Path], *, force: bool) -> None:
    """Raise an `InputError` unless each path may be written.

    A folder and a run's own data are always refused. Any other existing file needs `force`.
    """
    for path in paths:
        if path.is_dir():
            raise InputError(f"{path} is a folder. Name a file.")
        if path.exists() and not force:
            raise _taken(path)
        for run in filter(run_folder.is_run, path.resolve().parents[:3]):
            own = run_folder.own_files(run) - {run_folder.REPORT, run_folder.BIOGRAPHIES}
            if path.resolve().relative_to(run).as_posix() in own:
                raise InputError(f"{path} is one of a run's own files. Choose another place.")


@contextmanager
def publishing(
    paths: Sequence[Path], *, force: bool, within: Path | None = None
) -> Iterator[list[Path]]:
    """Give a temporary path to write for each of `paths`, and then put all of them in place.

    If the block fails, none is put in place. The paths must all be in or below the first one's
    folder. The temporary files are kept there too, or `within` another folder of that file system.
    """
    check_free(paths, force=force)
    folder = paths[0].parent
    new_folders = [each for each in (folder, *folder.parents) if not each.exists()]
    # A temporary directory would give its private permissions to the files, on Windows.
    scratch = (within or folder) / f"{uuid.uuid4().hex[:8]}.partial"
    drafts = [scratch / "new" / path.relative_to(folder) for path in paths]
    try:
        for draft in drafts:
            draft.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot write in {folder}: {error.strerror}.") from None
    try:
        yield drafts
        _put_in_place(drafts, paths, scratch, force=force)
    finally:
        remove(scratch)
        remove_empty(new_folders)


def _put_in_place(
    drafts: Sequence[Path], paths: Sequence[Path], scratch: Path, *, force: bool
) -> None:
    """Move each draft to its path. If one fails, as when a spreadsheet has it open, undo all."""
    with ExitStack() as undoing:
        for number, (draft, path) in enumerate(zip(drafts, paths, strict=True)):
            path.parent.mkdir(parents=True, exist_ok=True)
            if force and path.exists() and len(paths) > 1:
                move(path, scratch / str(number))
                undoing.callback(move, scratch / str(number), path)
            (move if force else _move_to_new)(draft, path)
            undoing.callback(path.unlink)
        undoing.pop_all()


def _move_to_new(draft: Path, path: Path) -> None:
    """Move a draft to a free path in one step, so that only one of two writers can succeed."""
    try:
        os.link(draft, path)
    except OSError:
        # Either the name is taken, or the file system has no hard links.
        try:
            path.touch(exist_ok=False)
        except FileExistsError:
            raise _taken(path) from None
        try:
            move(draft, path)
        except BaseException:
            path.unlink()
            raise


def _taken(path: Path) -> InputError:
    return InputError(f"{path} exists already. Choose another, or replace it with --force.")

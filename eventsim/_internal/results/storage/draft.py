"""A run folder under construction: built in `OUT.partial`, and renamed `OUT` once it is whole."""

from __future__ import annotations

import json
import os
import shutil
import uuid
import zipfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ...datafiles.text import from_system
from ...errors import InputError
from ...model.lookups import Floats
from . import run_folder
from .locking import LOCK, Lock
from .moving import contents_of, move, remove, remove_empty
from .stored_fingerprints import changed_names

_CHECKPOINT, _NEXT_CHECKPOINT = "checkpoint.npz", "next.npz"
_NEW, _OLD, _DISCARDED = "run", "old", "discarded"


class Tally(NamedTuple):
    """A run's progress: each replicate's totals over the first `blocks` blocks of cases.

    `replicates` is empty until the first block is done.
    """

    blocks: int
    replicates: tuple[Floats, ...]


def partial_of(out: Path) -> Path:
    """`OUT.partial`, the folder in which the run folder `out` is built."""
    return out.with_name(f"{out.name}.partial")


def is_unfinished(out: Path) -> bool:
    """Whether a run into `out` was begun, and left a checkpoint from which to resume."""
    return (partial_of(out) / _CHECKPOINT).is_file() and (partial_of(out) / _NEW).is_dir()


class Draft:
    """A run folder that is being built, with its lock and its checkpoints.

    Making a draft only checks that `out` may be used. Within `opened`, a run calls `restore`,
    writes its files in `folder`, calls `save` as it goes, and ends with `publish`. `resume` is None
    for a command that has no such option.
    """

    def __init__(self, out: Path, *, force: bool, resume: bool | None) -> None:
        self.out, self._out, self._force, self._resume = out, out.resolve(), force, bool(resume)
        if Path.cwd().resolve().is_relative_to(self._out) or os.path.ismount(self._out):
            raise InputError(f"{out} cannot be replaced by a run. Choose a folder inside it.")
        self._home = partial_of(self._out)
        self.folder = self._home / _NEW
        self._lock = Lock(self._home, f"another run is writing {out} now")
        self._identity: Mapping[str, Any] = {}
        if not _is_vacant(self._home) and not (self._home / LOCK).is_file():
            raise InputError(f"{self._home} is in the way, and is not eventsim's. Choose another.")
        self._check_target(may_replace=force or self._resume)
        if is_unfinished(self._out) and not (force or resume):
            fix = "Start" if resume is None else "Finish it with --resume, or start"
            raise InputError(f"a run into {out} is unfinished. {fix} again with --force.")

    def _check_target(self, *, may_replace: bool) -> None:
        out = self.out
        if not _is_vacant(self._out) and not run_folder.is_run(self._out):
            raise InputError(f"{out} exists and is not a run, so it is left alone. Choose another.")
        if not _is_vacant(self._out) and not may_replace:
            raise InputError(
                f"{out} holds a run already. Choose another, or replace it with --force."
            )

    @contextmanager
    def opened(self, identity: Mapping[str, Any]) -> Iterator[None]:
        """Hold the lock on `OUT.partial`, and afterwards remove all that resuming does not need.

        `identity` is the part of run.json that must be the same for a run to be resumed.
        """
        self._identity = identity
        new_parents = [parent for parent in self._home.parents if not parent.exists()]
        try:
            self._home.mkdir(parents=True, exist_ok=True)
            self._lock.acquire()
        except (PermissionError, NotADirectoryError, FileExistsError) as error:
            raise InputError(f"cannot write {self.out}: {error.strerror}.") from None
        try:
            self._put_back_old()
            yield
        finally:
            if not (unfinished := self._lock.is_lost):
                self._put_back_old()
                if not (unfinished := is_unfinished(self._out)):
                    self.discard()
            self._lock.release()
            with suppress(OSError):
                if unfinished or contents_of(self._home) - {LOCK}:
                    # It marks the folder as eventsim's.
                    (self._home / LOCK).touch()
                else:
                    (self._home / LOCK).unlink(missing_ok=True)
                    remove_empty([self._home, *new_parents])

    def _put_back_old(self) -> None:
        """Restore the old run, if a writer moved it aside and stopped before replacing it."""
        if (self._home / _OLD).exists() and not self._out.exists():
            move(self._home / _OLD, self._out)

    def is_done(self) -> bool:
        """Whether the run that is to be resumed has already finished."""
        if not (self._resume and run_folder.is_run(self._out)):
            return False
        changed = self._changes(run_folder.read_info(self._out))
        if changed and not self._force and not is_unfinished(self._out):
            raise InputError(
                f"{self.out} holds a finished run, and {changed} changed since. Choose another "
                "folder, or replace it with --force."
            )
        if changed or is_unfinished(self._out):
            return False
        try:
            run_folder.read_tables(self._out, run_folder.read_info(self._out))
        except InputError:
            if not self._force:
                raise
            return False
        return True

    def restore(self) -> Tally | None:
        """The checkpoint from which to resume, or else None after making `folder` afresh."""
        if self._resume and is_unfinished(self._out):
            try:
                with (self._home / _CHECKPOINT).open("rb") as file, np.load(file) as saved:
                    about = json.loads(str(saved["about"]))
                    numbers = range(len(saved.files) - 1)
                    replicates = tuple(saved[f"arr_{number}"] for number in numbers)
                problem = (
                    f"{changed} changed since it began" if (changed := self._changes(about)) else ""
                )
            except (ValueError, KeyError, EOFError, zipfile.BadZipFile):
                problem = "its checkpoint is damaged"
            if not problem:
                self._force |= about["force"]
                self._check_target(may_replace=self._force)
                return Tally(about["blocks"], replicates)
            if not self._force:
                raise InputError(
                    f"the run into {self.out} cannot be resumed: {problem}. To start again, "
                    "add --force."
                )
        self._check_target(may_replace=self._force)
        self.discard()
        self.folder.mkdir()
        return None

    def _changes(self, before: Mapping[str, Any]) -> str:
        """A phrase that names what differs from an earlier run's identity, or else ""."""
        now = self._identity
        files = before.get("inputs", {}).items() ^ now["inputs"].items()
        subjects = {"code": "the model's code", "engine": "the engine", "versions": "the software"}
        changed = sorted({name.replace(run_folder.SCENARIO, "the scenario") for name, _ in files})
        if not changed and (names := changed_names(before.get("reached", {}), now["reached"])):
            changed = [f"the model's code ({', '.join(names[:3])})"]
        changed = changed or [text for key, text in subjects.items() if before.get(key) != now[key]]
        return " and ".join(changed)

    def save(self, tally: Tally) -> None:
        """Write a checkpoint, which replaces the last one in a single step."""
        self._lock.check()
        about = json.dumps({**self._identity, "blocks": tally.blocks, "force": self._force})
        with (self._home / _NEXT_CHECKPOINT).open("wb") as file:
            np.savez(file, *tally.replicates, about=about)
            file.flush()
            os.fsync(file.fileno())
        # If another program holds the last one, the next try is soon enough.
        with suppress(PermissionError):
            (self._home / _NEXT_CHECKPOINT).replace(self._home / _CHECKPOINT)

    def publish(self) -> None:
        """Flush the finished `folder` to disk and rename it `out`, in place of any old run."""
        self._lock.check()
        self._check_target(may_replace=self._force)
        for path in self.folder.rglob("*"):
            if path.is_file():
                with suppress(OSError), path.open("rb+") as file:
                    os.fsync(file.fileno())
        if run_folder.is_run(self._out):
            self._keep_users_files()
        remove(self._home / _OLD)
        if self._out.exists():
            move(self._out, self._home / _OLD)
        move(self.folder, self._out)

    def _keep_users_files(self) -> None:
        """Copy into the new run folder any files that someone added to the old one."""
        own = run_folder.own_files(self._out)
        for path in self._out.rglob("*"):
            name = path.relative_to(self._out)
            if from_system(name.as_posix()) in own or "__pycache__" in name.parts:
                continue
            if path.is_dir() and not path.is_symlink() and not any(path.iterdir()):
                (self.folder / name).mkdir(parents=True, exist_ok=True)
            elif path.is_symlink() or not path.is_dir():
                target = self.folder / name
                if name.as_posix() in run_folder.own_files(self.folder):
                    target = target.with_name(f"{target.name}.kept")
                target.parent.mkdir(parents=True, exist_ok=True)
                target.unlink(missing_ok=True)
                shutil.copy2(path, target, follow_symlinks=False)

    def discard(self) -> None:
        """Delete the checkpoint and the unfinished files, so that the run cannot be resumed."""
        for name in (_CHECKPOINT, _NEXT_CHECKPOINT):
            (self._home / name).unlink(missing_ok=True)
        for name in (_NEW, _OLD):
            with suppress(FileNotFoundError):
                # Renamed first, so that half a folder is never taken for a whole one.
                move(self._home / name, self._home / f"{_DISCARDED}-{uuid.uuid4().hex[:8]}")
        for each in self._home.glob(f"{_DISCARDED}*"):
            remove(each)


def _is_vacant(folder: Path) -> bool:
    return not folder.exists() or (folder.is_dir() and not contents_of(folder))

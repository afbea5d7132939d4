"""One writer at a time for a folder, also on file systems whose locks are missing or local.

The writer takes the system's lock if there is one. It also keeps a claim: a file that names its
process, and that it touches every second. Unlike a lock, a claim outlives a writer that is killed.
"""

from __future__ import annotations

import json
import os
import platform
import sys
import tempfile
import threading
import time
import uuid
from contextlib import ExitStack, suppress
from pathlib import Path

import filelock

from ...errors import InputError

LOCK, CLAIM = "eventsim.lock", "eventsim.claim"
_BEAT_SECONDS, _SILENT_SECONDS = 1.0, 10.0
"""How often a writer touches its claim, and how long one from elsewhere may go untouched."""


class Lock:
    """The sole right to write in a folder. `busy` is the error's text if another writer has it."""

    def __init__(self, folder: Path, busy: str) -> None:
        self._folder, self._busy, self._path = folder, busy, folder / CLAIM
        self._claim = b""
        self._held = ExitStack()

    def acquire(self) -> None:
        """Take the lock and the claim, or raise an `InputError` if another writer is at work."""
        with ExitStack() as stack:
            # The file marks the folder as eventsim's, even where it cannot be locked.
            (self._folder / LOCK).touch()
            if is_locked := _has_locks(self._folder):
                try:
                    stack.enter_context(filelock.FileLock(self._folder / LOCK, timeout=0))
                except filelock.Timeout:
                    raise InputError(f"{self._busy}.") from None
            self._stake(is_locked=is_locked)
            stack.callback(self._withdraw)
            released = threading.Event()
            stack.callback(released.set)
            threading.Thread(target=self._beat, args=[released], daemon=True).start()
            self._held = stack.pop_all()

    def release(self) -> None:
        self._held.close()

    @property
    def is_lost(self) -> bool:
        """Whether another writer has taken over the claim, as after this one was long suspended."""
        found = _read(self._path)
        return found is not None and found[0] != self._claim

    def check(self) -> None:
        """Raise an `InputError` if another writer has taken over."""
        if self.is_lost:
            raise InputError(f"{self._busy}, and has taken over from this one.")

    def _stake(self, *, is_locked: bool) -> None:
        """Write this process's claim, once any earlier claim has lapsed."""
        if found := _read(self._path):
            self._wait_for_lapse(found, is_locked=is_locked)
            if _read(self._path) == found:
                self._path.unlink(missing_ok=True)
        claim = [_machine(), os.getpid(), is_locked, uuid.uuid4().hex]
        self._claim = json.dumps(claim).encode()
        try:
            with self._path.open("xb") as file:
                file.write(self._claim)
        except FileExistsError:
            raise InputError(f"{self._busy}.") from None
        except BaseException:
            self._path.unlink(missing_ok=True)
            raise

    def _wait_for_lapse(self, found: tuple[bytes, int], *, is_locked: bool) -> None:
        """Return once the writer of the claim `found` is known to be gone. Raise if it is alive."""
        with suppress(ValueError, TypeError):
            machine, process, was_locked, _ = json.loads(found[0])
            if machine == _machine() and is_locked and was_locked:
                return
            if machine == _machine() and process != os.getpid() and os.name == "posix":
                if not _is_running(process):
                    return
                fix = f"If process {process} is something else, delete {self._path}."
                raise InputError(f"{self._busy}. {fix}")
        # Watching for a change needs no agreement between the machines' clocks.
        deadline = time.monotonic() + _SILENT_SECONDS
        while (now := _read(self._path)) == found and time.monotonic() < deadline:
            time.sleep(_BEAT_SECONDS / 4)
        if now not in (found, None):
            raise InputError(f"{self._busy}.")

    def _beat(self, released: threading.Event) -> None:
        while not released.wait(_BEAT_SECONDS):
            with suppress(OSError):
                os.utime(self._path)

    def _withdraw(self) -> None:
        if not self.is_lost:
            with suppress(OSError):
                self._path.unlink()


def _has_locks(folder: Path) -> bool:
    """Whether the folder's file system can lock files.

    A scratch file is tried directly, since each version of `filelock` meets a refusal differently.
    """
    if sys.platform != "win32":
        import fcntl

        with tempfile.TemporaryFile(dir=folder) as file:
            try:
                fcntl.flock(file.fileno(), fcntl.LOCK_EX | fcntl.LOCK_NB)
            except OSError:
                return False
    return True


def _read(path: Path) -> tuple[bytes, int] | None:
    """A claim's content and time, or None. Opening it makes a network file system look afresh."""
    try:
        with path.open("rb") as file:
            return file.read(), os.fstat(file.fileno()).st_mtime_ns
    except OSError:
        return None


def _machine() -> str:
    """This host's name and process namespace, since containers may share a name but not ids."""
    with suppress(OSError):
        return f"{platform.node()} {Path('/proc/self/ns/pid').readlink()}"
    return platform.node()


def _is_running(process: int) -> bool:
    try:
        os.kill(process, 0)
    except OSError as error:
        return not isinstance(error, ProcessLookupError)
    return True

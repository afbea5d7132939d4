"""The compile cache on disk: a file of object code for each unit, kernel or fused program.

A file's key is a hash of all that its code depends on, so an entry is never out of date.
"""

from __future__ import annotations

import contextlib
import hashlib
import json
import os
import platform
import sys
import uuid
from functools import cache
from importlib.metadata import version
from pathlib import Path

import llvmlite.binding as llvm

from .object_code import ObjectCode, processor

CACHE_VARIABLE = "EVENTSIM_CACHE"


def folder() -> Path:
    """The cache's folder: `EVENTSIM_CACHE`, or else `eventsim` in the user's cache folder."""
    if chosen := os.environ.get(CACHE_VARIABLE):
        return Path(chosen)
    base = os.environ.get("LOCALAPPDATA" if sys.platform == "win32" else "XDG_CACHE_HOME")
    return Path(base or os.path.expanduser("~/.cache")) / "eventsim"  # noqa: PTH111 - never raises


@cache
def engine_hash() -> str:
    """A hash of eventsim's own source files that machine code depends on.

    Carriage returns are left out, because Git on Windows changes the ends of lines.
    """
    package = Path(__file__).parents[2]
    parts = ("limits.py", "engine/**/*.py", "numerics/*.py", "model/plan/*.py", "model/person.py")
    files = sorted(file for part in parts for file in package.glob(part))
    return hashlib.sha256(b"".join(map(Path.read_bytes, files)).replace(b"\r", b"")).hexdigest()


@cache
def versions() -> dict[str, str]:
    """The installed versions of Numba, llvmlite, NumPy and Python."""
    found = {name: version(name.lower()) for name in ("Numba", "llvmlite", "NumPy")}
    return found | {"Python": platform.python_version()}


@cache
def _toolchain() -> str:
    return repr((engine_hash(), versions(), sys.version, llvm.get_process_triple(), processor()))


def key_of(text: str) -> str:
    """The cache key for a text, which also covers the engine, the libraries and the processor."""
    return hashlib.sha256((_toolchain() + text).encode()).hexdigest()[:40]


def _checksum(key: str, body: bytes) -> bytes:
    return hashlib.sha256(key.encode() + body).digest()


def read(key: str) -> ObjectCode | None:
    """The cached object code for a key, or None if its file is missing or damaged."""
    try:
        data = (folder() / f"{key}.unit").read_bytes()
    except OSError:
        return None
    if data[:32] != _checksum(key, data[32:]):
        return None
    header, rest = data[32:].split(b"\n", 1)
    length, entries, outside, seconds = json.loads(header)
    return ObjectCode(rest[:length], entries, outside, seconds, rest[length:])


def write(key: str, compiled: ObjectCode) -> None:
    """Store object code atomically, so that runs can share the cache.

    A failure to write is ignored, since later runs then only start more slowly.
    """
    header = [len(compiled.code), compiled.entries, compiled.outside, compiled.seconds]
    body = json.dumps(header).encode() + b"\n" + compiled.code + compiled.bitcode
    draft = folder() / f"{key}.{uuid.uuid4().hex}"
    try:
        draft.parent.mkdir(parents=True, exist_ok=True)
        draft.write_bytes(_checksum(key, body) + body)
        draft.replace(draft.with_suffix(".unit"))
    except OSError:
        with contextlib.suppress(OSError):
            draft.unlink()

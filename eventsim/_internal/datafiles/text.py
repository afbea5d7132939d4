"""Finding and opening a file, and decoding its text however it was saved."""

from __future__ import annotations

import codecs
import io
import os
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from ..errors import InputError, Place, suggest

# UTF-32's little-endian mark starts with UTF-16's, so it must be tried first.
_MARKS = {
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


def locate(folder: Path, name: str) -> Path:
    """The path of a file that a scenario in `folder` names, with `/` or Windows' backslashes."""
    try:
        os.fsencode(name)
    except UnicodeError:
        name = os.fsdecode(name.encode(errors="replace"))
    try:
        path = folder / Path(name).expanduser()
        return path if "\\" not in name or path.exists() else folder / name.replace("\\", "/")
    except (OSError, RuntimeError):
        return folder / name


def from_system(text: str) -> str:
    """A file name or command-line argument as proper text, even under an ASCII locale.

    Such a locale leaves the bytes of accented letters undecoded.
    """
    return text.encode(errors="surrogateescape").decode(errors="replace")


def read_bytes(path: Path, limit: int, asked_at: Place | None) -> bytes:
    """A file's bytes, up to `limit`.

    Any failure is an `InputError`. `asked_at` is where the user named the file.
    """
    try:
        if not path.exists():
            raise no_file(path, asked_at)
        if not path.is_file():
            raise InputError(f"{path} is not a file.", asked_at)
        check_size(path.stat().st_size, limit, str(path))
        return path.read_bytes()
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", error)
        raise InputError(f"cannot read {path}: {reason}.", asked_at) from None


def no_file(path: Path, asked_at: Place | None) -> InputError:
    """The error for a file that does not exist, with any similar name in its folder as a hint."""
    nearby = [each.name for each in path.parent.glob("*") if each.suffix == path.suffix]
    hint = suggest(path.name, nearby)
    hint = hint if hint.startswith("Did") or 0 < len(nearby) < 6 else ""
    return InputError(f"there is no file {path}. {hint}".strip(), asked_at)


def check_size(size: int, limit: int, file: str) -> None:
    """Raise an `InputError` if a file's size in bytes is over the limit."""
    if size > limit:
        raise InputError(f"this holds more than {limit // 10**6:,} MB, the limit.", Place(file))


@contextmanager
def unpacking(file: str, problem: str = "this file is damaged") -> Iterator[None]:
    """Turn a library's errors in this block into an `InputError`, and silence its warnings.

    Libraries have no one kind of error for a damaged file.
    """
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except (InputError, MemoryError):
        raise
    except Exception as error:
        raise InputError(f"{problem} ({str(error)[:100]}).", Place(file)) from None


def encoding_of(data: bytes, file: str, stated: str | None = None) -> str:
    """The encoding of a text file: by its byte-order mark, or else as `stated`, or else guessed."""
    encoding = next((name for mark, name in _MARKS.items() if data.startswith(mark)), stated)
    even, odd = data[:400:2], data[1:400:2]
    if encoding is None and max(even.count(0), odd.count(0)) > len(even) / 2:
        encoding = "utf-16-le" if odd.count(0) > even.count(0) else "utf-16-be"
    if encoding is None and 0 not in data:
        for guess in ("utf-8", "cp1252"):
            with suppress(UnicodeError):
                data.decode(guess)
                return guess
        return "latin-1"
    try:
        if encoding is None or "\0" in data.decode(encoding):
            raise InputError("this is not a text file.", Place(file))
    except LookupError:
        raise InputError(f"there is no encoding `{encoding}`.", Place(file)) from None
    except UnicodeDecodeError as error:
        place = Place(file, data.count(b"\n", 0, error.start) + 1)
        raise InputError(f"this is not valid {error.encoding} text.", place) from None
    return encoding


def lines_of(data: bytes, encoding: str) -> io.TextIOWrapper:
    """The decoded text as a stream of lines, with any kind of line end read as a newline."""
    return io.TextIOWrapper(io.BytesIO(data), encoding)


def read_text(path: Path, limit: int, asked_at: Place | None, encoding: str | None = None) -> str:
    """The text of a file of up to `limit` bytes, in the given encoding or else a guessed one."""
    data = read_bytes(path, limit, asked_at)
    found = encoding_of(data, str(path), encoding)
    if encoding is None and found in ("cp1252", "latin-1"):
        # A stray byte in UTF-8 should spoil one letter, not every accent.
        text = data.decode(errors="replace")
        if sum(not each.isascii() for each in text) > 2 * text.count("\N{REPLACEMENT CHARACTER}"):
            data, found = text.encode(), "utf-8"
    return lines_of(data, found).read()

"""Turning an exception from a user's code into one message that points at their line."""

from __future__ import annotations

import functools
import traceback
from pathlib import Path

from .errors import EventsimError, ModelError, Place

_PACKAGE = Path(__file__).parent
_LIBRARIES = {"numpy", "pandas", "scipy", "importlib"}


@functools.cache
def is_users(file: str) -> bool:
    """Whether a file counts as a user's code when a traceback is searched for the line at fault.

    Every file does, except this package's, NumPy's, pandas', SciPy's, importlib's and the standard
    library's top-level modules.
    """
    path = Path(file)
    return not (
        path.is_relative_to(_PACKAGE)
        or file.startswith("<frozen")
        or path.parent == Path(traceback.__file__).parent
        or _LIBRARIES.intersection(path.parts)
    )


def blame(error: Exception, subject: str, fallback: Place | None) -> ModelError:
    """A `ModelError` that explains `error`, and shows the last line of the user's that was running.

    The message begins with `subject`, which says what was being done. `fallback` is the place to
    report if no line of the user's was running.
    """
    frames = [f for f in traceback.extract_tb(error.__traceback__) if is_users(f.filename)][-4:]
    place = Place(frames[-1].filename, frames[-1].lineno) if frames else fallback
    if isinstance(error, EventsimError):
        place = error.place or place
    elif isinstance(error, SyntaxError) and error.filename:
        place, frames = Place(error.filename, error.lineno), []
    lines = [f"{subject}: {_explain(error)}"]
    if frames and frames[-1].line:
        lines.append(f"    {frames[-1].line}")
    lines += [f"  called from {f.filename}:{f.lineno}, in {f.name}" for f in frames[-2::-1]]
    return ModelError("\n".join(lines), place)


def _explain(error: Exception) -> str:
    if isinstance(error, EventsimError):
        return error.message
    if isinstance(error, SyntaxError):
        return f"this is not valid Python ({error.msg})."
    if isinstance(error, AttributeError) and str(error).startswith("'NoneType'"):
        return "this link is empty. Check that it `is not None` first."
    return f"{type(error).__name__}: {error}"

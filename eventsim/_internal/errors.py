"""Errors that the user can put right. Each reads as one plain message."""

from __future__ import annotations

import difflib
import sys
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Place:
    """Where something was written: a file and line, or an option such as `--set`."""

    file: str
    line: int | None = None

    def __str__(self) -> str:
        return self.file if self.line is None else f"{self.file}:{self.line}"

    @classmethod
    def of(cls, function: Callable[..., Any]) -> Place:
        return cls(function.__code__.co_filename, function.__code__.co_firstlineno)


def declared_at() -> Place:
    """The line, outside the modelling API, that is making a declaration."""
    frame = sys._getframe(1)
    while frame.f_back and frame.f_globals.get("__package__") == "eventsim._internal.model":
        frame = frame.f_back
    return Place(frame.f_code.co_filename, frame.f_lineno)


class EventsimError(Exception):
    """A fault in what the user supplied, with the place to look."""

    def __init__(self, message: str, place: Place | None = None) -> None:
        super().__init__(message, place)
        self.message = message
        self.place = place
        self.others: list[EventsimError] = []
        """Further faults that were found along with this one."""

    def __str__(self) -> str:
        return f"{self.place}: {self.message}" if self.place else self.message


class InputError(EventsimError):
    """A fault in a scenario, a data file, a run folder or an argument."""


class ModelError(EventsimError):
    """A mistake in a module."""


class ConvergenceError(EventsimError):
    """A search found no solution. `residual` is how far off it still was."""

    def __init__(self, problem: str, residual: float) -> None:
        super().__init__(f"{problem}. The residual is {residual:.3g}.")
        self.args, self.residual = (problem, residual), float(residual)


class Faults:
    """Gathers faults, so that the user can hear of them all at once."""

    def __init__(self) -> None:
        self.found: list[EventsimError] = []

    def add(self, error: EventsimError) -> None:
        for each in (error, *error.others):
            if str(each) not in map(str, self.found):
                self.found.append(each)
        error.others = []

    @contextmanager
    def caught(self) -> Iterator[None]:
        try:
            yield
        except EventsimError as error:
            self.add(error)

    def stop(self) -> None:
        """Raise the first fault, if there is one, with the rest as its `others`."""
        if self.found:
            first, *first.others = self.found
            raise first


class EventsimWarning(UserWarning):
    """The run finished, but something about it deserves a look."""


_heard: ContextVar[list[str] | None] = ContextVar("heard", default=None)


def warn(message: str) -> None:
    """Give an `EventsimWarning`. One about a scenario is also kept with its run, and its report."""
    if (heard := _heard.get()) is not None and message not in heard:
        heard.append(message)
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("eventsim."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, EventsimWarning, stacklevel=level)


@contextmanager
def hearing_warnings() -> Iterator[list[str]]:
    token = _heard.set(heard := list[str]())
    try:
        yield heard
    finally:
        _heard.reset(token)


def suggest(word: str, choices: Iterable[str]) -> str:
    """A sentence that offers the nearest choice, or else lists them."""
    known = sorted(choices)
    folded = {choice.lower(): choice for choice in known[:5000]}
    nearest = difflib.get_close_matches(word.lower()[:200], folded, n=1, cutoff=0.7)
    nearest = nearest or [each for each in folded if sorted(each) == sorted(word.lower())]
    if nearest and not word.isdigit():
        return f"Did you mean `{folded[nearest[0]]}`?"
    if not known:
        return "There are none."
    return f"Choose from: {', '.join(known[:25])}{', ...' if len(known) > 25 else '.'}"

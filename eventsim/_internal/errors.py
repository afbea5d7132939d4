"""The errors and warnings that users see, and helpers for gathering and wording them."""

from __future__ import annotations

import difflib
import sys
import warnings
from collections.abc import Callable, Collection, Iterable, Iterator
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
        """Where a function is defined."""
        return cls(function.__code__.co_filename, function.__code__.co_firstlineno)


def declared_at() -> Place:
    """The line that is making a declaration: the nearest caller outside the `model` package."""
    frame = sys._getframe(1)
    while frame.f_back and frame.f_globals.get("__package__") == "eventsim._internal.model":
        frame = frame.f_back
    return Place(frame.f_code.co_filename, frame.f_lineno)


class EventsimError(Exception):
    """A fault in what the user supplied, with the place to look.

    Catch this class to catch `InputError`, `ModelError` and `ConvergenceError` alike.

    Args:
        message: What is wrong and, where possible, how to put it right.
        place: The file and line at fault, if they are known.
    """

    def __init__(self, message: str, place: Place | None = None) -> None:
        super().__init__(message, place)
        self.message = message
        """What is wrong, without the place."""
        self.place = place
        """Where the fault is, which prints as a file and line or as an option; or `None`."""
        self.others: list[EventsimError] = []
        """Further faults that were found along with this one."""

    def __str__(self) -> str:
        return f"{self.place}: {self.message}" if self.place else self.message


class InputError(EventsimError):
    """A fault in a scenario, a data file, a run folder or an argument.

    A module can raise one from a `before_run` method, to refuse a scenario's values.

    Args:
        message: What is wrong and, where possible, how to put it right.
        place: The file and line at fault, if they are known.
    """


class ModelError(EventsimError):
    """A mistake in a model's code, found when it is declared, compiled or simulated.

    When a module's function raises any other exception during a run, the run raises a `ModelError`
    that gives the function's file and line.

    Args:
        message: What is wrong and, where possible, how to put it right.
        place: The file and line at fault, if they are known.
    """


class ConvergenceError(EventsimError):
    """An iterative search, such as that of `LifeCycle.solve`, ended without a solution.

    Args:
        problem: What did not converge, as a sentence without its full stop.
        residual: How far from a solution the search still was.

    Attributes:
        residual (float): How far from a solution the search still was.
    """

    def __init__(self, problem: str, residual: float) -> None:
        super().__init__(f"{problem}. The residual is {residual:.3g}.")
        self.args, self.residual = (problem, residual), float(residual)


class Faults:
    """A collector of errors, so that the user can hear of them all at once."""

    def __init__(self) -> None:
        self.found: list[EventsimError] = []

    def add(self, error: EventsimError) -> None:
        """Keep an error and its `others`, leaving out any whose text is already kept."""
        for each in (error, *error.others):
            if str(each) not in map(str, self.found):
                self.found.append(each)
        error.others = []

    @contextmanager
    def caught(self) -> Iterator[None]:
        """Keep any `EventsimError` that ends the `with` block, and carry on after the block."""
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
    """A warning that the work went on, but that something about it deserves a look."""


_heard: ContextVar[list[str] | None] = ContextVar("heard", default=None)


def warn(message: str) -> None:
    """Issue an `EventsimWarning`.

    A warning that is issued while a scenario loads, as from a `before_run` method, is also stored
    with the run and shown in its report.

    Args:
        message: What deserves a look, as a sentence for the model's user.
    """
    if (heard := _heard.get()) is not None and message not in heard:
        heard.append(message)
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("eventsim."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, EventsimWarning, stacklevel=level)


@contextmanager
def hearing_warnings() -> Iterator[list[str]]:
    """Give a list that gathers each distinct message passed to `warn` inside the `with` block."""
    token = _heard.set(heard := list[str]())
    try:
        yield heard
    finally:
        _heard.reset(token)


def check_names(
    names: Iterable[str], known: Collection[str], problem: str, place: Place | None = None
) -> None:
    """Refuse the first of `names` that is not `known`, and suggest one that is.

    `problem` is a sentence with `{}` where the name goes, as in "there is no table `{}`."
    """
    if unknown := [name for name in names if name not in known]:
        raise InputError(f"{problem.replace('{}', unknown[0])} {suggest(unknown[0], known)}", place)


def suggest(word: str, choices: Iterable[str]) -> str:
    """A sentence for an error message: the choice nearest to a misspelt `word`, or the choices."""
    known = sorted(choices)
    folded = {choice.lower(): choice for choice in known[:5000]}
    nearest = difflib.get_close_matches(word.lower()[:200], folded, n=1, cutoff=0.7)
    nearest = nearest or [each for each in folded if sorted(each) == sorted(word.lower())]
    if nearest and not word.isdigit():
        return f"Did you mean `{folded[nearest[0]]}`?"
    if not known:
        return "There are none."
    return f"Choose from: {', '.join(known[:25])}{', ...' if len(known) > 25 else '.'}"

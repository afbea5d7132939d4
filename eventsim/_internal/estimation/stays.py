"""Stays and states, the common form that every layout of event histories is read into.

A *stay* is a stretch of time for which one person was observed in one state. It ends in a *move* to
another state, or is censored.
"""

from __future__ import annotations

import difflib
import re
from dataclasses import dataclass, fields, replace
from typing import Any, Self

import numpy as np

from ..datafiles.spelling import alike, has_marks
from ..errors import InputError, suggest, warn
from ..model.lookups import Floats, Ints
from .fit_keys import FitKeys
from .rows import Rows, same_key

NOWHERE = -1
_FIRST_STATE, _MOST_STATES = "event-free", 50
_MARKUP = re.compile(r"<[a-z/][^>]*>|&\w+;|\*|[(\[]\w[)\]]$")
_SETTLE = "To settle that, list `states`, with the one that people start in first."
Move = tuple[int, int]
"""The numbers of the state that a transition leaves, and of the state that it enters."""


@dataclass
class Stays:
    """All the stays of a file, as parallel arrays in order of person and time.

    `row` is the position of the file's row that a stay came from, and `origin` is the state that it
    was spent in. `start` and `stop` are in the file's own times.
    """

    row: Ints
    person: Ints
    start: Floats
    stop: Floats
    origin: Ints
    to: Ints
    """The state that each stay ends in, or NOWHERE if the person did not move."""

    def taking(self, chosen: Any) -> Self:
        """The stays that a mask or an array of positions selects."""
        return replace(self, **{f.name: getattr(self, f.name)[chosen] for f in fields(self)})

    @property
    def opens(self) -> Any:
        """Whether each stay is its person's first."""
        return np.diff(self.person, prepend=-1) != 0


class States:
    """The states of a file, numbered in the order in which they are listed or first met.

    They are `closed` if the keys `states` or `transitions` list them, so that no other is accepted.
    """

    def __init__(self, keys: FitKeys) -> None:
        self.labels: list[str] = []
        self._respelt: dict[str, str] = {}
        self.labels += {same_key(label): label for label in keys.states}.values()
        self.closed = bool(keys.states)
        self.moves: list[Move] = [self._move(text) for text in keys.transitions]
        """The transitions that the key `transitions` lists."""
        self.closed |= bool(self.moves)
        if len(set(self.moves)) < len(self.moves):
            raise InputError("`transitions` lists one of them twice.")

    def number(self, label: str) -> int | None:
        """The number of the state `label`. A new state is added, or gives None if `closed`."""
        known = [same_key(each) for each in self.labels]
        if same_key(label) in known:
            return known.index(same_key(label))
        if len(near := [each for each in self.labels if alike(each, label)]) == 1:
            self._respelt[label] = near[0]
            return self.labels.index(near[0])
        if self.closed:
            return None
        self.labels.append(label)
        return len(known)

    def find(self, label: str, key: str) -> int:
        """The number of the state `label`, or an `InputError` that blames `key`."""
        if (found := self.number(label)) is None:
            raise InputError(f"`{key}`: {self.unknown(label)}")
        return found

    def unknown(self, label: str) -> str:
        return f"`{label}` is not one of the states. {suggest(label, self.labels)}"

    def _move(self, text: str) -> Move:
        ends = [end.strip() for end in re.split("->|\N{RIGHTWARDS ARROW}", text)]
        ends = ends if len(ends) > 1 else [end.strip() for end in text.split(" to ")]
        if len(ends) != 2 or not all(ends) or same_key(ends[0]) == same_key(ends[1]):
            raise InputError(f"write a transition as in `well -> ill`, not `{text}`.")
        return self.find(ends[0], "transitions"), self.find(ends[1], "transitions")

    def name(self, move: Move) -> str:
        return f"{self.labels[move[0]]} -> {self.labels[move[1]]}"

    def first(self) -> int:
        """The number of the state that people start in, which is `event-free` if none is known."""
        return 0 if self.labels else self.find(_FIRST_STATE, "states")

    def of_rows(self, rows: Rows, codes: Ints, labels: list[str]) -> Ints:
        """Each row's state, from its code among `labels`. A negative code gives NOWHERE."""
        used = sorted(np.unique(codes[codes >= 0]), key=lambda code: _as_number(labels[code]))
        found = {code: self.number(labels[code]) for code in used}
        unknown = [code for code, number in found.items() if number is None]
        rows.refuse(
            np.flatnonzero(np.isin(codes, unknown)), lambda r: self.unknown(labels[codes[r]])
        )
        if len(self.labels) > _MOST_STATES:
            problem = f"there are over {_MOST_STATES} states, such as `{self.labels[-1]}`."
            raise InputError(f"{problem} Is this the right column?", rows.sheet.place)
        numbers = [found.get(code) or 0 for code in range(len(labels))]
        return np.array([*numbers, NOWHERE], np.int64)[codes]

    def in_column(self, rows: Rows, column: str) -> Ints:
        """Each row's state, from a column in which every row must have one."""
        codes, labels = rows.labels(column)
        rows.refuse(np.flatnonzero(codes < 0), f"`{column}` has no value here.")
        return self.of_rows(rows, codes, labels)

    def warn_of_misspellings(self) -> None:
        for label, state in () if self.closed else self._respelt.items():
            warn(f"`{label}` is taken for the state `{state}`. {_SETTLE}")
        for label in () if self.closed else filter(_MARKUP.search, self.labels):
            warn(f"`{label}` is taken for a state, marks and all. {_SETTLE}")
        wordy = [each for each in self.labels if not re.search(r"\d", each) and not has_marks(each)]
        for number, label in enumerate(wordy if not self.closed else ()):
            for close in difflib.get_close_matches(label, wordy[:number], 1, 0.85):
                problem = f"`{label}` and `{close}` are taken for two states. If so, list `states`."
                warn(problem)


def _as_number(label: str) -> float:
    return float(label) if re.fullmatch(r"\d+(\.0)?", label) else 0.0

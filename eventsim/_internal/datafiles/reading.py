"""The record of how a file was understood, which `eventsim check` prints and a run keeps."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import asdict, dataclass, field
from itertools import groupby
from pathlib import Path
from typing import Any

from .text import from_system

VALUES, NOT_USED, BOOKKEEPING = "values", "not used", "not used (bookkeeping)"
EXACTLY = "exactly"
_MOST_LISTED = 12


@dataclass
class Column:
    """One column of a file, with what it was used for and in which unit."""

    name: str
    role: str = NOT_USED
    unit: str = ""


@dataclass
class LabelMatch:
    """A label in a file, the level or band that it was read as, and `how` the two were matched."""

    dimension: str
    in_file: str
    read_as: str
    how: str


@dataclass
class Reading:
    """The record of how one file was understood.

    Other classes hold it as their `record`. `read_for` names the parameter or other use of the
    file. `dimensions` are in the file's order. `left_out` describes the rows that were dropped, and
    `notes` the guesses that were made.
    """

    path: Path = field(default_factory=Path)
    read_for: str = ""
    format: str = ""
    columns: list[Column] = field(default_factory=list)
    dimensions: list[str] = field(default_factory=list)
    labels: list[LabelMatch] = field(default_factory=list)
    left_out: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    titles: list[str] = field(default_factory=list)
    has_footnotes: bool = False

    @property
    def file(self) -> str:
        return from_system(self.path.name)

    def match(self, dimension: str, in_file: str, read_as: str, how: str) -> None:
        """Record, once, which level or band a label of the file was read as."""
        if (found := LabelMatch(dimension, in_file.strip(), read_as, how)) not in self.labels:
            self.labels.append(found)

    def give_unit(self, unit: str) -> None:
        """Record the unit of the columns of values, such as "as yearly rates"."""
        for column in (each for each in self.columns if each.role == VALUES):
            column.unit = ", ".join(filter(None, (unit, column.unit)))

    @property
    def in_brief(self) -> list[str]:
        """A line for each thing that was left out or guessed. `eventsim run` prints only these."""
        unused = [each.name for each in self.columns if each.role == NOT_USED]
        passed_over = [f"columns not used: {listed(unused)}"] * bool(unused)
        return [f"{self.file}: {each}" for each in (*self.left_out, *passed_over, *self.notes)]

    def as_data(self) -> dict[str, Any]:
        """The record as `run.json` and `study.json` keep it."""
        private = ("path", "titles", "has_footnotes")
        kept = {key: value for key, value in asdict(self).items() if key not in private}
        return {"file": self.file, **kept, "left_out": self._all_left_out}

    @property
    def _all_left_out(self) -> list[str]:
        return [*(f"above the header: `{title}`" for title in self.titles), *self.left_out]

    def lines(self) -> list[str]:
        """The record as `check` and `fit` print it: a title, then a line for each fact."""
        lines = [f"{self.file} ({self.format}), for {self.read_for}"]
        for (role, unit), same in groupby(self.columns, lambda each: (each.role, each.unit)):
            names = [f"`{each.name}`" for each in same]
            lines.append(
                f"column{'s' * (len(names) > 1)} {listed(names)}: {role}" + f", {unit}" * bool(unit)
            )
        lines += [f"dimensions, in order: {', '.join(self.dimensions)}"] * bool(self.dimensions)
        for (name, how), alike in groupby(self.labels, lambda each: (each.dimension, each.how)):
            matches = list(alike)
            differ = any(each.in_file != each.read_as for each in matches)
            pairs = [f"`{each.in_file}`" + f" as {each.read_as}" * differ for each in matches]
            lines.append(f"{name}, {how}: {listed(pairs)}")
        return [*lines, *self._all_left_out, *self.notes]


def listed(names: Sequence[str]) -> str:
    """The names with commas between them, cut short if they are many."""
    if len(names) <= _MOST_LISTED:
        return ", ".join(names)
    return f"{', '.join(names[: _MOST_LISTED - 1])}, ... {names[-1]} ({len(names):,} in all)"


_kept: ContextVar[list[Reading] | None] = ContextVar("kept", default=None)


def keep(reading: Reading) -> None:
    """Add a record to the list of the enclosing `recording`, if any. It may still be amended."""
    if (kept := _kept.get()) is not None:
        kept.append(reading)


@contextmanager
def recording(into: list[Reading]) -> Iterator[list[Reading]]:
    """Gather `into` a list the record of each file that is read in this block, without repeats."""
    token = _kept.set(into)
    try:
        yield into
    finally:
        _kept.reset(token)
        into[:] = {repr(each): each for each in into}.values()

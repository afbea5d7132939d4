"""Reading a starting population: a row for each person, with a weight, an age and states."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from ...datafiles.columns import labels_in
from ...datafiles.file_options import CellOptions
from ...datafiles.headers import Vocabulary
from ...datafiles.labels import Flag, OtherNames, levels_of
from ...datafiles.person_rows import read_people
from ...datafiles.reading import keep
from ...datafiles.text import locate
from ...datafiles.tidy import read_values
from ...datafiles.wanted import Wanted
from ...errors import Faults, InputError, Place, check_names
from ...model.categories import Categories
from ...model.derived_states import Spell
from ...model.lookups import Floats
from ...model.plan.people_plan import PeoplePlan
from ...model.states import Array, State
from ..documents import Document
from ..schema import PopulationKeys
from .population_ages import Ages
from .population_columns import PopulationColumns
from .population_doubts import Doubts

KEY = "starting_population"


@dataclass(frozen=True)
class Slot:
    """A state that a file's column can set: a stored state, an element of an array, or a spell."""

    attribute: Any
    kind: type
    index: int | None = None

    @property
    def levels(self) -> type[Categories] | None:
        return levels_of(self.kind)


def _slots(people: PeoplePlan) -> Iterator[tuple[str, Slot]]:
    for name, each in people.attributes.items():
        if isinstance(each, State) and each.writable and name not in ("weight", "entrant"):
            yield name, Slot(each, each.kind)
        elif isinstance(each, Spell):
            yield name, Slot(each, float)
        elif isinstance(each, Array):
            for index in range(each.state.length):
                yield f"{name}[{index}]", Slot(each, each.state.kind, index)


class Microdata:
    """A starting population as read from its file, in arrays with an element for each row.

    A person's age at the start lies from `youngest` up to `oldest`. `states` has the values of each
    state that the file gives, with NaN where the model is left to set it.
    """

    def __init__(
        self,
        keys: PopulationKeys,
        document: Document,
        folder: Path,
        people: PeoplePlan,
        others: OtherNames,
        start: float,
    ) -> None:
        self.keys, self.folder, self._document, self.others = keys, folder, document, others
        self.slots = dict(_slots(people))
        self._levels = {name: slot.levels for name, slot in self.slots.items()}
        self.notes: list[str] = []
        columns = self._open()
        faults = Faults()
        self.states: dict[str, Floats] = {}
        for name in (name for name in self.slots if name in columns):
            with faults.caught():
                self.states[name] = self._state(name, columns[name])
        with faults.caught():
            ages = Ages(self._sheet, keys, self._numbers, self.refuse)
            self.youngest, self.oldest = ages.read(columns, start)
        with faults.caught():
            self.weights = self._weights(columns.get("weight"))
        faults.stop()
        Doubts(self._sheet, keys, columns, self._levels, others, self.weights).warn()
        record = self._sheet.record
        record.notes.append(f"{len(self._sheet.lines):,} rows give {', '.join(columns)}")
        self.notes += record.in_brief
        self.adjust: Callable[[Floats], Floats] = lambda weights: weights
        """Rakes any weights to the known totals. Without totals, it leaves them as they are."""
        self.resampled: Floats | None = None
        """The weights from the latest `resample`, which runs then use in place of `weights`."""

    def resample(self, generator: np.random.Generator) -> None:
        """Draw new weights into `resampled` by Rubin's Bayesian bootstrap, and rake them.

        Unlike the ordinary bootstrap, it never leaves a cell of the totals empty.
        """
        weights = self.weights * generator.exponential(size=len(self.weights))
        self.resampled = self.adjust(weights * (self.weights.sum() / weights.sum()))

    def at(self, *keys: str | int) -> Place:
        """The file and line of a key under `starting_population`."""
        return self._document.place(KEY, *keys)

    def _open(self) -> dict[str, int]:
        """Read the file, and find the column of each state."""
        keys, names = self.keys, ["age", "born", "weight", *self.slots]
        for key, named in (("columns", keys.columns), ("labels", keys.labels)):
            for name in (each for each in named if each not in (*keys.rows, *keys.skip)):
                problem = "`{}` is not a state that a file can set."
                check_names([name], names, problem, self.at(key, name))
        if keys.weight is not None:
            keys = keys.model_copy(update={"columns": {**keys.columns, "weight": keys.weight}})
        categories = {
            slot.levels for slot in self.slots.values() if slot.levels not in (None, Flag)
        }
        known = Vocabulary(
            [*names, *keys.columns.values()], filter(None, categories), self.others, of_people=True
        )
        path = locate(self.folder, keys.file)
        self._sheet = sheet = read_people(path, known, keys, self.at("file"))
        sheet.record.read_for = "the starting population"
        keep(sheet.record)
        return PopulationColumns(sheet, keys, self._levels, self.others).found

    def refuse(self, bad: Any, problem: str, values: Floats | None = None) -> None:
        """Raise an `InputError` at each row where `bad` is true, quoting its value if given."""

        def explain(row: int) -> str:
            return problem if values is None else f"{problem}, not {values[row]:.10g}."

        self._sheet.refuse(np.flatnonzero(bad), explain)

    def _numbers(self, name: str, column: int, wanted: Wanted, fix: str = "") -> Floats:
        sheet, options = self._sheet, CellOptions(decimal=self.keys.decimal)
        texts, faults = sheet.columns[column], Faults()
        if wanted.levels or name in self.keys.labels:
            texts = labels_in(sheet, column, self.keys.labels.get(name, {}))
        values = read_values(sheet, texts, sheet.lines, wanted, options, faults)
        coded = f" If it is a code, give its meaning under `labels: {{{name}: ...}}`."
        for fault in faults.found:
            fault.message = f"`{name}`: {fault.message}{coded * bool(wanted.levels)}"
        faults.stop()
        for bad, rule in wanted.breaches(values):
            self.refuse(bad, f"`{name}` must {rule}", values)
        if not fix or self.keys.missing == "error":
            fix = fix or f' To leave such rows out, add `skip: {{{name}: ""}}`.'
            self.refuse(np.isnan(values), f"`{name}` has no value here.{fix}")
        return values

    def _state(self, name: str, column: int) -> Floats:
        slot = self.slots[name]
        least = 0 if isinstance(slot.attribute, Spell) else -math.inf
        fix = " To leave it to the model, add `missing: model`."
        return self._numbers(
            name, column, Wanted(name, {}, slot.kind, least, others=self.others), fix
        )

    def _weights(self, column: int | None) -> Floats:
        if column is None:
            return np.ones(len(self._sheet.lines))
        weights = self._numbers("weight", column, Wanted("weight", {}, minimum=0))
        if not weights.any():
            raise InputError("every weight is zero.", self._sheet.place)
        return weights

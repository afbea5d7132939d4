"""Reading a starting population: a row for each person, with a weight, an age and states."""

from __future__ import annotations

import difflib
import math
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa

from ..errors import Faults, InputError, Place, suggest, warn
from ..modelling.categories import AGE, YEAR, Categories
from ..modelling.derived import Spell
from ..modelling.lookups import Floats
from ..modelling.states import Array, State
from ..plan.people import People
from ..reading import dates, words
from ..reading.bands import band_of, not_a_band, side_by_side
from ..reading.columns import find_column, translated
from ..reading.headers import Vocabulary
from ..reading.labels import Flag, OtherNames, levels_of
from ..reading.numbers import matches
from ..reading.options import CellOptions
from ..reading.people import read_people
from ..reading.sheets import Labels, refuse
from ..reading.text import locate
from ..reading.tidy import read_values
from ..reading.wanted import Wanted
from .documents import Document
from .schema import PopulationKeys

KEY = "starting_population"
_USUAL_NAMES = {
    "weight": ("wgt", "wt", "wght", "weights", "poids"),
    "born": ("birth_year", "year_of_birth"),
}


@dataclass(frozen=True)
class Slot:
    """A state that a column can set: a stored one, an element of an array, or a spell."""

    attribute: Any
    kind: type
    index: int | None = None

    @property
    def levels(self) -> type[Categories] | None:
        return levels_of(self.kind)


def _slots(people: People) -> Iterator[tuple[str, Slot]]:
    for name, each in people.attributes.items():
        if isinstance(each, State) and each.writable and name not in ("weight", "entrant"):
            yield name, Slot(each, each.kind)
        elif isinstance(each, Spell):
            yield name, Slot(each, float)
        elif isinstance(each, Array):
            for index in range(each.state.length):
                yield f"{name}[{index}]", Slot(each, each.state.kind, index)


class Microdata:
    """Each person is aged from `youngest` up to `oldest`. NaN in `states` is left to the model."""

    def __init__(
        self,
        keys: PopulationKeys,
        document: Document,
        folder: Path,
        people: People,
        others: OtherNames,
        start: float,
    ) -> None:
        self.keys, self.folder, self._document, self.others = keys, folder, document, others
        self.slots = dict(_slots(people))
        self.notes: list[str] = []
        columns = self._open()
        faults = Faults()
        self.states: dict[str, Floats] = {}
        for name in (name for name in self.slots if name in columns):
            with faults.caught():
                self.states[name] = self._state(name, columns[name])
        with faults.caught():
            self.youngest, self.oldest = self._ages(columns, start)
        with faults.caught():
            self.weights = self._weights(columns.get("weight"))
        faults.stop()
        self.adjust: Callable[[Floats], Floats] = lambda weights: weights
        """Makes weights meet the totals, if there are any to rake to."""
        self.resampled: Floats | None = None
        """Weights to use in place of `weights`."""

    def resample(self, generator: np.random.Generator) -> None:
        """By Rubin's Bayesian bootstrap, which never leaves a cell of the totals empty."""
        weights = self.weights * generator.exponential(size=len(self.weights))
        self.resampled = self.adjust(weights * (self.weights.sum() / weights.sum()))

    def at(self, *keys: str | int) -> Place:
        return self._document.place(KEY, *keys)

    def _open(self) -> dict[str, int]:
        """Read the file, and find the column of each state."""
        keys, names = self.keys, ["age", "born", "weight", *self.slots]
        for name in (
            n for n in (*keys.columns, *keys.labels) if n not in [*names, *keys.rows, *keys.skip]
        ):
            problem = f"`{name}` is not a state that a file can set. {suggest(name, names)}"
            raise InputError(
                problem, self.at("columns" if name in keys.columns else "labels", name)
            )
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
        columns: dict[str, int] = {}
        headed = {key for name in sheet.names for key in words.keys(name)}
        # Names that the scenario gives, then the states' own, come before mere synonyms.
        for name in sorted(
            names, key=lambda n: (n not in keys.columns, words.key(n) not in headed)
        ):
            for alias in (name, *_USUAL_NAMES.get(name, ())):
                column = find_column(sheet, alias, keys, columns.values())
                if column is not None and name not in columns:
                    columns[name] = column
        unused = [
            h.name for n, h in enumerate(sheet.headings) if n not in columns.values() and h.name
        ]
        rivals = [each for each in unused if words.key(each) in _USUAL_NAMES["weight"]]
        if rivals and "weight" not in keys.columns:
            both = f"both `{sheet.headings[columns['weight']].name}` and `{rivals[0]}`"
            problem = f"{both} could be the weights. Choose one, as in `weight: {rivals[0]}`."
            raise InputError(problem, sheet.place)
        self._warn_of_near_misses(unused, [name for name in names if name not in columns])
        notes = [*sheet.notes, f"{len(sheet.lines):,} rows give {', '.join(columns)}"]
        notes += [
            f"columns not used: {', '.join(unused[:12])}{', ...' * (len(unused) > 12)}"
        ] * bool(unused)
        self.notes += [f"{path.name}: {note}" for note in notes]
        return columns

    def _warn_of_near_misses(self, unused: list[str], unset: list[str]) -> None:
        for heading in (each for each in unused if "kg" not in words.words(each)):
            close = difflib.get_close_matches(words.fold(heading), unset, 1, 0.8)
            close += [name for name in unset if name in words.words(heading)]
            close += ["weight"] * bool(
                re.search(r"wt|wgh?t|weight$|poids|ponder", words.key(heading))
                and "weight" in unset
            )
            if close:
                warn(
                    f"{self._sheet.place}: the column `{heading}` is not used. If it is "
                    f"`{close[0]}`, add `columns: {{{close[0]}: {heading}}}`."
                )

    def refuse(self, bad: Any, problem: str, values: Floats | None = None) -> None:
        def explain(row: int) -> str:
            return problem if values is None else f"{problem}, not {values[row]:.10g}."

        refuse(self._sheet.file, self._sheet.lines, np.flatnonzero(bad), explain)

    def _texts(self, name: str, column: int) -> pa.Array:
        texts = self._sheet.columns[column]
        if name not in self.keys.labels:
            return texts
        labels = translated(Labels.of(texts), self.keys.labels[name])
        return pa.array(labels.texts, pa.string()).take(labels.codes)

    def _numbers(self, name: str, column: int, wanted: Wanted, fix: str = "") -> Floats:
        sheet, options = self._sheet, CellOptions(decimal=self.keys.decimal)
        texts, faults = self._texts(name, column), Faults()
        values = read_values(sheet, texts, sheet.lines, wanted, options, faults)
        coded = f" If it is a code, give its meaning under `labels: {{{name}: ...}}`."
        for fault in faults.found:
            fault.message = f"`{name}`: {fault.message}{coded * bool(wanted.levels)}"
        faults.stop()
        for bad, rule in wanted.breaches(values):
            self.refuse(bad, f"`{name}` must {rule}", values)
        if not fix or self.keys.missing == "error":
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

    def _ages(self, columns: dict[str, int], start: float) -> tuple[Floats, Floats]:
        name = "age" if "age" in columns else "born"
        if name not in columns:
            problem = (
                "there is no column `age` or `born`. Say which it is with `columns: {age: ...}`."
            )
            raise InputError(problem, self._sheet.place)
        texts, heading = self._texts(name, columns[name]), self._sheet.headings[columns[name]].name
        if name == "born" and matches(texts, dates.ANY_DATE).any():
            low, high = self._bands(name, Labels.of(self._year_first(texts)))
        elif matches(texts, r"^[\d.,\seE]*$").all():
            if re.search("grp|group", words.key(heading)) and name not in self.keys.columns:
                raise InputError(
                    f"`{heading}` has numbers, which may be codes. Say what they mean under "
                    f"`labels`; or, if they are ages, add `columns: {{age: {heading}}}`.",
                    self._sheet.place,
                )
            low = self._numbers(name, columns[name], Wanted(name, {}))
            high = low + (not self.keys.exact_age and (low == np.floor(low)).all())
        else:
            low, high = self._bands(name, Labels.of(texts))
        if name == "born":
            self.refuse(low > start, f"`born` must be by `start`, which is {start:g}", low)
            low, high = np.maximum(start - high, 0), start - low
        elif name not in self.keys.labels:
            units = dates.units_of_age(heading)
            low, high = low / units, high / units
        self.refuse((low < 0) | (low > 200), "`age` must be from 0 to 200", low)
        return low, high

    def _year_first(self, texts: pa.Array) -> pa.Array:
        """Dates as `2024-02-01`, and anything else as it is."""
        sheet, own = self._sheet, dates.Dates(self._sheet.columns)
        doubtful = own.first_in_doubt(texts)
        refuse(sheet.file, sheet.lines, doubtful, lambda _: f"`born` {dates.TWO_WAYS}")
        found = own.parse(texts).dt.strftime("%Y-%m-%d")
        is_date = matches(texts, dates.ANY_DATE) & found.notna().to_numpy()
        return pa.array(np.where(is_date, found, texts.to_pylist()), pa.string())

    def _bands(self, name: str, labels: Labels) -> tuple[Floats, Floats]:
        axis = AGE if name == "age" else YEAR
        alone = [band_of(text, axis) for text in labels.texts]

        def problem(row: int) -> str:
            text = labels.texts[labels.codes[row]].strip()
            if alone[labels.codes[row]] is None:
                return not_a_band(text, name)
            example = f'labels: {{{name}: {{"{text}": 85-99}}}}'
            return f"`{text}` has no end to spread people up to. Give one, as in `{example}`."

        unusable = np.array([band is None or math.isinf(band.high - band.low) for band in alone])
        firsts = np.unique(labels.codes, return_index=True)[1]
        refuse(
            self._sheet.file,
            self._sheet.lines,
            [r for r in firsts if unusable[labels.codes[r]]],
            problem,
        )
        bands = [band for band in alone if band]
        if all(band.form == "range" for band in bands):
            bands = side_by_side(bands, axis, starts=False)
        exact = self.keys.exact_age or any(
            b.form == "number" and not b.low.is_integer() for b in bands
        )
        ends = np.array(
            [
                (b.low, b.low if b.form == "date" or (exact and b.form == "number") else b.high)
                for b in bands
            ]
        )
        return ends[labels.codes, 0], ends[labels.codes, 1]

"""The columns of a file of event histories, as numbers, times and labels."""

from __future__ import annotations

import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ..errors import Faults, InputError, Place, suggest
from ..modelling.lookups import Floats
from ..reading import dates, words
from ..reading.columns import no_column, translated
from ..reading.dates import YEAR_DAYS
from ..reading.headers import Vocabulary
from ..reading.numbers import matches
from ..reading.options import CellOptions
from ..reading.people import read_people
from ..reading.sheets import Ints, Labels, refuse
from ..reading.tidy import read_values
from ..reading.wanted import Wanted
from .keys import FitKeys

_USUAL = {
    "id": "id case person subject patient personid subjectid patientid pid ptnum patnr",
    "start": "start tstart entry enter begin starttime startdate entrydate time1 t0",
    "stop": "stop tstop exit end stoptime endtime enddate exitdate time2 time futime t",
    "length": "length duration sojourn",
    "state": "state from fromstate origin",
    "to": "to tostate nextstate destination cause event",
    "status": "status observed died death dead failed fail d",
    "weight": "weight weights wgt",
    "age": "age",
    "born": "born birth birthdate dateofbirth dob",
}
_EMPTY = {"", ".", "..", "?", "na", "n/a", "n.a.", "nan", "null", "#n/a", "<na>"}
_NO_EVENT = {
    "0",
    "false",
    "f",
    "no",
    "n",
    "non",
    "faux",
    "none",
    "alive",
    "eventfree",
    "noevent",
    "-",
}
_OTHER_PROGRAMS = (".dta", ".sav", ".rds", ".rda", ".rdata", ".sas7bdat", ".xpt")


class Rows:
    """`notes` says how the file was read."""

    def __init__(self, path: Path, keys: FitKeys, asked_at: Place | None) -> None:
        if path.suffix.lower() in _OTHER_PROGRAMS:
            problem = "save this as CSV or, in Python, read it with pandas and fit the frame."
            raise InputError(problem, Place(str(path)))
        self.keys = keys
        given = (getattr(keys, role) for role in (*_USUAL, "visit", "entered") if role != "to")
        names = [*filter(None, given), *keys.to, *(keys.covariates or ()), *keys.rows, *keys.skip]
        names += [column for pair in keys.reached.values() for column in pair]
        known = Vocabulary([*names, *" ".join(_USUAL.values()).split()], [], {}, of_people=True)
        self.sheet = read_people(path, known, keys, asked_at)
        self.notes = [f"{path.name}: {note}" for note in self.sheet.notes]
        self.roles: dict[str, str] = {}
        """The column of each role that has been found."""
        self.has_dates = False
        self._dates = dates.Dates(self.sheet.columns)
        self._stated = {words.key(name) for name in names}

    def __len__(self) -> int:
        return len(self.sheet.lines)

    def find(self, role: str) -> str | None:
        """The column that the keys give for a role, or else one with a usual name."""
        stated = self.roles.get(role) or getattr(self.keys, role)
        found = stated if isinstance(stated, str) else None
        taken = {*map(words.key, self.roles.values()), *self._stated} - {"age"}
        for key in _USUAL[role].split() if found is None else ():
            if key not in taken and self.has(key):
                found = found or self.sheet.headings[self._position(key)].name
        if found is not None:
            self.roles[role] = found
        return found

    def need(self, role: str, what: str) -> str:
        if (found := self.find(role)) is None:
            hint = suggest("", self.sheet.names)
            raise InputError(
                f"say which column has {what}, with `{role}`. {hint}", self.sheet.place
            )
        return found

    @property
    def is_export(self) -> bool:
        """Whether these are eventsim's own spells."""
        return all(map(self.has, ("case", "person", "start", "start_time")))

    def has(self, name: str) -> bool:
        return any(words.key(name) in words.keys(each) for each in self.sheet.names)

    def _position(self, name: str) -> int:
        headings = list(enumerate(each.name for each in self.sheet.headings))
        found = [n for n, each in headings if each == name]
        found = found or [n for n, each in headings if words.key(each) == words.key(name)]
        found = found or [n for n, each in headings if words.key(name) in words.keys(each)]
        if len(found) > 1:
            raise InputError(f"two columns could be `{name}`. Rename one.", self.sheet.place)
        if not found:
            raise no_column(self.sheet, name)
        return found[0]

    def refuse(self, rows: Any, problem: str | Callable[[int], str]) -> None:
        """`rows` are positions."""
        explain = (lambda _: problem) if isinstance(problem, str) else problem
        refuse(self.sheet.file, self.sheet.lines, np.sort(rows), explain)

    def text(self, name: str, row: int) -> str:
        return str(self.sheet.columns[self._position(name)][row].as_py().strip()[:60])

    def labels(self, name: str, *, exact: bool = False) -> tuple[Ints, list[str]]:
        """Each row's level, or -1 for none. Unless `exact`, case and accents do not matter."""
        labels = Labels.of(self.sheet.columns[self._position(name)])
        meanings = {words.key(column): each for column, each in self.keys.labels.items()}
        texts = [
            " ".join(t.split()) for t in translated(labels, meanings.get(words.key(name), {})).texts
        ]
        keys = texts if exact else [same_key(text) for text in texts]
        first_spellings = dict(zip(keys[::-1], texts[::-1], strict=True))
        levels = {key: first_spellings[key] for key in keys if words.fold(key) not in _EMPTY}
        numbers = {key: number for number, key in enumerate(levels)}
        codes = np.array([numbers.get(key, -1) for key in keys], np.int64)
        return codes[labels.codes], list(levels.values())

    def is_numeric(self, name: str) -> bool:
        """Whether most of its distinct values are numbers."""
        codes, _ = self.labels(name)
        parsed = self.sheet.parse(self.sheet.columns[self._position(name)], self.keys.decimal)
        numeric = ~np.isnan(parsed.values) | parsed.doubtful
        is_coded = words.key(name) in map(words.key, self.keys.labels)
        return not is_coded and 2 * len(np.unique(codes[numeric])) > codes.max() + 1

    def numbers(self, name: str, *, needed: bool = True, fix: str = "") -> Floats:
        texts, faults = self.sheet.columns[self._position(name)], Faults()
        options = CellOptions(decimal=self.keys.decimal)
        values = read_values(self.sheet, texts, self.sheet.lines, Wanted(name, {}), options, faults)
        for fault in faults.found:
            fault.message = f"`{name}`: {fault.message}{fix}"
        faults.stop()
        self.refuse(np.flatnonzero(np.isinf(values)), f"`{name}` must be a finite number.")
        self.refuse(np.flatnonzero(np.isnan(values) & needed), f"`{name}` has no value here.")
        return values

    def times(self, name: str, *, needed: bool = True) -> Floats:
        """In the file's unit. Dates become days."""
        texts = self.sheet.columns[self._position(name)]
        if not matches(texts, dates.ANY_DATE).any():
            if self.has_dates:
                raise InputError(f"other times are dates, but not `{name}`.", self.sheet.place)
            return self.numbers(name, needed=needed)
        self.refuse(self._dates.first_in_doubt(texts), f"`{name}` {dates.TWO_WAYS}")
        since = self._dates.parse(texts) - pd.Timestamp(0, tz="UTC")
        days = (since / pd.Timedelta(days=1)).to_numpy(float)
        empty = self.labels(name)[0] < 0
        self.refuse(np.flatnonzero(empty & needed), f"`{name}` has no value here.")
        bad = np.isnan(days) & ~empty
        self.refuse(
            np.flatnonzero(bad), lambda n: f"`{name}`: `{self.text(name, n)}` is not a date."
        )
        self.has_dates = True
        return np.asarray(days)

    @property
    def units_in_a_year(self) -> float:
        return dates.IN_A_YEAR[self.keys.unit]

    @property
    def in_a_year(self) -> float:
        """How far a year moves one of its `times`."""
        return YEAR_DAYS if self.has_dates else self.units_in_a_year

    def people(self) -> Ints:
        if (column := self.find("id")) is None:
            return np.arange(len(self))
        people = self.labels(column, exact=True)[0]
        self.refuse(np.flatnonzero(people < 0), f"`{column}` has no value here.")
        if column == "case" and self.has("person"):
            # An export numbers the people within each case.
            others = self.labels("person", exact=True)[0]
            return np.unique(people * (others.max() + 1) + others, return_inverse=True)[1]
        return people

    def censoring(self, name: str, labels: list[str]) -> list[bool]:
        """Whether each of a column's labels means that there was no event."""
        stated, codes = self.keys.censored, sorted(map(same_key, labels))
        if stated is not None:
            return [same_key(each) in map(same_key, stated) for each in labels]
        if re.fullmatch("cnsr|cens(or(ed|ing)?)?", words.key(name)) or codes == ["1", "2"]:
            raise InputError(
                f"say which value of `{name}` means censored, as in `censored: 1`; or if none "
                "does, `censored: []`.",
                self.sheet.place,
            )
        keys = (re.sub(r"[\s_]|(?<=.)-", "", same_key(each)) for each in labels)
        return [key in _NO_EVENT or key.startswith(("censor", "censur")) for key in keys]

    def flags(self, name: str, *, one_kind: bool = False) -> Any:
        """Whether each row had an event."""
        codes, levels = self.labels(name)
        self.refuse(np.flatnonzero(codes < 0), f"`{name}` has no value here.")
        events = ~np.array(self.censoring(name, levels))
        if one_kind and events.sum() > 1 and self.keys.censored is None:
            kinds = " and ".join(f"`{each}`" for each in np.array(levels)[events][:2])
            problem = (
                f"`{name}` has both {kinds}. List the values that mean no event as `censored`."
            )
            raise InputError(problem, self.sheet.place)
        return events[codes]


def same_key(label: str) -> str:
    return words.fold(label).removesuffix(".0")

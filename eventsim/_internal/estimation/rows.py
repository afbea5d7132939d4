"""Finding the columns of event histories, and reading them as numbers, times or labels."""

from __future__ import annotations

import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow.compute as pc

from ..datafiles import dates, words
from ..datafiles.columns import labels_in, no_column
from ..datafiles.dates import YEAR_DAYS
from ..datafiles.file_options import CellOptions
from ..datafiles.headers import Vocabulary
from ..datafiles.labels import BY_LABELS
from ..datafiles.numbers import matches
from ..datafiles.person_rows import read_people
from ..datafiles.sheets import describe_lines
from ..datafiles.spelling import alike, is_called
from ..datafiles.tidy import read_values
from ..datafiles.unused import SAMPLE, Unused, unused_in
from ..datafiles.wanted import Wanted
from ..errors import Faults, InputError, Place, suggest, warn
from ..model.lookups import Floats, Ints
from .fit_keys import FitKeys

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
_MEANS_CENSORED = re.compile(r"is(right)?cens(ored)?|(is|still)?alive|survived|(is)?eventfree")
"""The names of columns of flags that are true where there was no event."""
_MAY_MEAN_CENSORED = re.compile("cnsr|cens(or(ed|ing)?)?")
_MONTH = YEAR_DAYS / 12


class Rows:
    """The rows of a file of event histories, and the role that each of its columns plays.

    A *role* is what a column is for, such as `id`, `start` or `stop`. `record` collects how the
    file was understood, to show the user.
    """

    def __init__(self, path: Path, keys: FitKeys, asked_at: Place | None) -> None:
        self.keys = keys
        given = (getattr(keys, role) for role in (*_USUAL, "visit", "entered") if role != "to")
        names = [*filter(None, given), *keys.to, *keys.rows, *keys.skip, *keys.all_covariates]
        names += [column for pair in keys.reached.values() for column in pair]
        known = Vocabulary([*names, *" ".join(_USUAL.values()).split()], [], {}, of_people=True)
        self.sheet = read_people(path, known, keys, asked_at)
        self.record = self.sheet.record
        self.record.read_for = "event histories"
        self.roles: dict[str, str] = {}
        """The name of the column for each role that has been found so far."""
        self.has_dates = False
        self.tick = 1.0
        """The smallest step of the `times`, in their own unit: a day, a month's days, or 1."""
        self.events_recur = False
        self._dates = dates.Dates(self.sheet.columns)
        self._stated = {words.key(name) for name in names}

    def __len__(self) -> int:
        return len(self.sheet.lines)

    def find(self, role: str, *, among_filters: bool = False) -> str | None:
        """The column that the keys give for a role, or else one with a usual name, or None.

        With `among_filters`, a column that the keys `rows` or `skip` filter on can be found too.
        """
        stated = self.roles.get(role) or getattr(self.keys, role)
        found = stated if isinstance(stated, str) else None
        taken = {*map(words.key, self.roles.values()), *self._stated} - {"age"}
        taken -= {*map(words.key, self.keys.rows | self.keys.skip)} if among_filters else set()
        for key in _USUAL[role].split() if found is None else ():
            if key not in taken and self.has(key):
                found = found or self.sheet.headings[self._position(key)].name
        if found is not None:
            self.roles[role] = found
        return found

    def need(self, role: str, what: str) -> str:
        """The column for a role, or an `InputError` that asks which column has `what`."""
        if (found := self.find(role)) is None:
            hint = suggest("", self.sheet.names)
            raise InputError(
                f"say which column has {what}, with `{role}`. {hint}", self.sheet.place
            )
        return found

    @property
    def is_export(self) -> bool:
        """Whether the file holds spells that eventsim itself exported."""
        return all(map(self.has, ("case", "person", "start", "start_time")))

    def has(self, name: str) -> bool:
        return any(is_called(each, name) for each in self.sheet.names)

    def _position(self, name: str) -> int:
        headings = list(enumerate(each.name for each in self.sheet.headings))
        found = [n for n, each in headings if each == name]
        found = found or [n for n, each in headings if alike(each, name)]
        found = found or [n for n, each in headings if is_called(each, name)]
        if len(found) > 1:
            raise InputError(f"two columns could be `{name}`. Rename one.", self.sheet.place)
        if not found:
            raise no_column(self.sheet, name)
        return found[0]

    def use(self, name: str, role: str, unit: str = "") -> None:
        """Note a column's role and unit in the record of how the file was read."""
        self.sheet.use(self._position(name), role, unit)

    def unused(self) -> list[Unused]:
        """The columns that neither a key nor a role has taken so far."""
        taken = {*self._stated, *map(words.key, self.roles.values())}
        found = unused_in(self.sheet, self.keys.decimal)
        return [each for each in found if taken.isdisjoint(words.keys(each.name))]

    def refuse(self, rows: Any, problem: str | Callable[[int], str]) -> None:
        """Raise an `InputError` that gives the lines of the positions `rows`, if there are any."""
        explain = (lambda _: problem) if isinstance(problem, str) else problem
        self.sheet.refuse(np.sort(rows), explain)

    def describe(self, rows: Any) -> str:
        """A phrase for the lines that `rows` are on, such as `3 lines from 7 to 12`."""
        return describe_lines(np.unique(self.sheet.lines[rows]))

    def text(self, name: str, row: int) -> str:
        return str(self.sheet.columns[self._position(name)][row].as_py().strip()[:60])

    def labels(self, name: str, *, exact: bool = False) -> tuple[Ints, list[str]]:
        """Each row's level in a column, or -1 where it is empty; and the levels' labels.

        Unless `exact`, labels that differ only in case or accents are one level.
        """
        meanings = next((each for key, each in self.keys.labels.items() if alike(key, name)), {})
        labels = labels_in(self.sheet, self._position(name), meanings)
        texts = [" ".join(text.split()) for text in labels.texts]
        for text, meant in zip(labels.in_file, labels.texts, strict=True):
            if text != meant:
                self.record.match(name, text, meant, BY_LABELS)
        keys = texts if exact else [same_key(text) for text in texts]
        first_spellings = dict(zip(keys[::-1], texts[::-1], strict=True))
        levels = {key: first_spellings[key] for key in keys if not is_empty(key)}
        numbers = {key: number for number, key in enumerate(levels)}
        codes = np.array([numbers.get(key, -1) for key in keys], np.int64)
        return codes[labels.codes], list(levels.values())

    def is_numeric(self, name: str) -> bool:
        """Whether most of a column's distinct values are numbers that `labels` does not recode."""
        codes, _ = self.labels(name)
        parsed = self.sheet.parse(self.sheet.columns[self._position(name)], self.keys.decimal)
        numeric = ~np.isnan(parsed.values) | parsed.doubtful
        is_coded = words.key(name) in map(words.key, self.keys.labels)
        return not is_coded and 2 * len(np.unique(codes[numeric])) > codes.max() + 1

    def numbers(self, name: str, *, needed: bool = True, fix: str = "") -> Floats:
        """A column's numbers. Blanks are refused if `needed`. `fix` is added to parse errors."""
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
        """A column's times, in the file's unit. Dates and months become days since 1970."""
        texts = self.sheet.columns[self._position(name)]
        if (months := self._months(name)) is not None:
            self.refuse(np.flatnonzero(np.isnan(months) & needed), f"`{name}` has no value here.")
            self.has_dates, self.tick = True, _MONTH
            return months
        if not matches(texts, dates.ANY_DATE).any():
            if self.has_dates:
                raise InputError(f"other times are dates, but not `{name}`.", self.sheet.place)
            fix = " If `+` marks censoring, give that a column of its own, for `status`."
            return self.numbers(name, needed=needed, fix=fix * bool(matches(texts, r"\d\+").any()))
        self.refuse(self._dates.first_in_doubt(texts), f"`{name}` {dates.TWO_WAYS}")
        since = self._dates.parse(texts) - pd.Timestamp(0, tz="UTC")
        days = (since / pd.Timedelta(days=1)).to_numpy(float)
        empty = self.labels(name)[0] < 0
        self.refuse(np.flatnonzero(empty & needed), f"`{name}` has no value here.")
        bad = np.isnan(days) & ~empty
        open_ended = matches(texts, r"\b(9999|2999|3000)")
        fix = " If it stands for a spell that has not ended, put the last day of follow-up there."
        self.refuse(
            np.flatnonzero(bad | (open_ended & ~empty)),
            lambda n: f"`{name}`: `{self.text(name, n)}` is not a date.{fix * int(open_ended[n])}",
        )
        self.has_dates = True
        return np.asarray(days)

    def _months(self, name: str) -> Floats | None:
        """A column of months, such as 2001-03, 200103 or 2001.03, as days since 1970; or None.

        All months are taken to be equally long.
        """
        sample = pc.unique(self.sheet.columns[self._position(name)][:SAMPLE])
        sample = sample.filter([not is_empty(text) for text in sample.to_pylist()])
        if not len(sample) or matches(sample, dates.ANY_DATE).any():
            return None
        if matches(sample, r"^\s*-?[\d.,]+(e[-+]?\d+)?\s*$").all():
            # A few decimal years may all end in .01 to .12 by chance, but not many.
            has_points = matches(sample, dates.YEAR_POINT_MONTH).all() and (
                len(sample) > 3 or self.tick != 1
            )
            is_coded = has_points or matches(sample, dates.YEAR_AND_MONTH).mean() > 0.5
            if not is_coded or "unit" in self.keys.model_fields_set:
                return None
        codes, labels = self.labels(name)
        starts = [dates.month_of(each) for each in labels]
        if np.isnan(starts).all():
            return None
        months = np.array([*starts, np.nan])[codes]
        bad = np.flatnonzero(np.isnan(months) & (codes >= 0))
        self.refuse(bad, lambda n: f"`{name}`: `{self.text(name, n)}` is not a month.")
        return np.asarray((months - 1970 * 12) * _MONTH)

    def times_if_any(self, column: Unused) -> Floats | None:
        """The first values of an unused column, if they are times like those read so far."""
        if not self.has_dates:
            return column.numbers
        try:
            return self.times(column.name, needed=False)[:SAMPLE]
        except InputError:
            return None

    @property
    def units_in_a_year(self) -> float:
        return dates.IN_A_YEAR[self.keys.unit]

    @property
    def in_a_year(self) -> float:
        """The length of a year in the unit of the `times`, which is days if they are dates."""
        return YEAR_DAYS if self.has_dates else self.units_in_a_year

    def people(self) -> Ints:
        """A number for each row's person. Without a column of ids, each row is a person."""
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
        behind = self.sheet.headings[self._position(name)].codes
        if stated is not None:
            meant = set(map(same_key, stated))
            return [same_key(each) in meant or behind.get(each) in meant for each in labels]
        if (inverted := self._inverted(name, labels)) is not None:
            return inverted
        says_so = any(same_key(each).startswith(("cens", "alive")) for each in labels)
        if (_MAY_MEAN_CENSORED.fullmatch(words.key(name)) and not says_so) or codes == ["1", "2"]:
            raise InputError(
                f"say which value of `{name}` means censored, as in `censored: 1`; or if none "
                "does, `censored: []`.",
                self.sheet.place,
            )
        found = list(map(means_no_event, labels))
        return found if any(found) else [behind.get(each) == "0" for each in labels]

    def _inverted(self, name: str, labels: list[str]) -> list[bool] | None:
        """Whether each label means censored, if the column's name says that it flags censoring.

        Returns None for any other column.
        """
        flags, key = [words.FLAGS.get(same_key(each)) for each in labels], words.key(name)
        if not labels or None in flags:
            return None
        in_words = not any(same_key(each).isdigit() for each in labels)
        if _MEANS_CENSORED.fullmatch(key) or (key == "censored" and in_words):
            self.record.notes.append(f"`{name}` is taken to be true or 1 where a row is censored")
            return list(map(bool, flags))
        suggests_censoring = re.search("(?<!un)(?<!not)(?<!non)(cens|cnsr|alive)", key)
        if suggests_censoring and not _MAY_MEAN_CENSORED.fullmatch(key):
            warn(
                f"{self.sheet.place}: `{name}` is taken to be 0 or false where a row is censored, "
                "though its name suggests the reverse. Say which with `censored`, as in `censored: "
                "1`."
            )
        return None

    def flags_of_censoring(self) -> list[str]:
        """The unused columns whose names say that they mark the censored rows."""
        patterns = (_MEANS_CENSORED, _MAY_MEAN_CENSORED)
        return [
            e.name for e in self.unused() if any(p.fullmatch(words.key(e.name)) for p in patterns)
        ]

    def record_outcomes(self, name: str, labels: list[str], meanings: list[str]) -> None:
        """Note what each of a column's labels was taken to mean, in the record of the reading."""
        for label, meaning in zip(labels, meanings, strict=True):
            self.record.match(name, label, meaning, "as outcomes")

    def flags(self, name: str, *, one_kind: bool = False) -> Any:
        """Whether each row had an event, by the column `name`.

        With `one_kind`, two labels for events are refused, unless the key `censored` is given.
        """
        codes, levels = self.labels(name)
        self.refuse(np.flatnonzero(codes < 0), f"`{name}` has no value here.")
        events = ~np.array(self.censoring(name, levels))
        self.record_outcomes(name, levels, ["an event" if e else "censored" for e in events])
        if one_kind and events.sum() > 1 and self.keys.censored is None:
            kinds = " and ".join(f"`{each}`" for each in np.array(levels)[events][:2])
            problem = (
                f"`{name}` has both {kinds}. List the values that mean no event as `censored`."
            )
            raise InputError(problem, self.sheet.place)
        return events[codes]


def means_no_event(label: str) -> bool:
    """Whether a label is a usual word for censoring, such as `0`, `no`, `alive` or `censored`."""
    key = re.sub(r"[\s_]|(?<=.)-", "", same_key(label))
    return key in _NO_EVENT or bool(re.match("(right)?cens(or|ur|$)", key))


def is_empty(label: str) -> bool:
    """Whether a label stands for a missing value, including Stata's and SAS's `.a` to `.z`."""
    return words.fold(label) in _EMPTY or bool(re.fullmatch(r"\.[a-z]", words.fold(label)))


def same_key(label: str) -> str:
    """The form in which labels are compared: without case, accents or a final `.0`."""
    return words.fold(label).removesuffix(".0")

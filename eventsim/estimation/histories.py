"""A file of event histories, checked and on every clock, in years."""

from __future__ import annotations

import warnings
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from ..errors import EventsimWarning, InputError, Place
from ..modelling.lookups import Floats
from ..reading.sheets import Ints, describe_lines
from .covariates import Covariate, read_covariates
from .keys import Clock, Family, FitKeys, ModelKeys
from .layouts import read_stays
from .rows import Rows
from .stays import NOWHERE, Move, States

_PLACES = 9
"""Times are rounded, so that those which are equal in the file stay tied."""
_LATE = 10
_OLDEST, _FIRST_CALENDAR_YEAR, _MOST_YEARS = 200.0, 1000.0, 1000.0


@dataclass(frozen=True)
class Transition:
    move: Move
    name: str
    family: Family
    clock: Clock
    covariates: list[Covariate]
    breaks: list[float] | None


class Histories:
    """`followed` and each of the `clocks` have a row of starts and a row of stops."""

    def __init__(self, path: Path, keys: FitKeys, asked_at: Place | None = None) -> None:
        self.keys, self.states = keys, States(keys)
        self.rows = rows = Rows(path, keys, asked_at)
        self.stays = read_stays(rows, self.states)
        sections = (keys, *keys.transitions.values())
        columns = dict.fromkeys(name for each in sections for name in each.covariates or ())
        self.covariates = read_covariates(rows, list(columns))
        weights = self._weights()
        self._keep_complete(weights)
        self.weights = weights[self.stays.row]
        self.firsts: Ints = np.flatnonzero(self.stays.opens)
        self.person: Ints = np.cumsum(self.stays.opens) - 1
        self._times = keys.times or self._kind_of_times()
        self.transitions = self._transitions()
        self.clocks: dict[str, Floats] = {}
        self._set_clocks()
        used = ", ".join(f"{role} is `{name}`" for role, name in rows.roles.items())
        unit = "dates" if rows.has_dates else f"{self._times} {keys.unit}".replace("age", "ages in")
        rows.notes.append(f"{path.name}: {used}; times are {unit}".replace(": ;", ":"))

    @property
    def notes(self) -> list[str]:
        return self.rows.notes

    def _weights(self) -> Floats:
        rows = self.rows
        if (column := rows.find("weight")) and not self.keys.weight and not self._is_export:
            # It may well be people's weight in kilograms.
            problem = f"`{rows.roles.pop('weight')}` is not used. If it has sampling weights"
            warnings.warn(f"{problem}, name it with `weight`.", EventsimWarning, stacklevel=2)
        if column is None or "weight" not in rows.roles:
            return np.ones(len(rows))
        weights = rows.numbers(column)
        rows.refuse(np.flatnonzero(weights < 0), f"`{column}` must be 0 or more.")
        return weights

    @property
    def _is_export(self) -> bool:
        return all(map(self.rows.has, ("case", "person", "start", "start_time")))

    def _keep_complete(self, weights: Floats) -> None:
        stays, lines = self.stays, self.rows.sheet.lines
        kept = weights[stays.row] > 0
        for each in self.covariates.values():
            lacking = np.isnan(each.values[stays.row])
            lost = np.isin(stays.person, stays.person[lacking])
            if lacking.any():
                warnings.warn(
                    f"people without `{each.column}` are left out, "
                    f"{len(np.unique(stays.person[lost])):,} in all: see "
                    f"{describe_lines(np.unique(lines[stays.row[lacking]]))}.",
                    EventsimWarning,
                    stacklevel=2,
                )
            kept &= ~lost
        self.stays = stays.taking(kept)
        if lost_in_all := len(np.unique(stays.person)) - len(np.unique(self.stays.person)):
            self.notes.append(f"left out, for no weight or a missing covariate: {lost_in_all:,}")
        if not (self.stays.to != NOWHERE).any():
            raise InputError(
                "there are no events, so nothing can be fitted.", self.rows.sheet.place
            )

    def _kind_of_times(self) -> str:
        keys, rows = self.keys, self.rows
        is_late = keys.unit == "years" and self.stays.start.min() > _FIRST_CALENDAR_YEAR
        if rows.has_dates or is_late:
            return "calendar"
        is_export = self._is_export and rows.roles.get("start") == "start"
        by_age = "age" in [each.clock for each in (keys, *keys.transitions.values())]
        has_ages = keys.age or keys.born or ("start" not in rows.roles and not keys.visit)
        if by_age and not is_export and not has_ages and rows.has("age"):
            raise InputError(
                "say whether the times are ages, with `times: age`, or count from the ages in the "
                "column `age`, with `age: age`.",
                rows.sheet.place,
            )
        return "age" if is_export or (by_age and not has_ages) else "elapsed"

    def _transitions(self) -> list[Transition]:
        keys, stays, states = self.keys, self.stays, self.states
        moved = stays.to != NOWHERE
        seen = sorted(set(zip(stays.origin[moved].tolist(), stays.to[moved].tolist(), strict=True)))
        if keys.visit and not states.moves:
            raise InputError(
                "a visit may come after several moves, so list those that are possible under "
                f"`transitions`. The file has {', '.join(map(states.name, seen))}."
            )
        own = dict(zip(states.moves, keys.transitions.values(), strict=True))
        for move in (each for each in seen if own and each not in own and not keys.visit):
            problem = f"`{states.name(move)}` is not one of the `transitions`."
            self.rows.refuse(stays.row[self.making(move)], problem)
        for move in (each for each in own if each not in seen and not keys.visit):
            problem = f"`{states.name(move)}` has no events. Take it out of `transitions`."
            raise InputError(problem, self.rows.sheet.place)
        return [self._transition(move, own.get(move, ModelKeys())) for move in own or seen]

    def _transition(self, move: Move, own: ModelKeys) -> Transition:
        keys, name = self.keys, self.states.name(move)
        breaks = keys.breaks if own.breaks is None else own.breaks
        usual: Family = "exponential" if keys.visit else "piecewise" if breaks else "cox"
        family = own.model or keys.model or usual
        columns = (keys.covariates if own.covariates is None else own.covariates) or []
        if keys.visit and (family != "exponential" or columns):
            raise InputError("rates between visits are constant, with no `model` or `covariates`.")
        if family != "piecewise" and (own.breaks or (breaks and not keys.transitions)):
            raise InputError(
                f"`breaks` are for a piecewise model, and `{name}` has a {family} one."
            )
        clock = own.clock or keys.clock or ("age" if self._times == "age" else "time")
        covariates = [self.covariates[each] for each in dict.fromkeys(columns)]
        return Transition(move, name, family, clock, covariates, breaks)

    def making(self, move: Move) -> NDArray[np.bool_]:
        return np.asarray((self.stays.origin == move[0]) & (self.stays.to == move[1]))

    def _set_clocks(self) -> None:
        stays, rows, first = self.stays, self.rows, self.firsts[self.person]
        span = np.array([stays.start, stays.stop])
        instant = (stays.stop == stays.start) & (stays.to != NOWHERE)
        if instant.any():
            gap = np.diff(np.unique(span)).min(initial=rows.in_a_year)
            span[1, instant] += max(gap / 2, 1e-7 * rows.in_a_year)
            lines = describe_lines(np.unique(rows.sheet.lines[stays.row[instant]]))
            rows.notes.append(f"moves at the very start of a stay are put just after it ({lines})")
        entry = stays.start[first]
        zero = np.zeros(len(entry)) if self._times == "elapsed" else entry
        began = rows.times(self.keys.entered)[stays.row[first]] if self.keys.entered else zero
        rows.refuse(stays.row[entry < zero], "a time is negative.")
        rows.refuse(stays.row[entry < began], f"`{self.keys.entered}` is after the start.")
        enters = stays.opens | np.roll(stays.to != NOWHERE, 1)
        enters |= stays.origin != np.roll(stays.origin, 1)
        since = np.where(stays.opens, began, stays.start)
        since = since[np.maximum.accumulate(np.where(enters, np.arange(len(enters)), 0))]
        origins = {"followed": entry, "time": zero, "duration": since}
        if (born := self._births(first)) is not None:
            origins["age"] = born
        for name, origin in origins.items():
            self.clocks[name] = ((span - origin) / rows.in_a_year).round(_PLACES)
        self.followed = self.clocks.pop("followed")
        unit = f" Its unit is taken to be {self.keys.unit}: say so with `unit` if it is another."
        longest = np.flatnonzero(self.clocks["time"][1] > _MOST_YEARS)[:1]
        rows.refuse(stays.row[longest], f"this time is over {_MOST_YEARS:,.0f} years.{unit}")
        if self.followed.max() > 130:
            problem = f"someone is followed for {self.followed.max():,.0f} years.{unit}"
            warnings.warn(problem, EventsimWarning, stacklevel=2)
        if (
            self.keys.times is None
            and self._times == "elapsed"
            and self.clocks["time"][0].min() > _LATE
        ):
            problem = f"nobody enters until {self.clocks['time'][0].min():,.0f} years have elapsed."
            fix = "If the times are ages or dates, give `times: age` or `times: calendar`."
            warnings.warn(f"{problem} {fix}", EventsimWarning, stacklevel=2)
        ages = self.clocks.get("age", np.zeros_like(span))[0]
        rows.refuse(stays.row[(ages < 0) | (ages > _OLDEST)], "this age is not from 0 to 200.")

    def _births(self, first: Ints) -> Floats | None:
        """In the file's own times, where ages are known."""
        rows, row = self.rows, self.stays.row[first]
        if self._times == "age":
            return np.zeros(len(first))
        if not (self.keys.age or self.keys.born or any(e.clock == "age" for e in self.transitions)):
            return None
        if (
            not self.keys.age
            and (self.keys.born or self._times == "calendar")
            and rows.find("born")
        ):
            return rows.times(rows.roles["born"])[row]
        fix = "each person's age at the start (or if the times are ages, give `times: age`)"
        ages = rows.numbers(rows.need("age", fix), needed=False)[row]
        rows.refuse(np.unique(row[np.isnan(ages)]), f"`{rows.roles['age']}` has no value here.")
        return self.stays.start[first] - ages * rows.in_a_year

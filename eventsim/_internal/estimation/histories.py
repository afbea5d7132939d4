"""A file of event histories, read, checked and ready to fit, with its times in years."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ..datafiles.dates import unit_in
from ..errors import InputError, Place, warn
from ..model.lookups import Floats, Ints, Mask
from .covariates import Covariate, read_covariates
from .fit_keys import ClockName, FamilyName, FitKeys, ModelKeys
from .history_doubts import warn_of_unused
from .history_layouts import read_stays
from .rows import Rows
from .stays import NOWHERE, Move, States
from .time_scales import clocks_of, kind_of_times

BASELINES = "each baseline is for the mean person at risk, not a reference group"


@dataclass(frozen=True)
class Transition:
    """A move from one state to another, and the model to fit to its hazard."""

    move: Move
    name: str
    family: FamilyName
    clock: ClockName
    covariates: list[Covariate]
    breaks: list[float] | None


class Histories:
    """The stays in a file of event histories, with their weights, covariates and clocks.

    `weights` and `person` have an element for each stay, and `firsts` has the position of each
    person's first stay. `followed`, which is the time since the person's entry, and each of the
    `clocks` have a row of the stays' starts and a row of their stops, in years.
    """

    def __init__(self, path: Path, keys: FitKeys, asked_at: Place | None = None) -> None:
        self.keys, self.states = keys, States(keys)
        self.rows = rows = Rows(path, keys, asked_at)
        self.stays = read_stays(rows, self.states)
        self._check_unit()
        self.covariates = read_covariates(rows, keys.all_covariates)
        weights = self._weights()
        self._keep_complete(weights)
        self.weights = weights[self.stays.row]
        self.firsts: Ints = np.flatnonzero(self.stays.opens)
        self.person: Ints = np.cumsum(self.stays.opens) - 1
        self._times = keys.time_scale or kind_of_times(rows, self.stays)
        self.transitions = self._transitions()
        by_age = any(each.clock == "age" for each in self.transitions)
        self.clocks = clocks_of(rows, self.stays, self._times, needs_ages=by_age)
        self.followed = self.clocks.pop("followed")
        self._account()
        warn_of_unused(rows, self.stays)

    @property
    def notes(self) -> list[str]:
        """Short notes on how the file was read, and on what the baseline hazards mean."""
        rows = self.rows
        used = ", ".join(f"{role} is `{name}`" for role, name in rows.roles.items())
        notes = [
            *rows.record.in_brief,
            f"{rows.record.file}: {used}; times are {self._unit}".replace(": ;", ":"),
        ]
        return notes + [BASELINES] * bool(self.covariates)

    @property
    def _unit(self) -> str:
        if self.rows.has_dates:
            return "dates" if self.rows.tick == 1 else "calendar months"
        return f"{self._times} {self.keys.unit}".replace("age", "ages in")

    def _account(self) -> None:
        """Note each column's role and unit in the record of how the file was read."""
        rows = self.rows
        for each in self.covariates.values():
            kind = (
                f"with `{each.labels[each.reference]}` as the reference"
                if each.levels
                else "a number"
            )
            rows.use(each.column, "covariate", kind)
        roles = rows.roles | ({"entered": self.keys.entered} if self.keys.entered else {})
        units = dict.fromkeys(("start", "stop", "visit", "entered", "born"), self._unit)
        for role, name in roles.items():
            rows.use(
                name,
                "how each row ends" if role == "to" else role,
                (units | {"length": self.keys.unit}).get(role, ""),
            )
        if roles.get("id") == "case" and rows.has("person"):
            rows.use("person", "id")

    def _check_unit(self) -> None:
        """Refuse to assume years if the name of a column of times suggests another unit."""
        if self.rows.has_dates or "unit" in self.keys.model_fields_set:
            return
        for name in (
            self.rows.roles.get(role, "") for role in ("stop", "length", "visit", "start")
        ):
            if unit := unit_in(name):
                problem = f"`{name}` seems to be in {unit}. Give `unit`: `{unit}`, or `years`."
                raise InputError(problem, self.rows.sheet.place)

    def _weights(self) -> Floats:
        rows = self.rows
        # Unless a key names it, a column `weight` may well be in kilograms.
        if not (self.keys.weight or rows.is_export) or (column := rows.find("weight")) is None:
            return np.ones(len(rows))
        weights = rows.numbers(column)
        rows.refuse(np.flatnonzero(weights < 0), f"`{column}` must be 0 or more.")
        return weights

    def _keep_complete(self, weights: Floats) -> None:
        """Leave out stays with a weight of 0, and people with a missing covariate."""
        stays = self.stays
        kept = weights[stays.row] > 0
        for each in self.covariates.values():
            lacking = np.isnan(each.values[stays.row])
            lost = np.isin(stays.person, stays.person[lacking])
            if lacking.any():
                warn(
                    f"people without `{each.column}` are left out, "
                    f"{len(np.unique(stays.person[lost])):,} in all: see "
                    f"{self.rows.describe(stays.row[lacking])}."
                )
            kept &= ~lost
        self.stays = stays.taking(kept)
        if lost_in_all := len(np.unique(stays.person)) - len(np.unique(self.stays.person)):
            self.rows.record.left_out.append(
                f"left out, for no weight or a missing covariate: {lost_in_all:,}"
            )
        if not (self.stays.to != NOWHERE).any():
            raise InputError(
                "there are no events, so nothing can be fitted.", self.rows.sheet.place
            )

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
        if unseen := [each for each in own if each not in seen and not keys.visit]:
            problem = f"`{states.name(unseen[0])}` has no events. Take it out of `transitions`."
            raise InputError(problem, self.rows.sheet.place)
        return [self._transition(move, own.get(move, ModelKeys())) for move in own or seen]

    def _transition(self, move: Move, own: ModelKeys) -> Transition:
        keys, name = self.keys, self.states.name(move)
        breaks = keys.breaks if own.breaks is None else own.breaks
        usual: FamilyName = "exponential" if keys.visit else "piecewise" if breaks else "cox"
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

    def making(self, move: Move) -> Mask:
        """Whether each stay ends in `move`."""
        return np.asarray((self.stays.origin == move[0]) & (self.stays.to == move[1]))

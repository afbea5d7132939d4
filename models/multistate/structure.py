"""Reading and checking the `structure` key of a multistate scenario."""

from __future__ import annotations

import math
import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Any

from eventsim import InputError, Person

HAZARDS = ("steps", "weibull", "gompertz", "lognormal", "loglogistic")
CLOCKS = ("time", "age", "duration")
_KEYS = ("states", "transitions", "covariates", "by", "horizon", "every")
_TAKEN = ("state", "duration", "elapsed", "entered", "years", "transition", "constant", "intercept")
_MOST_TIMES = 1000


@dataclass(frozen=True)
class Transition:
    origin: str
    destination: str
    hazard: str
    clock: str

    @property
    def name(self) -> str:
        return f"{self.origin}_to_{self.destination}"


@dataclass(frozen=True)
class Structure:
    states: list[str]
    transitions: list[Transition]
    covariates: dict[str, list[str] | None]
    """The levels of each covariate, or None for a numeric one."""
    by: list[str]
    times: list[float]
    """The years since entry that tables report on. The last is the horizon."""

    def absorbs(self, state: str) -> bool:
        return all(each.origin != state for each in self.transitions)


def read_structure(given: Mapping[str, Any]) -> Structure:
    for key in given:
        _choice(key, _KEYS, "a key of `structure`")
    states = _names(given.get("states"), "`states`")
    listed, described = given.get("transitions"), given.get("covariates") or {}
    if not isinstance(listed, list) or not listed:
        raise InputError("`transitions` must list each one, as in `[{from: well, to: dead}]`.")
    transitions = [_transition(each, states) for each in listed]
    _names([each.name for each in transitions], "`transitions`")
    if not isinstance(described, dict):
        raise InputError("give `covariates` as in `{bmi: number, smoker: [never, ever]}`.")
    covariates = {name: _levels(name, levels) for name, levels in described.items()}
    by = given.get("by") or []
    groups = ["sex", *(name for name, levels in covariates.items() if levels)]
    by = [_choice(each, groups, "in `by`") for each in (by if isinstance(by, list) else [by])]
    return Structure(states, transitions, covariates, list(dict.fromkeys(by)), _times(given))


def _choice(value: object, choices: Collection[str], subject: str) -> str:
    if not isinstance(value, str) or value not in choices:
        raise InputError(f"`{value}` cannot be {subject}. Choose from: {', '.join(choices)}.")
    return value


def _names(given: object, subject: str) -> list[str]:
    if not isinstance(given, list) or not given:
        raise InputError(f"{subject} must be a list of names.")
    bare = [str(each).replace("_", "") for each in given]
    for name, key in zip(given, bare, strict=True):
        if not isinstance(name, str) or not re.fullmatch("[a-z][a-z0-9_]*", name) or name == "all":
            problem = "must be a name of small letters, digits and `_`, other than `all`"
            raise InputError(f"`{name}` in {subject} {problem}.")
        if bare.count(key) > 1:
            raise InputError(f"{subject} has `{name}` twice.")
    return given


def _transition(given: object, states: list[str]) -> Transition:
    if not isinstance(given, dict) or not {"from", "to"} <= given.keys():
        raise InputError(f"a transition needs `from` and `to`, unlike `{given}`.")
    for key in given:
        _choice(key, ("from", "to", "hazard", "clock"), "a key of a transition")
    origin, destination = (_choice(given[key], states, "a state") for key in ("from", "to"))
    if origin == destination:
        raise InputError(f"a transition cannot lead from `{origin}` to itself.")
    hazard = _choice(given.get("hazard", HAZARDS[0]), HAZARDS, "a `hazard`")
    clock = _choice(given.get("clock", CLOCKS[0]), CLOCKS, "a `clock`")
    return Transition(origin, destination, hazard, clock)


def _levels(name: str, given: object) -> list[str] | None:
    _names([name], "`covariates`")
    if name == "sex" and given == ["female", "male"]:
        return ["female", "male"]
    if name == "sex":
        raise InputError("the levels of `sex` are `[female, male]`.")
    if name in _TAKEN or hasattr(Person, name):
        raise InputError(f"`{name}` means something else here. Call it `{name}_at_entry`.")
    return None if given == "number" else _names(given, f"`{name}`, unless it is `number`,")


def _times(given: Mapping[str, Any]) -> list[float]:
    horizon, every = given.get("horizon", 50), given.get("every", 1)
    for key, value in (("horizon", horizon), ("every", every)):
        if not isinstance(value, int | float) or not 0 < value < math.inf:
            raise InputError(f"`{key}` must be a number of years above 0, not `{value}`.")
    if horizon / every > _MOST_TIMES:
        raise InputError(f"`horizon` can be at most {_MOST_TIMES:,} times `every`.")
    count = math.ceil(horizon / every - 1e-9)
    return [*(round(n * float(every), 9) for n in range(count)), float(horizon)]

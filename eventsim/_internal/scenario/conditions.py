"""Turning the states and `where` conditions that a scenario names into functions of a person.

They are the functions that a module's author would write, so both engines can run them.
"""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import reduce
from typing import Any

from ..datafiles.bands import Band, band_of
from ..datafiles.labels import Flag, level_of, levels_of, not_a_level
from ..errors import InputError, Place
from ..model.categories import Categories
from ..model.context import as_number, value_of
from ..model.derived_states import Spell
from ..model.hints import type_of
from ..model.links import Inverse, Link
from ..model.plan.catalogue import variable_named, variable_of
from ..model.plan.people_plan import PeoplePlan
from ..model.states import Array, Attribute

Test = Callable[[Any], bool]
CLOCKS = ("time", "age")
"""The running times that every person has."""


@dataclass(frozen=True)
class NamedState:
    """A state that a scenario names, in a form that a table or a condition can read."""

    name: str
    source: Any
    """The state itself, or a function that gives its value for a person."""
    kind: type | None
    """The type of the state's values, or None for a formula that does not declare one."""

    @property
    def levels(self) -> type[Categories] | None:
        return levels_of(self.kind)


def state_names(people: PeoplePlan) -> list[str]:
    """The names of all the states and properties of a person that a scenario may use."""
    named = people.attributes.items()
    return [n for n, each in named if isinstance(each, Attribute | property) and n[0] != "_"]


def find_source(people: PeoplePlan, name: str, place: Place) -> NamedState:
    """The state that a scenario calls `name`. An unknown name is an `InputError` at `place`.

    A `Link` is read as a flag, an `Inverse` as a count, and `name[3]` as an array's element.
    """
    variables = {each: variable_of(people.attributes[each], each) for each in state_names(people)}
    found = variable_named(name, variables, place)
    base, attribute = found.name, people.attributes[found.name]
    if isinstance(attribute, Array):
        if found.index is None:
            ends = f"`{base}[0]` to `{base}[{found.length - 1}]`"
            raise InputError(f"`{base}` is an array: name {ends}.", place)
        return NamedState(name, _element(attribute, found.index), attribute.state.kind)
    if isinstance(attribute, Link):
        return NamedState(name, lambda p: as_number(value_of(attribute, p)) >= 0, bool)
    if isinstance(attribute, Inverse):
        return NamedState(name, lambda p: len(value_of(attribute, p)), int)
    return NamedState(name, attribute, type_of(attribute))


def _element(array: Array[Any], index: int) -> Callable[[Any], Any]:
    return lambda p: value_of(array, p)[index]


def condition(
    people: PeoplePlan, where: Mapping[str, Sequence[str]], place: Callable[[str], Place]
) -> Test | None:
    """A test of whether a person has, for each state in `where`, one of its listed labels.

    An empty `where` gives None. `place` gives the line at which a state's name was written.
    """
    tests = []
    for name, labels in where.items():
        source = find_source(people, name, place(name))
        if not labels:
            raise InputError(f"say which values of `{name}` count.", place(name))
        tests.append(reduce(_either, [_test(source, label, place(name)) for label in labels]))
    return reduce(_both, tests) if tests else None


def _both(first: Test, second: Test) -> Test:
    return lambda p: first(p) and second(p)


def _either(first: Test, second: Test) -> Test:
    return lambda p: first(p) or second(p)


def _test(found: NamedState, label: str, place: Place) -> Test:
    """A test of whether a state matches one label: a level, a number, a band or a comparison."""
    levels = found.levels or (Flag if found.kind is None and label in ("true", "false") else None)
    if levels is not None:
        sign, word = split_sign(label)
        if (level := level_of(word, levels, {})) is None:
            raise InputError(not_a_level(word, found.name, levels), place)
        return _compare(found.source, sign or "=", level)
    sign, band = signed_band(label, found.name, place)
    runs = found.name in CLOCKS or isinstance(found.source, Spell)
    if found.name == "age" and sign in ("<=", ">") and band.low.is_integer():
        # As in a file, an age is in completed years.
        return _compare(found.source, "<" if sign == "<=" else ">=", band.high)
    if sign or (band.form == "number" and not runs):
        return _compare(found.source, sign or "=", band.low)
    ends = ((">=", band.low), ("<", band.high))
    return reduce(
        _both,
        [_compare(found.source, *end) for end in ends if math.isfinite(end[1])] or [lambda p: True],
    )


def split_sign(label: str) -> tuple[str, str]:
    """A label's leading `<`, `<=`, `>` or `>=`, or "" if it has none, and the rest of the label."""
    rest = re.sub(r"^\s*[<>]=?", "", label)
    return label.removesuffix(rest).strip(), rest


def signed_band(label: str, name: str, place: Place | None) -> tuple[str, Band]:
    """The sign and band of a label such as `>0`, `20` or `20-24`. Only a number takes a sign."""
    sign, number = split_sign(label)
    band = band_of(number)
    if band is None or (sign and band.form != "number"):
        fix = 'Write 20, 20-24, "[20,22.5)", 65+ or ">0".'
        raise InputError(f"`{label}` is not a number or a band of {name}. {fix}", place)
    return sign, band


def _compare(source: Any, sign: str, bound: float) -> Test:
    tests: dict[str, Test] = {
        "=": lambda p: value_of(source, p) == bound,
        "<": lambda p: value_of(source, p) < bound,
        "<=": lambda p: value_of(source, p) <= bound,
        ">": lambda p: value_of(source, p) > bound,
        ">=": lambda p: value_of(source, p) >= bound,
    }
    return tests[sign]


def window(where: Mapping[str, Sequence[str]], clock: str) -> tuple[float, float]:
    """The earliest and the latest value of a `clock`, `time` or `age`, that can pass the filter."""
    lows, highs = [], []
    for label in where.get(clock, ()):
        sign, band = signed_band(label, clock, None)
        lows.append(-math.inf if "<" in sign else band.low)
        highs.append(math.inf if ">" in sign else band.high)
    return min(lows, default=-math.inf), max(highs, default=math.inf)

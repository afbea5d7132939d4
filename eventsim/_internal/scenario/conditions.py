"""States and conditions that a scenario names, as the functions that a module would write."""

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
_RUNNING = ("age", "time")


@dataclass(frozen=True)
class NamedState:
    """`kind` is None for a formula that does not declare its type."""

    name: str
    source: Any
    kind: type | None

    @property
    def levels(self) -> type[Categories] | None:
        return levels_of(self.kind)


def state_names(people: PeoplePlan) -> list[str]:
    named = people.attributes.items()
    return [n for n, each in named if isinstance(each, Attribute | property) and n[0] != "_"]


def find_source(people: PeoplePlan, name: str, place: Place) -> NamedState:
    """A link counts as a flag, the many side of one as a count, and `name[3]` is an element."""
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
    """Whether a person has, for each state, one of its labels."""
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
    levels = found.levels or (Flag if found.kind is None and label in ("true", "false") else None)
    if levels is not None:
        sign, word = split_sign(label)
        if (level := level_of(word, levels, {})) is None:
            raise InputError(not_a_level(word, found.name, levels), place)
        return _compare(found.source, sign or "=", level)
    sign, band = signed_band(label, found.name, place)
    runs = found.name in _RUNNING or isinstance(found.source, Spell)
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
    rest = re.sub(r"^\s*[<>]=?", "", label)
    return label.removesuffix(rest).strip(), rest


def signed_band(label: str, name: str, place: Place | None) -> tuple[str, Band]:
    """A number with a sign of comparison, or a band with none."""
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

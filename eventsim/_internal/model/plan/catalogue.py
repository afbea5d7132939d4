"""The states and events that trajectories can hold, as plain data that a run folder keeps."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, replace
from typing import Any, Literal

from ...errors import InputError, Place, suggest
from ..categories import Categories
from ..derived_states import Spell, Total
from ..hints import type_of
from ..links import Link
from ..states import Array, Attribute
from .model_plan import ModelPlan

Kind = Literal["category", "flag", "whole", "number", "spell", "total", "link"]
ALWAYS_TRACKED = ("sex", "weight", "born", "alive", "dominant", "in_past")


@dataclass(frozen=True)
class Variable:
    """A state, or with `index` one element of an array of `length`."""

    name: str
    kind: Kind
    levels: tuple[str, ...] = ()
    length: int = 0
    default: float = 0.0
    """An array's elements are this until a row says otherwise."""
    index: int | None = None
    elements: tuple[str, ...] = ()
    """Their labels, if an array has one for each level of some categories."""

    @property
    def key(self) -> str:
        return self.name if self.index is None else f"{self.name}[{self.index}]"

    @property
    def runs(self) -> bool:
        """Whether it changes between rows."""
        return self.kind in ("spell", "total")


AGE, YEAR = Variable("age", "spell"), Variable("year", "spell")


@dataclass(frozen=True)
class Catalogue:
    variables: Mapping[str, Variable]
    events: tuple[str, ...]
    fatal: tuple[str, ...]
    final: tuple[str, ...]

    @classmethod
    def of(cls, plan: ModelPlan) -> Catalogue:
        shown = (each for each in plan.people.of_kind(Attribute) if each.name != "case")
        events = plan.wiring.events
        return cls(
            {each.name: variable_of(each, each.name) for each in shown},
            tuple(each.name for each in events),
            tuple(each.name for each in events if each.fatal),
            tuple(each.name for each in events if each.final),
        )

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> Catalogue:
        variables = {
            name: Variable(
                **{**each, **{key: tuple(each.get(key, ())) for key in ("levels", "elements")}}
            )
            for name, each in data["variables"].items()
        }
        return cls(variables, *(tuple(data[key]) for key in ("events", "fatal", "final")))

    def to_json(self) -> dict[str, Any]:
        return asdict(self)

    def narrowed(self, states: Iterable[str] | None) -> Catalogue:
        """With only these states, and those that say who people are. Arrays stay whole."""
        if states is None:
            return self
        kept = {*ALWAYS_TRACKED, *(name.partition("[")[0] for name in states)}
        variables = {n: v for n, v in self.variables.items() if n in kept or v.kind == "link"}
        return replace(self, variables=variables)

    def find(self, name: str, place: Place | None = None) -> list[Variable]:
        """A state or an element; or for an array, all its elements."""
        found = variable_named(name, self.variables, place)
        if found.length and found.index is None:
            return [replace(found, index=n) for n in range(found.length)]
        return [found]

    def find_event(self, name: str, place: Place | None = None) -> str:
        """In full, or without its module where that leaves no doubt."""
        found = [each for each in self.events if name in (each, each.partition(".")[2])]
        if len(found) != 1:
            raise InputError(
                f"there is no {'one ' * bool(found)}event `{name}`. "
                f"{suggest('' if found else name, found or self.events)}",
                place,
            )
        return found[0]


def variable_of(attribute: Any, name: str) -> Variable:
    """The plain description of a state of a `Person` class."""
    if isinstance(attribute, Link):
        return Variable(name, "link")
    if isinstance(attribute, Spell | Total):
        return Variable(name, "spell" if isinstance(attribute, Spell) else "total")
    kind = type_of(getattr(attribute, "state", attribute))
    if kind is bool:
        found = Variable(name, "flag", ("false", "true"))
    elif kind is not None and issubclass(kind, Categories):
        found = Variable(name, "category", tuple(level.label for level in kind))
    else:
        found = Variable(name, "whole" if kind is int else "number")
    if isinstance(attribute, Array):
        default = attribute.state.default
        return replace(
            found, length=attribute.state.length, default=default, elements=attribute.labels
        )
    return found


def variable_named(name: str, variables: Mapping[str, Variable], place: Place | None) -> Variable:
    """The state that a user names, or an element of an array: `income[3]` or `income[OAS]`."""
    parts = re.fullmatch(r"(\w+)\[(\w+)\]", name)
    base, index = parts.groups() if parts else (name, None)
    if base not in variables:
        raise InputError(f"there is no state `{base}`. {suggest(base, variables)}", place)
    found = variables[base]
    if index is None:
        return found
    if not found.length:
        raise InputError(f"`{base}` is not an array.", place)
    return replace(found, index=_position_in(found, index, place))


def _position_in(array: Variable, index: str, place: Place | None) -> int:
    """Where an element is, which `index` gives by its number or by its label."""
    name, last = array.name, array.length - 1
    if re.fullmatch(r"[0-9]{1,9}", index):
        if int(index) <= last:
            return int(index)
    elif array.elements:
        for same in (str, str.lower):
            if same(index) in (known := list(map(same, array.elements))):
                return known.index(same(index))
        hint = suggest(index, array.elements)
        raise InputError(f"`{name}` has no element `{index}`. {hint}", place)
    ends = f"`{name}[0]` to `{name}[{last}]`"
    raise InputError(f"`{name}` is an array that runs from 0 to {last}: name {ends}.", place)


def column_of(state: str) -> str:
    """`income[3]` is the column `income_3`."""
    return state.replace("[", "_").removesuffix("]")


def blank(variable: Variable) -> float:
    """What a state is before it has a row."""
    return variable.default if variable.length else math.nan

"""The states and events that trajectories can hold, as plain data that a run folder keeps."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, replace
from typing import Any, Literal

from ...errors import InputError, Place, check_names, suggest
from ..categories import Categories
from ..derived_states import Spell, Total
from ..hints import type_of
from ..links import Link
from ..states import Array, Attribute
from .model_plan import ModelPlan

Kind = Literal["category", "flag", "whole", "number", "spell", "total", "link"]
ALWAYS_TRACKED = ("sex", "weight", "born", "alive", "dominant", "in_past")
"""The states that say who a person is, which trajectories keep whatever else is left out."""


@dataclass(frozen=True)
class Variable:
    """A plain description of one state or link or, with an `index`, of one element of an array."""

    name: str
    kind: Kind
    levels: tuple[str, ...] = ()
    """The labels of a category's or a flag's levels, in order."""
    length: int = 0
    """The number of an array's elements, or 0 if the state is not an array."""
    default: float = 0.0
    """The value of an array's elements until a row of a trajectory sets them."""
    index: int | None = None
    elements: tuple[str, ...] = ()
    """The labels of an array's elements, if it has one for each level of some categories."""

    @property
    def key(self) -> str:
        """The name, with any index, as in `income[3]`."""
        return self.name if self.index is None else f"{self.name}[{self.index}]"

    @property
    def runs(self) -> bool:
        """Whether the value grows with time between events, as a `Spell` or a `Total` does."""
        return self.kind in ("spell", "total")


AGE, YEAR = Variable("age", "spell"), Variable("year", "spell")


@dataclass(frozen=True)
class Catalogue:
    """A model's states and events, described so that reading trajectories needs none of its code.

    `events` has every event's name. Among them, `fatal` events are deaths, and `final` events end a
    person's life in the simulation, by death or otherwise.
    """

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
        """The catalogue with only these states, links and `ALWAYS_TRACKED`. None keeps all.

        Naming one element of an array keeps the whole array.
        """
        if states is None:
            return self
        kept = {*ALWAYS_TRACKED, *(name.partition("[")[0] for name in states)}
        variables = {n: v for n, v in self.variables.items() if n in kept or v.kind == "link"}
        return replace(self, variables=variables)

    def find(self, name: str, place: Place | None = None) -> list[Variable]:
        """The state or element that a user names, in a list. An array gives all its elements."""
        found = variable_named(name, self.variables, place)
        if found.length and found.index is None:
            return [replace(found, index=n) for n in range(found.length)]
        return [found]

    def find_event(self, name: str, place: Place | None = None) -> str:
        """The full name of an event, which a user may give without its module if it is unique."""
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
    check_names([base], variables, "there is no state `{}`.", place)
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
    """The name of a state's column in a table: `income[3]` becomes `income_3`."""
    return state.replace("[", "_").removesuffix("]")


def blank(variable: Variable) -> float:
    """A state's value before any row of a trajectory sets it: an array's default, or else NaN."""
    return variable.default if variable.length else math.nan

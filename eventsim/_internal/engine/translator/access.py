"""Translating reads and writes of people's states, and look-ups of parameters.

A state is a float in `Life.values`, and a parameter is a grid among the run's inputs. A read for a
watcher (a tracker, clock or table) is also noted, so that a change will refresh that watcher.
"""

from __future__ import annotations

from types import FunctionType
from typing import Any

import numpy as np

from ...errors import ModelError
from ...model.categories import DURATION, Axis, Categories
from ...model.context import Mode
from ...model.derived_states import Computed, Spell, Total
from ...model.equations import Equation
from ...model.links import Inverse, Link
from ...model.lookups import wrong_indices, wrong_level
from ...model.module import Module
from ...model.parameters import Declaration, Hazard, Parameter, Shares
from ...model.running_times import NOT_RUNNING
from ...model.states import Array, State, as_stored, read_only
from .functions import call_function
from .number_types import FLOAT, WHOLE
from .scope import BitOf, Scope
from .typed_values import Shape, Tag, Value, at_run_time, flag, known, level, literal, number, plain


def person_code(scope: Scope, person: Value) -> str:
    """Code for a person whose states are about to be used. It faults if a link is empty."""
    if person.tag is not Tag.PERSON:
        raise ModelError(f"expected a person here, not {person}.")
    if person.own:
        return person.code
    return f"observed(c, {person.code})" if scope.mode is Mode.WATCH else f"real({person.code})"


def slot(scope: Scope, person: Value, state: State) -> str:
    """Code for the slot of a state that is about to be read. For a watcher, the read is noted."""
    if scope.mode is Mode.WATCH:
        (scope.reads.own if person.own else scope.reads.other).add(state)
    mention(scope, "reads", person, state.name)
    if scope.mode is Mode.WATCH:
        return f"noted(c, {scope.unit.link(state)}, {scope.unit.link(BitOf(state))})"
    return scope.unit.link(state)


def mention(scope: Scope, verb: str, person: Value, name: str) -> None:
    """Note for `describe` that the function reads or sets a state."""
    scope.reads.mentions.add((verb, ("" if person.own else "another's ") + name.split(".")[0]))


def decode(kind: type, code: str) -> Value:
    """The value of type `kind` that a stored float stands for."""
    if issubclass(kind, Categories):
        return level(f"int({code})", kind)
    if kind is bool:
        return flag(f"({code} > 0.0)")
    return plain(f"int({code})", WHOLE) if kind is int else plain(code, FLOAT)


def encode(kind: type, value: Value, subject: str) -> str:
    """Code for the number to store for a value, which is checked to be of type `kind`."""
    if value.tag is Tag.KNOWN:
        return literal(as_stored(value.detail, kind, subject))
    if issubclass(kind, Categories):
        if value.kind != (Tag.LEVEL, kind):
            raise ModelError(
                f"{subject} holds {kind.__name__} values, not {value}. Give it one such as "
                f"`{kind.__name__}.{kind(0).name}`, or `{kind.__name__}(number)`."
            )
        return value.code
    code = number(value)
    return {bool: f"index({code}, 2)", int: f"whole({code})"}.get(kind, code)


def read_state(scope: Scope, person: Value, state: State, index: Value | None = None) -> Value:
    """The value of a person's state, or of one element of an array state."""
    where = slot(scope, person, state) + _element(state, index)
    return decode(state.kind, f"{person_code(scope, person)}.values[{where}]")


def write_state(
    scope: Scope, person: Value, state: State, value: Value, index: Value | None = None
) -> None:
    """Emit a user's assignment to a state, after checking that it is allowed."""
    scope.require_action("assign a state")
    if not state.writable:
        raise ModelError(read_only(state.name))
    mention(scope, "sets", person, state.name)
    code = encode(state.kind, value, f"`{state.name}`")
    scope.emit(store(scope, person, state, code, index))


def store(scope: Scope, person: Value, state: State, code: str, index: Value | None = None) -> str:
    """Code that assigns `code` to a state, with no check of its type or of the right to assign."""
    who, where = person_code(scope, person), scope.unit.link(state)
    if person.own:
        return f"store_own(c, {who}, {where}, 0{_element(state, index)}, {code})"
    return f"store(c, {who}, {where}{_element(state, index)}, {code})"


def _element(state: State, index: Value | None) -> str:
    return "" if index is None else f" + index({number(index)}, {state.length})"


def as_array(scope: Scope, elements: Value) -> Value:
    """A copy of an array state, as a NumPy array of floats."""
    owner, state = owner_of(elements), elements.detail
    code = f"copy_of({person_code(scope, owner)}, {slot(scope, owner, state)}, {state.length})"
    return plain(code, frozenset({np.float64}))


def owner_of(collection: Value) -> Value:
    """The person who has this array state, or to whom these people are linked."""
    return Value(Tag.PERSON, collection.code, own=collection.own)


def attribute_of(scope: Scope, name: str) -> Any:
    """The attribute that the model's `Person` classes declare under a name, or a `ModelError`."""
    people = scope.unit.plan.people
    if name not in people.attributes:
        raise ModelError(people.unknown(name))
    return people.attributes[name]


def read_attribute(scope: Scope, person: Value, attribute: Any) -> Value:
    """Translate `p.name`, for any attribute of a person, such as a state, link or method."""
    if isinstance(attribute, State):
        return read_state(scope, person, attribute)
    if isinstance(attribute, Array):
        return Value(Tag.ELEMENTS, person.code, attribute.state, person.own)
    if isinstance(attribute, Inverse):
        return Value(Tag.MEMBERS, person.code, attribute, person.own)
    if isinstance(attribute, Link):
        where = slot(scope, person, attribute.state)
        return Value(Tag.PERSON, f"follow(c, {person_code(scope, person)}, {where})")
    if not person.own:
        person = person.at(f"real({person.code})")
    if isinstance(attribute, Computed):
        mention(scope, "reads", person, attribute.name)
        return call_function(scope, type(attribute).current, [known(attribute), person], {})  # type: ignore[arg-type]
    if isinstance(attribute, property) and isinstance(attribute.fget, FunctionType):
        mention(scope, "reads", person, attribute.fget.__name__)
        return call_function(scope, attribute.fget, [person], {})
    if isinstance(attribute, FunctionType):
        return Value(Tag.METHOD, detail=(attribute, person))
    return known(getattr(attribute, "__func__", attribute))


def write_attribute(scope: Scope, person: Value, name: str, value: Value) -> None:
    """Emit `p.name = value`, for a state, a link, a spell or a running total."""
    attribute = attribute_of(scope, name)
    if isinstance(attribute, State):
        write_state(scope, person, attribute, value)
    elif isinstance(attribute, Link):
        scope.require_action("set a link")
        mention(scope, "sets", person, name)
        other = at_run_time(value)
        if other.tag is not Tag.PERSON:
            raise ModelError(f"`{name}` links to a person or None, not {value}.")
        link = f"c.links[{scope.unit.link(attribute)}]"
        scope.emit(f"relink(c, {person_code(scope, person)}, {link}, {other.code})")
    elif isinstance(attribute, Spell | Total):
        scope.require_action("assign a state")
        mention(scope, "sets", person, name)
        assign = type(attribute).assign
        scope.emit(call_function(scope, assign, [known(attribute), person, value], {}).code)  # type: ignore[arg-type]
    else:
        raise ModelError(scope.unit.plan.people.cannot_assign(name))


def read_parameter(scope: Scope, module: Module, declaration: Declaration[Any]) -> Value:
    """Translate `self.name` for a parameter: its value, or something still to be indexed."""
    name = f"{module.name}.{declaration.name}"
    which = f"c, {scope.unit.link(name)}, {scope.mode is Mode.WATCH:d}"
    grid = f"in_force({which})"
    scope.reads.mentions.add(("uses", name))
    if isinstance(declaration, Equation):
        if not declaration.by:
            return Value(Tag.EQUATION, f"as_grid({grid}).values", declaration.form)
        shape = Shape(Equation, declaration.by, declaration.by, False, name, declaration.form)
        return Value(Tag.PARAMETER, grid, shape)
    if not isinstance(declaration, Parameter | Hazard | Shares):
        return decode(declaration.kind, f"scalar({which})")
    indices, by_duration = declaration.dimensions, False
    if isinstance(declaration, Hazard):
        by_duration = DURATION in declaration.over
        indices = indices[: len(indices) - len(declaration.over)] + (DURATION,) * by_duration
        if not indices:
            return Value(Tag.WAIT, f"rates({grid}, 0, 0.0)")
    elif isinstance(declaration, Shares):
        indices = indices[:-1]
    shape = Shape(type(declaration), declaration.dimensions, indices, by_duration, name)
    return Value(Tag.PARAMETER, grid, shape)


def look_up(scope: Scope, parameter: Value, index: list[Value]) -> Value:
    """Translate `parameter[index]`, which gives a number, a wait or an equation."""
    shape: Shape = parameter.detail
    if issubclass(shape.declaration, Shares):
        raise ModelError(f"`{shape.name}` holds shares, so draw from it with `.draw(...)`.")
    grid, cell = _grid_and_cell(scope, parameter, index)
    if shape.form:
        return Value(Tag.EQUATION, f"advance(as_grid({grid}).values, {cell})", shape.form)
    if not issubclass(shape.declaration, Hazard):
        return plain(f"look_up({grid}, {cell})", FLOAT)
    origin = origin_code(index[-1]) if shape.by_duration else "0.0"
    return Value(Tag.WAIT, f"rates({grid}, {cell}, {origin})")


def draw_from(scope: Scope, parameter: Value, index: list[Value]) -> Value:
    """Translate `shares.draw(index)`, which gives a level or, for bands, a number."""
    scope.require_action("draw a random number")
    outcome = parameter.detail.dimensions[-1]
    grid, cell = _grid_and_cell(scope, parameter, index)
    where = f"c, {grid}, {len(index)}, {cell}"
    if isinstance(outcome, Axis):
        return plain(f"draw_number({where})", FLOAT)
    return level(f"draw_level({where})", outcome)


def origin_code(time: Value) -> str:
    """Code for the time at which a running time was 0. Any other value is a `ModelError`."""
    if time.tag is not Tag.RUNNING:
        raise ModelError(NOT_RUNNING)
    return time.code


def band_offset(bands: str, value: Value) -> str:
    """Code for the offset of the band that holds a number or a running time."""
    if value.tag is Tag.RUNNING:
        return f"running_offset(c, {bands}, {value.code})"
    return f"band_offset({bands}, {number(value)})"


def _grid_and_cell(scope: Scope, parameter: Value, index: list[Value]) -> tuple[str, str]:
    """Code for the address of a parameter's grid, and for the offset of a cell in it.

    The first must be worked out before the second, which uses the version that it finds.
    """
    shape: Shape = parameter.detail
    if len(index) != len(shape.indices):
        raise ModelError(wrong_indices(shape.name, shape.indices, len(index)))
    grid, offsets = scope.unit.fresh("grid"), []
    for position in range(len(index) - shape.by_duration):
        dimension, value = shape.indices[position], at_run_time(index[position])
        bands = f"axis({grid}, {position})"
        if isinstance(dimension, Axis):
            offsets.append(band_offset(bands, value))
        elif value.tag is Tag.LEVEL and value.detail is not dimension:
            raise ModelError(wrong_level(shape.name, dimension, value.detail))
        elif value.tag is Tag.LEVEL:
            offsets.append(f"{value.code} * {bands}.stride")
        else:
            offsets.append(f"level_offset({bands}, {number(value)})")
    return f"({grid} := {parameter.code})", " + ".join(offsets) or "0"

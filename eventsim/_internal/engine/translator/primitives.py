"""Translating the basic operations of eventsim's API, such as a random draw or `Person.create`.

Each becomes a call of a helper in `kernel`, or a few words of code. The rest of the API is ordinary
Python over these operations, and is translated like a user's code. Importing this file registers
them in `calls.PRIMITIVES`.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from ...errors import ModelError
from ...model import context, draw, predictors, running_times, waits
from ...model.context import Mode
from ...model.events import Milestone
from ...model.lookups import Lottery
from ...model.module import parameter_of
from ...model.person import Person
from ...model.states import Elements, State
from ...numerics.hazards import CUSTOM
from ...numerics.timeline import snap
from ..kernel.records import GONE
from . import access
from .calls import PRIMITIVES, call
from .expressions import attribute, length
from .functions import SUBJECT, entry_point
from .number_types import FLOAT
from .risks import Smooth, marks_of
from .scope import Scope, cannot_compile
from .typed_values import Tag, Value, flag, known, number, plain


def _translates(function: Any) -> Callable[[Callable[..., Value]], Callable[..., Value]]:
    return lambda translate: PRIMITIVES.setdefault(function, translate)


def _statement(code: str) -> Value:
    return Value(Tag.NOTHING, code)


@_translates(context.since)
def _since(scope: Scope, origin: Value) -> Value:
    if scope.mode is Mode.WATCH:
        return Value(Tag.RUNNING, number(origin))
    return plain(f"(c.time - {number(origin)})", FLOAT)


@_translates(context.instant)
def _instant(scope: Scope) -> Value:
    return plain("c.time", FLOAT)


@_translates(snap)
def _snap(scope: Scope, time: Value) -> Value:
    return plain(f"snap({number(time)})", FLOAT)


@_translates(running_times.origin_of)
def _origin_of(scope: Scope, time: Value) -> Value:
    return plain(access.origin_code(time), FLOAT)


@_translates(running_times.is_running)
def _is_running(scope: Scope, value: Value) -> Value:
    return known(value.tag is Tag.RUNNING)


@_translates(predictors.from_position)
def _from_position(scope: Scope, b: Value, first: Value) -> Value:
    return plain(f"advance({b.code}, {number(first)})", FLOAT)


@_translates(context.value_of)
def value_of(scope: Scope, source: Value, person: Value) -> Value:
    """Translate the reading of a `source`, which is a state or a function of the person."""
    if callable(source.detail):
        return call(scope, source, [person])
    return access.read_attribute(scope, person, source.detail)


@_translates(context.value_now)
def _value_now(scope: Scope, source: Value, person: Value) -> Value:
    return value_of(replace(scope, mode=Mode.LOOK), source, person)


@_translates(context.may_be_stale)
def _may_be_stale(scope: Scope, person: Value) -> Value:
    return flag(f"({person.code}.stage != {GONE})") if scope.unit.updates_trackers else known(False)


@_translates(context.consulted)
def _consulted(scope: Scope, equation: Value, person: Value) -> Value:
    return _statement("pass")


@_translates(context.as_number)
def _as_number(scope: Scope, value: Value) -> Value:
    if value.tag is Tag.PERSON:
        return plain(f"number_of({value.code})", FLOAT)
    counted = length(scope, value) if value.tag is Tag.MEMBERS else value
    return plain(f"as_float({number(counted)})", FLOAT)


@_translates(Person.module)
def _module(scope: Scope, self: Value, module: Value) -> Value:
    if not isinstance(module.detail, type):
        raise ModelError(f"expected a module's class, not {module}.")
    return known(scope.unit.plan.module(module.detail))


@_translates(parameter_of)
def _parameter(scope: Scope, module: Value, name: Value) -> Value:
    return attribute(scope, module, name.detail)


@_translates(State.get)
def _get(scope: Scope, self: Value, person: Value) -> Value:
    return access.read_state(scope, person, self.detail)


@_translates(State.put)
def _put(scope: Scope, self: Value, person: Value, value: Value) -> Value:
    return _statement(access.store(scope, person, self.detail, number(value)))


@_translates(Elements.copy)
def _copy(scope: Scope, self: Value) -> Value:
    return access.as_array(scope, self)


@_translates(draw.unit)
def _unit(scope: Scope) -> Value:
    scope.require_action("draw a random number")
    return plain("uniform(c)", FLOAT)


@_translates(Lottery.draw)
def _draw(scope: Scope, self: Value, index: tuple[Value, ...] = ()) -> Value:
    return access.draw_from(scope, self, list(index))


@_translates(waits.Wait)
def _wait(scope: Scope, **terms: Value) -> Value:
    names = ("kind", "risk", "growth", "offset", "origin", "a", "b", "c")
    code = f"wait({', '.join(number(terms[name]) for name in names)}, 0)"
    kind = terms["kind"]
    return Value(Tag.WAIT, code, types=marks_of(kind.detail) if kind.tag is Tag.KNOWN else FLOAT)


@_translates(waits.Trend)
def _trend(scope: Scope, risk: Value, growth: Value, offset: Value) -> Value:
    code = f"trend({number(risk)}, {number(growth)}, {number(offset)})"
    is_flat = growth.tag is Tag.KNOWN and growth.detail == 0
    return Value(Tag.TREND, code, types=FLOAT if is_flat else frozenset({Smooth}))


def _callback(function: Value) -> Value:
    if function.tag is not Tag.KNOWN or not callable(function.detail):
        raise cannot_compile(
            f"passing {function} as a function", "Pass a function or `self.method`"
        )
    return function


@_translates(waits.from_quantile)
def _quantile(
    scope: Scope, running: Value, function: Value, terms: tuple[Value, ...] = ()
) -> Value:
    if len(terms) > 3:
        raise ModelError("a quantile function takes at most three terms after `u`.")
    names = ("chance", "first", "second", "third")
    with entry_point(scope, Mode.LOOK, ", ".join(f"{n}: float" for n in names)) as (inner, entry):
        waited = call(
            inner, _callback(function), [plain(n, FLOAT) for n in names[: len(terms) + 1]]
        )
        inner.emit(f"return {number(waited)}")
    codes = [access.origin_code(running), *map(number, terms), "0.0", "0.0", "0.0"][:4]
    code = f"wait({CUSTOM}, 1.0, 0.0, 0.0, {', '.join(codes)}, {scope.unit.address(entry)})"
    return Value(Tag.WAIT, code, types=marks_of(CUSTOM))


@_translates(context.date_birth)
def _begin(scope: Scope, person: Value, born: Value, at: Value) -> Value:
    scope.require_action("date a birth")
    return _statement(f"begin(c, {person.code}, {number(born)}, {number(at)})")


@_translates(Person.create)
def _create(scope: Scope, self: Value) -> Value:
    scope.require_action("create a person")
    scope.unit.adds_people = True
    return Value(Tag.PERSON, f"create(c, {self.code})")


@_translates(Person.recruit)
def _recruit(scope: Scope, self: Value, prepare: Value, distance: Value, tries: Value) -> Value:
    scope.require_action("recruit a person")
    scope.unit.adds_people = True
    pair = [Value(Tag.PERSON, "c.seeker"), SUBJECT]
    with entry_point(scope, Mode.ACT) as (inner, preparing):
        inner.emit(call(inner, _callback(prepare), pair).code or "pass")
    with entry_point(scope, Mode.LOOK) as (inner, measuring):
        inner.emit(f"return {number(call(inner, _callback(distance), pair))}")
    entries = f"{scope.unit.address(preparing)}, {scope.unit.address(measuring)}"
    return Value(Tag.PERSON, f"recruit(c, {self.code}, {entries}, {number(tries)})")


@_translates(Person.trigger)
def _trigger(scope: Scope, self: Value, event: Value) -> Value:
    scope.require_action("trigger an event")
    if isinstance(event.detail, Milestone):
        raise ModelError(f"`{event.detail.name}` cannot be triggered.")
    if event.tag is not Tag.KNOWN or scope.unit.module is None:
        raise ModelError(f"expected an event, such as `self.move`, not {event}.")
    found = scope.unit.plan.wiring.find(event.detail, scope.unit.module, None)
    scope.reads.mentions.add(("triggers", found.name))
    return _statement(f"trigger(c, {self.code}, {scope.unit.link(found)})")

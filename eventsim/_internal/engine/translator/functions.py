"""Translating a call of a Python function, by translating the function's own source.

A function that is a single `return` is usually written out in its caller's place. Any other is
defined in the caller's unit, in a version for each combination of kinds of argument.
"""

from __future__ import annotations

import ast
import inspect
import re
from collections import ChainMap, Counter
from collections.abc import Callable, Hashable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from functools import lru_cache
from types import FunctionType
from typing import Any

from ...errors import ModelError
from ...model.context import Mode
from .scope import EntryPoint, Reads, Scope, cannot_compile
from .syntax_trees import body_of, closure_of, definition_of
from .typed_values import NOBODY, Tag, Value, at_run_time, is_number, known, unify

SUBJECT = Value(Tag.PERSON, "p", own=True)
"""The person on whose behalf an entry point runs."""
_FREE_OF_EFFECTS = re.compile(r"[\w.]*|\([-+\w.]+\)")
_ASSIGNS = re.compile(r"\(v_\w+ :=")


@lru_cache(maxsize=4096)
def _signature_of(function: Callable[..., Any]) -> inspect.Signature:
    return inspect.signature(function, follow_wrapped=False)


def bind(
    function: Callable[..., Any], arguments: list[Value], keywords: Mapping[str, Value]
) -> dict[str, Any]:
    """Match a call's arguments to a function's parameters, by name, with defaults filled in.

    They are in the order in which the call works them out.
    """
    signature = _signature_of(function)
    try:
        given = signature.bind(*arguments, **keywords).arguments
    except TypeError as error:
        raise ModelError(f"the call of `{function.__name__}` is wrong: {error}.") from None
    bound = {name: value for name, value in given.items() if name not in keywords} | dict(keywords)
    for name, parameter in signature.parameters.items():
        if parameter.default is not inspect.Parameter.empty:
            bound.setdefault(name, known(parameter.default))
    return bound


def call_function(
    scope: Scope, function: FunctionType, arguments: list[Value], keywords: Mapping[str, Value]
) -> Value:
    """Translate a call of a function that is written in Python, and give the result."""
    if function.__code__.co_flags & (inspect.CO_VARARGS | inspect.CO_VARKEYWORDS):
        raise cannot_compile(f"`{function.__name__}`, with its * or **,", "Name each argument")
    body = body_of(definition_of(function))
    outer = ChainMap(closure_of(function), function.__globals__)
    inner = Scope(
        scope.unit, scope.mode, scope.place, file=function.__code__.co_filename, outer=outer
    )
    return call_body(scope, inner, function, body, bind(function, arguments, keywords))


def call_body(
    scope: Scope, inner: Scope, identity: Hashable, body: list[ast.stmt], bound: dict[str, Value]
) -> Value:
    """Translate a call of `body`, in the empty scope `inner`, with the arguments `bound`.

    Calls with the same `identity` and kinds of argument share one generated function.
    """
    inner.assignments = Counter(name for each in body for name in _assigned_in(each))
    has_walrus = bool(inner.assignments) and any(map(_has_walrus, body))
    formula = body[0].value if len(body) == 1 and isinstance(body[0], ast.Return) else None
    inlined = (
        formula is not None
        and not has_walrus
        and not any(_ASSIGNS.search(value.code) for value in bound.values())
        and (scope.mode is not Mode.ACT or all(map(is_free_of_effects, bound.values())))
    )
    if not inlined:
        bound = {name: _as_argument(value) for name, value in bound.items()}
    kinds = frozenset((name, value.kind, value.typing, value.own) for name, value in bound.items())
    key, versions = (identity, scope.mode, kinds, inlined), scope.unit.versions
    if key in versions and versions[key] is None:
        raise cannot_compile("a function that calls itself", "Use a loop")
    if formula is not None and inlined:
        # A formula goes in its caller's place, which leaves Numba fewer functions to compile.
        inner.variables, inner.reads = bound, scope.reads
        with _under_way(versions, key):
            return inner.value(formula)
    passed = {f"v_{name}": value for name, value in bound.items() if value.tag is not Tag.KNOWN}
    if key not in versions:
        with _under_way(versions, key):
            defined = _define(inner, body, bound, sorted(passed))
        versions[key] = defined, inner.reads
    result, reads = versions[key] or (NOBODY, Reads())
    scope.reads.update(reads)
    return result.at(f"{result.code}(c, u{_arguments(scope, passed)})")


@lru_cache(maxsize=2**14)
def _assigned_in(statement: ast.stmt) -> list[str]:
    names = (node for node in ast.walk(statement) if isinstance(node, ast.Name))
    return [node.id for node in names if isinstance(node.ctx, ast.Store)]


@lru_cache(maxsize=2**14)
def _has_walrus(statement: ast.stmt) -> bool:
    return any(isinstance(node, ast.NamedExpr) for node in ast.walk(statement))


@contextmanager
def _under_way(versions: dict[Hashable, Any], key: Hashable) -> Iterator[None]:
    versions[key] = None
    try:
        yield
    finally:
        del versions[key]


def is_free_of_effects(value: Value) -> bool:
    """Whether a value's code is just a name or a literal, and so can be repeated or reordered."""
    return bool(_FREE_OF_EFFECTS.fullmatch(value.code))


def _as_argument(value: Value) -> Value:
    return value if value.tag is Tag.KNOWN and not is_number(value.detail) else at_run_time(value)


def _arguments(scope: Scope, passed: dict[str, Value]) -> str:
    """Code for a call's arguments, in order of name.

    They are still worked out in the order written, since they may draw random numbers.
    """
    if (
        list(passed) == sorted(passed)
        or sum(not is_free_of_effects(v) for v in passed.values()) < 2
    ):
        return "".join(f", {passed[name].code}" for name in sorted(passed))
    names = {name: scope.unit.fresh("argument") for name in passed}
    first, *rest = (names[name] for name in sorted(passed))
    worked_out = ", ".join(f"({names[name]} := {value.code})" for name, value in passed.items())
    return "".join(f", {code}" for code in (f"({worked_out}, {first})[{len(passed)}]", *rest))


def _define(inner: Scope, body: list[ast.stmt], bound: dict[str, Value], names: list[str]) -> Value:
    for name, value in bound.items():
        if value.tag is not Tag.KNOWN:
            own = value.own and name not in inner.assignments
            value = replace(value.at(f"v_{name}"), own=own)  # noqa: PLW2901
        inner.variables[name] = value
    inner.run(body)
    result = _complete_returns(inner)
    name = inner.unit.fresh("function")
    header = f"def {name}({', '.join(['c', 'u', *names])}):"
    flags = [(f"    given_{each} = False", inner.place) for each in sorted(inner.checked)]
    for index, variable in inner.first_assignments:
        if variable in inner.checked:
            text, place = inner.lines[index]
            inner.lines[index] = (f"{text}; given_{variable} = True", place)
    inner.unit.lines += [(header, inner.lines[0][1]), *flags, *inner.lines]
    return result.at(name)


def _complete_returns(scope: Scope) -> Value:
    """Fill in a function's `return` lines so that all give one kind of value, and give that kind.

    If any returns a value, then returning None is a fault, unless the value is a person.
    """
    valued = [(i, value) for i, value in scope.returns if value.kind != known(None).kind]
    if not valued:
        scope.emit("return")
        return Value(Tag.NOTHING)
    first = valued[0][1]
    for index, value in valued:
        try:
            first = unify([first, value])[0]
        except ModelError as error:
            raise ModelError(error.message, scope.lines[index][1]) from None
    otherwise = f"return {NOBODY.code}" if first.tag is Tag.PERSON else "raise RuntimeError"
    for index, value in scope.returns:
        text, place = scope.lines[index]
        code = f"return {unify([first, value])[1].code}" if (index, value) in valued else otherwise
        scope.lines[index] = (text.replace("return", code), place)
    scope.emit(otherwise)
    return first


@contextmanager
def entry_point(
    scope: Scope, mode: Mode, parameters: str = "p: Life"
) -> Iterator[tuple[Scope, EntryPoint]]:
    """Define a function that the kernel can call, whose body the `with` block emits.

    The function returns 0 unless its body returns a number.
    """
    unit = scope.unit
    inner = Scope(unit, mode, scope.place)
    entry = EntryPoint(unit, unit.fresh("entry"), inner.reads)
    yield inner, entry
    inner.emit("return 0.0")
    header = f"def {entry.name}(c: Case, u: Linked, {parameters}) -> float:"
    unit.lines += [(header, scope.place), *inner.lines]
    unit.entries.append(entry)

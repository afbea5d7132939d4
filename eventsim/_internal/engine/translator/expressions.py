"""Translating names, attributes, indexing, tuples, lambdas and conditional expressions.

Importing this file registers each with `scope.evaluate`. Arithmetic is in `operators`, and calls
are in `calls`.
"""

from __future__ import annotations

import ast
import inspect
from types import FunctionType

from ...errors import ModelError, suggest
from ...model.context import Mode
from ...model.lookups import Lottery
from ...model.module import Module
from ...model.parameters import Declaration, Shares
from ...model.prepared import Prepared
from ...model.states import Elements
from . import access
from .functions import call_function, is_free_of_effects
from .number_types import FLOAT, WHOLE
from .scope import Scope, cannot_compile, evaluate
from .syntax_trees import function_of
from .typed_values import (
    Tag,
    Value,
    at_run_time,
    flag,
    is_sequence,
    known,
    mixed,
    number,
    plain,
    truth,
    tuple_of,
    unify,
)

_SIZES = ("shape", "size", "ndim", "itemsize", "nbytes")


def length(scope: Scope, value: Value) -> Value:
    """Translate `len(value)`, which is a constant where the length is known before the run."""
    if value.tag is Tag.MEMBERS:
        return access.read_state(scope, access.owner_of(value), value.detail.state)
    if value.tag is Tag.ELEMENTS:
        return known(value.detail.length)
    if value.tag is Tag.TUPLE and scope.mode is Mode.ACT and not is_free_of_effects(value):
        return plain(f"len({value.code})", WHOLE)
    if value.tag is Tag.TUPLE or (value.tag is Tag.KNOWN and hasattr(value.detail, "__len__")):
        return known(len(value.detail))
    return plain(f"len({number(value)})", WHOLE)


def condition(scope: Scope, node: ast.expr) -> Value:
    """Translate an expression of which only the truth matters, such as the test of an `if`."""
    if not isinstance(node, ast.BoolOp):
        value = scope.value(node)
        with scope.at(node):
            return truth(length(scope, value) if value.tag is Tag.MEMBERS else value)
    decisive = isinstance(node.op, ast.Or)
    codes = []
    for operand in node.values:
        value = condition(scope, operand)
        if value.tag is not Tag.KNOWN:
            codes.append(value.code)
        elif value.detail == decisive:
            if not codes:
                return value
            codes.append(repr(decisive))
            break
    if not codes:
        return known(not decisive)
    return flag(f"({(' or ' if decisive else ' and ').join(codes)})")


def declare(scope: Scope, name: str, value: Value, *, surely: bool) -> Value:
    """Note that the variable `name` is being given a value that has code, and give the variable.

    Unless the assignment `surely` happens, the variable may still have its earlier types.
    """
    earlier = scope.variables.get(name)
    if earlier is not None and (earlier.tag, value.tag) == (Tag.PLAIN, Tag.LEVEL):
        value = plain(value.code, value.types)
    if earlier is not None and earlier.kind != value.kind:
        raise ModelError(mixed(f"`{name}`", earlier, value))
    if earlier is not None and not surely:
        value = value.or_typed_as(earlier)
    scope.variables[name] = value.at(f"v_{name}")
    return scope.variables[name]


@evaluate.register
def _constant(node: ast.Constant, scope: Scope) -> Value:
    return known(node.value)


@evaluate.register
def _name(node: ast.Name, scope: Scope) -> Value:
    return scope.look_up(node.id)


@evaluate.register
def _named(node: ast.NamedExpr, scope: Scope) -> Value:
    return assign_within(scope, node.target.id, at_run_time(scope.value(node.value)))


def assign_within(scope: Scope, name: str, value: Value) -> Value:
    """Translate `(name := value)`, which may be in a branch of an expression and so not happen."""
    is_first = name not in scope.variables or name in scope.unsure
    code = f"({declare(scope, name, value, surely=False).code} := {value.code})"
    if not is_first:
        return value.at(code)
    scope.unsure.add(name)
    scope.checked.add(name)
    return value.at(f"({code}, (given_{name} := True))[0]")


@evaluate.register(ast.Tuple)
@evaluate.register(ast.List)
def _tuple(node: ast.Tuple, scope: Scope) -> Value:
    return tuple_of([scope.value(item) for item in node.elts])


@evaluate.register
def _either(node: ast.IfExp, scope: Scope) -> Value:
    test = condition(scope, node.test)
    if test.tag is Tag.KNOWN:
        return scope.value(node.body if test.detail else node.orelse)
    first, second = unify([scope.value(node.body), scope.value(node.orelse)])
    return first.at(f"({first.code} if {test.code} else {second.code})")


@evaluate.register
def _and_or(node: ast.BoolOp, scope: Scope) -> Value:
    values = [scope.value(operand) for operand in node.values]
    values = [length(scope, v) if v.tag is Tag.MEMBERS else at_run_time(v) for v in values]
    either, people = isinstance(node.op, ast.Or), [value.tag is Tag.PERSON for value in values]
    if any(people) and not all(people):
        # Among numbers, a person counts only for being there.
        values = [truth(value) for value in values]
    values = unify(values)
    if values[0].tag is not Tag.PERSON:
        return values[0].at(f"({(' or ' if either else ' and ').join(map(number, values))})")
    result = values[-1]
    for value in values[-2::-1]:
        name = scope.unit.fresh("operand")
        test = truth(value.at(f"({name} := {value.code})")).code
        first, second = (name, result.code) if either else (result.code, name)
        result = result.at(f"({first} if {test} else {second})")
    return result


@evaluate.register
def _lambda(node: ast.Lambda, scope: Scope) -> Value:
    """Translate a lambda as a constant function. It may capture only constants, such as `self`."""
    used = {each.id for each in ast.walk(node) if isinstance(each, ast.Name)}
    used -= {each.arg for each in node.args.args}
    captured = {name: value for name, value in scope.variables.items() if name in used}
    for name, value in captured.items():
        if value.tag is not Tag.KNOWN:
            raise cannot_compile(f"a lambda that uses the variable `{name}`", "Pass it in")
    namespace = {**scope.outer, **{name: value.detail for name, value in captured.items()}}
    return known(function_of(node, scope.file, namespace))


@evaluate.register
def _attribute(node: ast.Attribute, scope: Scope) -> Value:
    return attribute(scope, scope.value(node.value), node.attr)


def attribute(scope: Scope, owner: Value, name: str) -> Value:
    """Translate `owner.name`, for any sort of owner."""
    if owner.tag is Tag.PERSON:
        return access.read_attribute(scope, owner, access.attribute_of(scope, name))
    if owner.tag is Tag.KNOWN:
        return _known_attribute(scope, owner, name)
    if owner.tag is Tag.PLAIN:
        return plain(f"{owner.code}.{name}", WHOLE if name in _SIZES else owner.types)
    if owner.tag is Tag.LEVEL:
        found = inspect.getattr_static(owner.detail, name, None)
        if name == "value":
            return plain(owner.code, WHOLE)
        if isinstance(found, property) and isinstance(found.fget, FunctionType):
            return call_function(scope, found.fget, [owner], {})
        if isinstance(found, FunctionType):
            return Value(Tag.METHOD, detail=(found, owner))
    if owner.tag is Tag.EQUATION:
        return _of_equation(owner, name)
    if owner.tag is Tag.ELEMENTS and name == "copy":
        return Value(Tag.METHOD, detail=(Elements.copy, owner))
    if (
        owner.tag is Tag.PARAMETER
        and issubclass(owner.detail.declaration, Shares)
        and name == "draw"
    ):
        return Value(Tag.METHOD, detail=(Lottery.draw, owner))
    raise ModelError(f"{owner} has no `{name}` in compiled code.")


def _of_equation(equation: Value, name: str) -> Value:
    if name == "form":
        return known(equation.detail)
    if name == "coefficients":
        return plain(equation.code, FLOAT)
    usable = ("predictor", "probability", "draw", "hazard", "hazard_as_of", "mean", "odds")
    methods = [each for each in usable if hasattr(equation.detail.link, each)]
    if name not in methods:
        raise ModelError(f"this equation has no `{name}` here. {suggest(name, methods)}")
    return Value(Tag.METHOD, detail=(getattr(equation.detail.link, name), equation))


def _known_attribute(scope: Scope, owner: Value, name: str) -> Value:
    thing = owner.detail
    declared = inspect.getattr_static(type(thing), name, None)
    if isinstance(thing, Module):
        if isinstance(declared, Declaration):
            return access.read_parameter(scope, thing, declared)
        if isinstance(declared, Prepared):
            raise ModelError(f"`{name}` is for derived parameters to read. Look one of those up.")
        if isinstance(declared, property) and isinstance(declared.fget, FunctionType):
            return call_function(scope, declared.fget, [owner], {})
    if not hasattr(thing, name):
        choices = suggest(name, (each for each in dir(thing) if not each.startswith("_")))
        subject = f"module `{thing.name}`" if isinstance(thing, Module) else owner
        raise ModelError(f"{subject} has no `{name}`. {choices}")
    return known(getattr(thing, name))


def indices(scope: Scope, node: ast.expr) -> list[Value]:
    return [scope.value(each) for each in (node.elts if isinstance(node, ast.Tuple) else [node])]


def array_index(scope: Scope, node: ast.expr, *, kept: bool = False) -> str:
    """Code for an index into a NumPy array, slices and all. If `kept`, it can be used twice."""
    if isinstance(node, ast.Tuple):
        return ", ".join(array_index(scope, each, kept=kept) for each in node.elts)
    if isinstance(node, ast.Slice):
        parts = (node.lower, node.upper, node.step)
        return ":".join(array_index(scope, part, kept=kept) if part else "" for part in parts)
    value = scope.value(node)
    return number(scope.keep(value) if kept else value)


def as_whole(scope: Scope, value: Value) -> str:
    """Code for a value that must be an integer: a tuple's index, or an argument of `range`."""
    return scope.typed("index", [value], WHOLE).code


@evaluate.register
def _subscript(node: ast.Subscript, scope: Scope) -> Value:
    owner = scope.value(node.value)
    if owner.tag is Tag.PLAIN:
        return plain(f"{owner.code}[{array_index(scope, node.slice)}]", owner.types)
    if owner.tag is Tag.PARAMETER:
        return access.look_up(scope, owner, indices(scope, node.slice))
    if isinstance(node.slice, ast.Slice):
        raise cannot_compile(f"a slice of {owner}", "Slice a `.copy()` of an array state")
    return item(scope, owner, scope.value(node.slice))


def item(scope: Scope, owner: Value, index: Value) -> Value:
    """Translate `owner[index]`, for an array state, a tuple or a constant."""
    if owner.tag is Tag.ELEMENTS:
        return access.read_state(scope, access.owner_of(owner), owner.detail, index)
    if index.tag is Tag.KNOWN and owner.tag in (Tag.KNOWN, Tag.TUPLE):
        try:
            found = owner.detail[index.detail]
        except (LookupError, TypeError):
            raise ModelError(f"{index} is not an index of {owner}.") from None
        return (
            known(found) if owner.tag is Tag.KNOWN else found.at(f"{owner.code}[{index.detail:d}]")
        )
    if owner.tag is Tag.TUPLE or is_sequence(owner):
        items = scope.homogeneous(owner)
        first: Value = items.detail[0]
        return first.at(f"{items.code}[{as_whole(scope, index)}]")
    raise cannot_compile(f"indexing {owner}", "Keep tables of numbers in a `Parameter`")

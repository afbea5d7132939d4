"""Translating arithmetic and comparisons."""

from __future__ import annotations

import ast
import operator
from collections.abc import Callable
from typing import Any

from ..errors import ModelError
from ..modelling.running import FROZEN
from . import access
from .expressions import condition
from .scope import Scope, cannot_compile, evaluate
from .values import Tag, Value, as_trend, at_run_time, is_sequence, known, number, plain, tuple_of

_OPERATORS: dict[type, tuple[str, Callable[..., Any]]] = {
    ast.Add: ("+", operator.add),
    ast.Sub: ("-", operator.sub),
    ast.Mult: ("*", operator.mul),
    ast.Div: ("/", operator.truediv),
    ast.FloorDiv: ("//", operator.floordiv),
    ast.Mod: ("%", operator.mod),
    ast.Pow: ("**", operator.pow),
    ast.MatMult: ("@", operator.matmul),
    ast.BitAnd: ("&", operator.and_),
    ast.BitOr: ("|", operator.or_),
    ast.BitXor: ("^", operator.xor),
    ast.LShift: ("<<", operator.lshift),
    ast.RShift: (">>", operator.rshift),
    ast.USub: ("-", operator.neg),
    ast.UAdd: ("+", operator.pos),
    ast.Invert: ("~", operator.invert),
    ast.Eq: ("==", operator.eq),
    ast.NotEq: ("!=", operator.ne),
    ast.Is: ("==", operator.is_),
    ast.IsNot: ("!=", operator.is_not),
    ast.Lt: ("<", operator.lt),
    ast.LtE: ("<=", operator.le),
    ast.Gt: (">", operator.gt),
    ast.GtE: (">=", operator.ge),
}
_MIRRORED = {"<": ">", "<=": ">=", ">": "<", ">=": "<="}


def symbol_of(op: ast.operator) -> str:
    return _OPERATORS[type(op)][0]


def fold(function: Callable[..., Any], *values: Value) -> Value:
    try:
        return known(function(*(value.detail for value in values)))
    except (ArithmeticError, TypeError, ValueError) as error:
        raise ModelError(f"{type(error).__name__}: {error}") from None


@evaluate.register
def _unary(node: ast.UnaryOp, scope: Scope) -> Value:
    if isinstance(node.op, ast.Not):
        test = condition(scope, node.operand)
        return known(not test.detail) if test.tag is Tag.KNOWN else plain(f"(not {test.code})")
    symbol, function = _OPERATORS[type(node.op)]
    value = scope.value(node.operand)
    if value.tag is Tag.KNOWN:
        return fold(function, value)
    if isinstance(node.op, ast.Invert):
        return plain(f"(~{number(value)})")
    # Numba negates a flag to a flag.
    return plain(f"({symbol}({number(value)} * 1))")


@evaluate.register
def _binary(node: ast.BinOp, scope: Scope) -> Value:
    return arithmetic(node.op, scope.value(node.left), scope.value(node.right))


def arithmetic(op: ast.operator, left: Value, right: Value) -> Value:
    symbol, function = _OPERATORS[type(op)]
    tags = {left.tag, right.tag}
    if tags == {Tag.KNOWN}:
        return fold(function, left, right)
    if tags & {Tag.WAIT, Tag.TREND}:
        return _scaled(symbol, left, right)
    if Tag.RUNNING in tags:
        return _running(symbol, left, right)
    if symbol == "**" and not (right.tag is Tag.KNOWN and right.detail >= 0):
        # A whole number to a negative power is a fraction in Python, but not in Numba.
        return plain(f"((1.0 * {number(left)}) ** {number(right)})")
    return plain(f"({number(left)} {symbol} {number(right)})")


def _scaled(symbol: str, left: Value, right: Value) -> Value:
    if symbol == "/" and left.tag is Tag.WAIT:
        symbol, right = "*", plain(f"(1 / {number(right)})")
    if symbol != "*" or left.tag is right.tag is Tag.WAIT:
        raise ModelError(
            "a waiting time or trend can only be multiplied by a relative risk. To add a hazard, "
            "use `@adds`."
        )
    wait, factor = (right, left) if right.tag is Tag.WAIT else (left, right)
    if wait.tag is Tag.WAIT:
        return Value(Tag.WAIT, f"wait_times({wait.code}, {as_trend(factor)})")
    return Value(Tag.TREND, f"trend_times({as_trend(left)}, {as_trend(right)})")


def _running(symbol: str, left: Value, right: Value) -> Value:
    if left.tag is right.tag and symbol == "-":
        return plain(f"({right.code} - {left.code})")
    if symbol == "+" and right.tag is Tag.RUNNING:
        left, right = right, left
    if left.tag is Tag.RUNNING and symbol in ("+", "-"):
        return Value(Tag.RUNNING, f"shifted({left.code}, {symbol}1.0 * {number(right)})")
    if left.tag is Tag.RUNNING and symbol == "//":
        return plain(f"steps(c, {left.code}, {number(right)})")
    if left.tag is Tag.RUNNING and symbol == "%":
        return Value(Tag.RUNNING, f"last_step(c, {left.code}, {number(right)})")
    raise ModelError(FROZEN)


@evaluate.register
def _compare(node: ast.Compare, scope: Scope) -> Value:
    left, results = scope.value(node.left), []
    for op, operand in zip(node.ops, node.comparators, strict=True):
        if isinstance(op, ast.In | ast.NotIn) and isinstance(operand, ast.Set):
            right = again = tuple_of([scope.value(item) for item in operand.elts])
        else:
            right = again = scope.value(operand)
        if operand is not node.comparators[-1] and right.tag is Tag.PLAIN:
            again = plain(scope.unit.fresh("middle"))
            right = plain(f"({again.code} := {right.code})")
        results.append(compare(scope, op, left, right))
        left = again
    return results[0] if len(results) == 1 else plain(f"({' and '.join(map(number, results))})")


def compare(scope: Scope, op: ast.cmpop, left: Value, right: Value) -> Value:
    if isinstance(op, ast.In | ast.NotIn):
        found = _contains(scope, right, left)
        return found if isinstance(op, ast.In) else plain(f"(not {number(found)})")
    symbol, function = _OPERATORS[type(op)]
    if left.tag is right.tag is Tag.KNOWN:
        return fold(function, left, right)
    nones = [value.tag is Tag.KNOWN and value.detail is None for value in (left, right)]
    left, right = at_run_time(left), at_run_time(right)
    if symbol in ("==", "!=") and Tag.PERSON in (left.tag, right.tag):
        if left.tag is right.tag:
            return plain(f"(address_of({left.code}) {symbol} address_of({right.code}))")
        if any(nones):
            return known(symbol == "!=")
    if Tag.RUNNING in (left.tag, right.tag):
        return _compare_running(symbol, left, right)
    if left.tag is right.tag is Tag.LEVEL and left.detail is not right.detail:
        raise ModelError(f"this compares {left} with {right}.")
    return plain(f"({number(left)} {symbol} {number(right)})")


def _compare_running(symbol: str, left: Value, right: Value) -> Value:
    if symbol not in _MIRRORED:
        raise ModelError(FROZEN)
    if left.tag is right.tag:
        return plain(f"({right.code} {symbol} {left.code})")
    if right.tag is Tag.RUNNING:
        symbol, left, right = _MIRRORED[symbol], right, left
    bound = number(right) if symbol in (">=", "<") else f"tick_after({number(right)})"
    return plain(f"(past(c, {left.code}, {bound}) {'>=' if '>' in symbol else '<'} 0.0)")


def _contains(scope: Scope, collection: Value, wanted: Value) -> Value:
    if collection.tag is Tag.MEMBERS:
        owner = access.owner_of(collection)
        return compare(
            scope, ast.Is(), access.read_attribute(scope, wanted, collection.detail.link), owner
        )
    if collection.tag is Tag.KNOWN and isinstance(collection.detail, set | frozenset):
        collection = known(sorted(collection.detail))
    if collection.tag is not Tag.TUPLE and not is_sequence(collection):
        raise cannot_compile(f"`in` with {collection}", "Use a tuple")
    wanted, name = at_run_time(wanted), scope.unit.fresh("wanted")
    tests = [
        number(
            compare(scope, ast.Eq(), wanted.at(name if i else f"({name} := {wanted.code})"), item)
        )
        for i, item in enumerate(at_run_time(collection).detail)
    ]
    return plain(f"({' or '.join(tests) or False})")

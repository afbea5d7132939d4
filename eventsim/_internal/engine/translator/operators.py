"""Translating arithmetic and comparisons, of numbers and also of running times, waits and people.

Importing this file registers them with `scope.evaluate`. An operation on numbers for which Numba's
answer may differ from Python's is left to `formulas`.
"""

from __future__ import annotations

import ast
import operator
from collections.abc import Callable
from typing import Any

import numpy as np

from ...errors import ModelError
from ...model.categories import Categories, compared_with_text
from ...model.running_times import FROZEN
from . import access
from .expressions import condition
from .formulas import BITWISE, SYMBOLS
from .functions import is_free_of_effects
from .number_types import FLAG, FLOAT, NUMPY, PYTHON, narrow, result_types, union
from .risks import doubt_about
from .scope import Scope, cannot_compile, evaluate
from .typed_values import (
    Tag,
    Value,
    as_trend,
    at_run_time,
    flag,
    is_sequence,
    known,
    number,
    plain,
    tuple_of,
)

_OPERATIONS: dict[type, str] = {
    ast.Add: "add",
    ast.Sub: "sub",
    ast.Mult: "mul",
    ast.Div: "truediv",
    ast.FloorDiv: "floordiv",
    ast.Mod: "mod",
    ast.Pow: "pow",
    ast.MatMult: "matmul",
    ast.BitAnd: "and_",
    ast.BitOr: "or_",
    ast.BitXor: "xor",
    ast.LShift: "lshift",
    ast.RShift: "rshift",
    ast.USub: "neg",
    ast.UAdd: "pos",
    ast.Invert: "invert",
    ast.Eq: "eq",
    ast.NotEq: "ne",
    ast.Is: "is_",
    ast.IsNot: "is_not",
    ast.Lt: "lt",
    ast.LtE: "le",
    ast.Gt: "gt",
    ast.GtE: "ge",
}
_MIRRORED = {"<": ">", "<=": ">=", ">": "<", ">=": "<="}


def _symbol_of(operation: str) -> str:
    return SYMBOLS.get(operation, "").strip("{ }")


def fold(function: Callable[..., Any], *values: Value) -> Value:
    """Apply a function to constants during translation.

    An error of theirs becomes a `ModelError`.
    """
    try:
        return known(function(*(value.detail for value in values)))
    except (ArithmeticError, TypeError, ValueError) as error:
        raise ModelError(f"{type(error).__name__}: {error}") from None


def operate(scope: Scope, operation: str, *operands: Value) -> Value:
    """Translate an operator, or a universal function of NumPy's, on numbers or arrays."""
    codes, given = list(map(number, operands)), [at_run_time(each).types for each in operands]
    if operation == "matmul":
        return scope.typed(operation, operands, NUMPY | narrow(union(given)))
    types = result_types(operation, *given)
    # Python's floats, and its bitwise operators, are the machine's own.
    is_native = (types == FLOAT and operation != "pow") or operation in BITWISE
    if is_native and union(given) <= PYTHON:
        return plain(f"({SYMBOLS[operation].format(*codes)})", types)
    return scope.typed(operation, operands, types)


@evaluate.register
def _unary(node: ast.UnaryOp, scope: Scope) -> Value:
    if isinstance(node.op, ast.Not):
        return _negated(condition(scope, node.operand))
    operation, value = _OPERATIONS[type(node.op)], scope.value(node.operand)
    if value.tag is Tag.KNOWN:
        return fold(getattr(operator, operation), value)
    return operate(scope, operation, value)


def _negated(test: Value) -> Value:
    return known(not test.detail) if test.tag is Tag.KNOWN else flag(f"(not {test.code})")


@evaluate.register
def _binary(node: ast.BinOp, scope: Scope) -> Value:
    return arithmetic(scope, node.op, scope.value(node.left), scope.value(node.right))


def arithmetic(scope: Scope, op: ast.operator, left: Value, right: Value) -> Value:
    """Translate a binary operator on any values: constants, numbers, running times or waits."""
    operation = _OPERATIONS[type(op)]
    tags = {left.tag, right.tag}
    if tags == {Tag.KNOWN}:
        return fold(getattr(operator, operation), left, right)
    if tags & {Tag.WAIT, Tag.TREND}:
        return _scaled(scope, _symbol_of(operation), left, right)
    if Tag.RUNNING in tags:
        return _running(_symbol_of(operation), left, right)
    if operation == "pow" and not (right.tag is Tag.KNOWN and number(right) and right.detail >= 0):
        # A whole number to a negative power is a fraction.
        types = result_types(operation, at_run_time(left).types, at_run_time(right).types)
        return scope.typed("signed_power", [left, right], types | FLOAT if int in types else types)
    return operate(scope, operation, left, right)


def _scaled(scope: Scope, symbol: str, left: Value, right: Value) -> Value:
    if symbol == "/" and left.tag is Tag.WAIT:
        symbol, right = "*", plain(f"(1 / {number(right)})")
    if symbol != "*" or left.tag is right.tag is Tag.WAIT:
        raise ModelError(
            "a waiting time or trend can only be multiplied by a relative risk. To add a hazard, "
            "use `@adds`."
        )
    wait, factor = (right, left) if right.tag is Tag.WAIT else (left, right)
    if wait.tag is Tag.WAIT:
        if doubt := doubt_about(wait.types, factor.types):
            scope.unit.doubts.append((doubt, scope.place))
        return wait.at(f"wait_times({wait.code}, {as_trend(factor)})")
    code = f"trend_times({as_trend(left)}, {as_trend(right)})"
    return Value(Tag.TREND, code, types=left.types | right.types)


def _running(symbol: str, left: Value, right: Value) -> Value:
    if left.tag is right.tag and symbol == "-":
        return plain(f"({right.code} - {left.code})", FLOAT)
    if symbol == "+" and right.tag is Tag.RUNNING:
        left, right = right, left
    if left.tag is Tag.RUNNING and symbol in ("+", "-"):
        return Value(Tag.RUNNING, f"shifted({left.code}, {symbol}1.0 * {number(right)})")
    if left.tag is Tag.RUNNING and symbol == "//":
        return plain(f"steps(c, {left.code}, {number(right)})", FLOAT)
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
        if operand is not node.comparators[-1] and right.tag in (Tag.PLAIN, Tag.LEVEL):
            again = right.at(scope.unit.fresh("middle"))
            right = right.at(f"({again.code} := {right.code})")
        results.append(compare(scope, op, left, right))
        left = again
    if len(results) == 1:
        return results[0]
    types = union(at_run_time(each).types for each in results)
    return plain(f"({' and '.join(map(number, results))})", types)


def compare(scope: Scope, op: ast.cmpop, left: Value, right: Value) -> Value:
    """Translate one comparison, which may be `is` or `in`."""
    if isinstance(op, ast.In | ast.NotIn):
        found = _contains(scope, right, left)
        return found if isinstance(op, ast.In) else _negated(found)
    _refuse_text(left, right)
    operation = _OPERATIONS[type(op)]
    if left.tag is right.tag is Tag.KNOWN:
        return fold(getattr(operator, operation), left, right)
    by_identity = isinstance(op, ast.Is | ast.IsNot)
    operation = {"is_": "eq", "is_not": "ne"}.get(operation, operation)
    symbol = _symbol_of(operation)
    nones = [value.tag is Tag.KNOWN and value.detail is None for value in (left, right)]
    left, right = at_run_time(left), at_run_time(right)
    if symbol in ("==", "!=") and Tag.PERSON in (left.tag, right.tag):
        if left.tag is right.tag:
            return flag(f"(address_of({left.code}) {symbol} address_of({right.code}))")
        if any(nones):
            return known(symbol == "!=")
    if Tag.RUNNING in (left.tag, right.tag):
        return _compare_running(symbol, left, right)
    if left.tag is right.tag is Tag.LEVEL and left.detail is not right.detail:
        raise ModelError(f"this compares {left} with {right}.")
    if by_identity and not left.tag is right.tag is Tag.LEVEL:
        same = scope.typed("is", [left, right], FLAG)
        return same if symbol == "==" else _negated(same)
    types = result_types(operation, left.types, right.types)
    if np.float32 in left.types | right.types:
        return scope.typed(operation, [left, right], types)
    return plain(f"({number(left)} {symbol} {number(right)})", types)


def _refuse_text(*values: Value) -> None:
    texts = [each.detail for each in values if each.tag is Tag.KNOWN and type(each.detail) is str]
    for value in values if texts else ():
        if value.tag is Tag.LEVEL:
            raise compared_with_text(value.detail, texts[0])
        if isinstance(value.detail, Categories):
            raise compared_with_text(type(value.detail), texts[0])


def _compare_running(symbol: str, left: Value, right: Value) -> Value:
    if symbol not in _MIRRORED:
        raise ModelError(FROZEN)
    if left.tag is right.tag:
        return flag(f"({right.code} {symbol} {left.code})")
    if right.tag is Tag.RUNNING:
        symbol, left, right = _MIRRORED[symbol], right, left
    bound = number(right) if symbol in (">=", "<") else f"tick_after({number(right)})"
    return flag(f"(past(c, {left.code}, {bound}) {'>=' if '>' in symbol else '<'} 0.0)")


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
    for each in collection.detail if collection.tag is Tag.KNOWN else ():
        _refuse_text(wanted, known(each))
    wanted, items = at_run_time(wanted), at_run_time(collection)
    name = scope.unit.fresh("wanted")
    first = f"({name} := {wanted.code})"
    if not all(map(is_free_of_effects, items.detail)):
        # Python works out every item, though an early one may settle the matter.
        code, items = items.code, items.at(scope.unit.fresh("items"))
        first = f"({first}, ({items.code} := {code}))[0]"
    tests = [
        number(compare(scope, ast.Eq(), wanted.at(name if i else first), item))
        for i, item in enumerate(items.detail)
    ]
    return flag(f"({' or '.join(tests) or False})")

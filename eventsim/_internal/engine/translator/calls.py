"""Translating calls. Built-ins and `math` are handled here, and the rest are passed on.

eventsim's basic operations go to `primitives`, NumPy's functions to `numpy_calls`, calls such as
`sum` of a generator to `reductions`, and any other Python function to `functions`.
"""

from __future__ import annotations

import ast
import math
from collections.abc import Callable, Mapping
from types import FunctionType, MethodType
from typing import Any

import numpy as np

from ...errors import ModelError
from ...model.categories import Categories
from ...model.events import ModuleEvent
from .expressions import as_whole, condition, length
from .functions import bind, call_function
from .number_types import FLAG, FLOAT, WHOLE
from .numpy_calls import call_method, call_numpy, pass_on
from .operators import arithmetic, fold, operate
from .reductions import REDUCTIONS, reduce
from .scope import Scope, cannot_compile, evaluate
from .typed_values import (
    Tag,
    Value,
    as_flag,
    at_run_time,
    known,
    level,
    number,
    plain,
    tuple_of,
    unify,
)

PRIMITIVES: dict[Any, Callable[..., Value]] = {}
"""The translator for each basic operation of eventsim's API, which `primitives` registers. Each
takes the scope, and then the operation's own arguments as values."""

_PASSED_ON = (min, max, any, all, zip, enumerate, sorted)
_FOREIGN = ("random", "numpy", "scipy", "pandas", "statistics")
_TESTS = (math.isnan, math.isinf, math.isfinite)
_NEVER_FAIL = (math.copysign, math.fabs, math.hypot, math.atan, math.atan2, math.erf, math.erfc)
_NOT_OF_FLOATS = (math.gcd, math.ldexp, math.frexp)


@evaluate.register
def _call(node: ast.Call, scope: Scope) -> Value:
    callee = scope.value(node.func)
    function = callee.detail if callee.tag is Tag.KNOWN else None
    if function is print:
        raise cannot_compile("`print`", "Remove it")
    if any(keyword.arg is None for keyword in node.keywords):
        raise cannot_compile("`**` in a call", "Name each argument")
    if function is super and not node.args and "__class__" in scope.outer:
        return known(super(scope.outer["__class__"], next(iter(scope.variables.values())).detail))
    if function is bool and len(node.args) == 1:
        return as_flag(condition(scope, node.args[0]))
    if any(function is each for each in REDUCTIONS) and (reduced := reduce(scope, function, node)):
        return reduced
    arguments = [scope.value(argument) for argument in node.args]
    keywords = {keyword.arg or "": scope.value(keyword.value) for keyword in node.keywords}
    if function in (min, max) and len(arguments) == 1 and arguments[0].tag is Tag.TUPLE:
        arguments = scope.items(arguments[0]) if len(arguments[0].detail) > 1 else arguments
    if function is pow and len(arguments) == 2 and not keywords:
        return _power(scope, node.args[1], *arguments)
    return call(scope, callee, arguments, keywords)


def _power(scope: Scope, written: ast.expr, base: Value, exponent: Value) -> Value:
    """Translate `pow(base, exponent)`.

    Unlike `**`, `pow` of whole numbers can be an index, unless its exponent is written with a sign.
    """
    if exponent.tag is Tag.KNOWN or isinstance(written, ast.UnaryOp):
        return arithmetic(scope, ast.Pow(), base, exponent)
    return operate(scope, "pow", base, exponent)


def call(
    scope: Scope, callee: Value, arguments: list[Value], keywords: Mapping[str, Value] = {}
) -> Value:
    """Translate a call whose callee and arguments have already been translated."""
    if callee.tag is Tag.PLAIN:
        return call_method(scope, callee, arguments, keywords)
    if callee.tag is Tag.METHOD:
        return call(scope, known(callee.detail[0]), [callee.detail[1], *arguments], keywords)
    if callee.tag is not Tag.KNOWN or not callable(callee.detail):
        raise ModelError(f"{callee} cannot be called.")
    function = getattr(callee.detail, "py_func", callee.detail)
    if isinstance(function, ModuleEvent) and function.instance is not None:
        function = MethodType(function.event.wait, function.instance)
    if isinstance(function, MethodType):
        bound = [known(function.__self__), *arguments]
        return call(scope, known(function.__func__), bound, keywords)
    if isinstance(function, FunctionType | type) and function in PRIMITIVES:
        return PRIMITIVES[function](scope, **bind(function, arguments, keywords))
    name = getattr(function, "__name__", repr(function))
    if getattr(np, name, None) is function:
        return call_numpy(scope, function, arguments, keywords)
    if isinstance(function, FunctionType) and function.__module__.split(".")[0] not in _FOREIGN:
        return call_function(scope, function, arguments, keywords)
    if len(arguments) == 1 and not keywords and (found := _convert(scope, function, arguments[0])):
        return found
    if function is round and len(arguments) + len(keywords) == 2:
        terms = [*arguments, *keywords.values()]
        types = at_run_time(terms[0]).types
        return scope.typed("round_to", terms, types - FLAG | WHOLE if bool in types else types)
    if function is divmod and len(arguments) == 2:
        return _divmod(scope, *map(at_run_time, arguments))
    if function is range and not keywords:
        if all(value.tag is Tag.KNOWN for value in arguments):
            return fold(range, *arguments)
        return plain(f"range({', '.join(as_whole(scope, each) for each in arguments)})", WHOLE)
    if getattr(math, name, None) is function and not keywords:
        return _math(scope, function, arguments)
    if function in (min, max) and len(arguments) > 1 and not keywords:
        return _extreme(function, arguments)
    if any(function is each for each in _PASSED_ON):
        found = pass_on(scope, name, arguments, keywords)
        types = found.types | WHOLE if function is enumerate else found.types
        return plain(found.code, FLAG if function in (any, all) else types)
    origin = (
        getattr(function, "__module__", None) or type(getattr(function, "__self__", 0)).__module__
    )
    if "random" in origin:
        raise ModelError("use `eventsim.draw` for random numbers, so that runs can be repeated.")
    raise cannot_compile(f"a call of `{name}`", "Use `math`, NumPy or a function of your own")


def _convert(scope: Scope, function: Any, value: Value) -> Value | None:
    """Translate a call such as `int(x)` or `len(x)`, which Numba alone would get wrong or refuse.

    Gives None for a function that needs no such care.
    """
    if value.tag is Tag.KNOWN and function in (float, int, abs):
        return fold(function, value)
    if function is len:
        return length(scope, value)
    if isinstance(function, type) and issubclass(function, Categories):
        return level(f"index({number(value)}, {len(function)})", function)
    if value.tag is Tag.RUNNING and function is int:
        return plain(f"whole_years(c, {value.code})", WHOLE)
    if value.tag is Tag.RUNNING and function is math.floor:
        return plain(f"int(steps(c, {value.code}, 1.0))", WHOLE)
    if function is float:
        return plain(f"as_float({number(value)})", FLOAT)
    if function is abs:
        return operate(scope, "abs", value)
    if function in (int, round, math.floor, math.ceil, math.trunc):
        return scope.typed(function.__name__, [value], WHOLE)
    return None


def _divmod(scope: Scope, *pair: Value) -> Value:
    again = [each.at(scope.unit.fresh("argument")) for each in pair]
    first = (
        each.at(f"({name.code} := {each.code})") for name, each in zip(again, pair, strict=True)
    )
    return tuple_of(
        [arithmetic(scope, ast.FloorDiv(), *first), arithmetic(scope, ast.Mod(), *again)]
    )


def _extreme(function: Any, arguments: list[Value]) -> Value:
    values = unify(arguments)
    if values[0].tag is Tag.RUNNING:
        # The shortest running time is the one with the latest origin.
        origins = ", ".join(each.code for each in values)
        return values[0].at(f"{'max' if function is min else 'min'}({origins})")
    code = f"{function.__name__}({', '.join(map(number, values))})"
    return values[0].at(code)


def _math(scope: Scope, function: Any, arguments: list[Value]) -> Value:
    name = f"math.{function.__name__}"
    if function is math.log and len(arguments) == 2:
        top, bottom = (_math(scope, function, [each]).code for each in arguments)
        return plain(f"({top} / {bottom})", FLOAT)
    if function in _NOT_OF_FLOATS:
        return plain(pass_on(scope, name, arguments, {}).code)
    codes = [f"as_float({number(value)})" for value in arguments]
    if function in _TESTS or function in _NEVER_FAIL or not codes:
        return plain(f"{name}({', '.join(codes)})", FLAG if function in _TESTS else FLOAT)
    names = [scope.unit.fresh("argument") for _ in arguments]
    given = ", ".join(f"({each} := {code})" for each, code in zip(names, codes, strict=True))
    return plain(f"defined({name}({given}), {names[0]}, {names[-1]})", FLOAT)

"""Translating calls: of built-ins, `math` and NumPy here, and of anything else by its source."""

from __future__ import annotations

import ast
import math
from collections.abc import Callable, Mapping
from types import FunctionType, MethodType
from typing import Any

import numpy as np

from ..errors import ModelError
from ..modelling.categories import Categories
from ..modelling.events import ModuleEvent
from .access import as_array
from .expressions import condition, length
from .functions import bind, call_function
from .operators import fold
from .reductions import REDUCTIONS, reduce
from .scope import Scope, cannot_compile, evaluate
from .values import (
    Tag,
    Value,
    as_flag,
    homogeneous,
    is_sequence,
    known,
    number,
    plain,
    unify,
)

PRIMITIVES: dict[Any, Callable[..., Value]] = {}
"""The API's own operations, which `primitives` registers. Each takes the scope first."""

_PASSED_ON = (abs, min, max, sum, any, all, range, divmod, pow, zip, enumerate, sorted)
_FOREIGN = ("random", "numpy", "scipy", "pandas", "statistics")
_MAY_FAIL = (
    "exp",
    "expm1",
    "log",
    "log1p",
    "log2",
    "log10",
    "sqrt",
    "acos",
    "asin",
    "atanh",
    "pow",
    "gamma",
    "lgamma",
)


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
        arguments = list(arguments[0].detail)
    return call(scope, callee, arguments, keywords)


def call(
    scope: Scope, callee: Value, arguments: list[Value], keywords: Mapping[str, Value] = {}
) -> Value:
    if callee.tag is Tag.PLAIN:
        return _pass_on(scope, callee.code, arguments, keywords)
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
        return _pass_on(scope, f"np.{name}", arguments, keywords)
    if isinstance(function, FunctionType) and function.__module__.split(".")[0] not in _FOREIGN:
        return call_function(scope, function, arguments, keywords)
    if len(arguments) == 1 and not keywords and (found := _convert(scope, function, arguments[0])):
        return found
    if function is round and len(arguments) == 2:
        return plain(f"rounded({number(arguments[0])}, {number(arguments[1])})")
    if getattr(math, name, None) is function:
        return _math(scope, function, arguments, keywords)
    if any(function is each for each in _PASSED_ON):
        if (
            all(value.tag is Tag.KNOWN for value in arguments)
            and not keywords
            and function is range
        ):
            return fold(range, *arguments)
        return _pass_on(scope, name, arguments, keywords)
    origin = (
        getattr(function, "__module__", None) or type(getattr(function, "__self__", 0)).__module__
    )
    if "random" in origin:
        raise ModelError("use `eventsim.draw` for random numbers, so that runs can be repeated.")
    raise cannot_compile(f"a call of `{name}`", "Use `math`, NumPy or a function of your own")


def _convert(scope: Scope, function: Any, value: Value) -> Value | None:
    """Functions of one value that mean more here than they do to Numba."""
    if value.tag is Tag.KNOWN and function in (float, int):
        return fold(function, value)
    if function is len:
        return length(scope, value)
    if isinstance(function, type) and issubclass(function, Categories):
        return Value(Tag.LEVEL, f"index({number(value)}, {len(function)})", function)
    if value.tag is Tag.RUNNING and function is int:
        return plain(f"whole_years(c, {value.code})")
    if value.tag is Tag.RUNNING and function is math.floor:
        return plain(f"int(steps(c, {value.code}, 1.0))")
    if function is float:
        return plain(f"as_float({number(value)})")
    if function in (int, round):
        return plain(f"{function.__name__}(finite({number(value)}))")
    if function in (math.floor, math.ceil, math.trunc):
        return plain(f"math.{function.__name__}(finite({number(value)}))")
    return None


def _math(
    scope: Scope, function: Any, arguments: list[Value], keywords: Mapping[str, Value]
) -> Value:
    if function is math.log and len(arguments) == 2:
        top, bottom = (_math(scope, function, [each], {}).code for each in arguments)
        return plain(f"({top} / {bottom})")
    if function.__name__ in _MAY_FAIL and arguments:
        names = [scope.unit.fresh("argument") for _ in arguments]
        pairs = zip(names, arguments, strict=True)
        given = ", ".join(f"({name} := as_float({number(value)}))" for name, value in pairs)
        return plain(f"defined(math.{function.__name__}({given}), {' + '.join(names)})")
    return _pass_on(scope, f"math.{function.__name__}", arguments, keywords)


def _pass_on(
    scope: Scope, name: str, arguments: list[Value], keywords: Mapping[str, Value]
) -> Value:
    codes = [_for_numba(scope, value) for value in arguments]
    codes += [f"{key}={_for_numba(scope, value)}" for key, value in keywords.items()]
    result = plain(f"{name}({', '.join(codes)})")
    alike = name in ("min", "max") and len(arguments) > 1 and unify(arguments)[0].tag is Tag.LEVEL
    return unify(arguments)[0].at(result.code) if alike else result


def _for_numba(scope: Scope, value: Value) -> str:
    if value.tag is Tag.KNOWN and isinstance(value.detail, type):
        return f"np.{np.dtype(value.detail).type.__name__}".replace("np.bool", "np.bool_")
    if value.tag is Tag.ELEMENTS:
        return as_array(scope, value).code
    if value.tag is Tag.TUPLE or is_sequence(value):
        return homogeneous(value).code
    return number(value)

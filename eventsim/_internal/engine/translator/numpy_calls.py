"""Translating calls of NumPy's functions and of arrays' methods, most of which Numba provides.

This file keeps track of the types that NumPy would give, and steps in where Numba differs.
"""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial, reduce
from typing import Any

import numpy as np

from .access import as_array
from .number_types import NUMBER, NUMPY, PYTHON, name_of, narrow, result_types, types_of, union
from .operators import operate
from .scope import Scope
from .typed_values import Tag, Value, is_sequence, number, plain, tuple_of, types_in

Keywords = Mapping[str, Value]
_REARRANGE = {"array", "asarray", "copy", "flatten", "flip", "ravel", "reshape", "roll", "sort"}
_KEEP_TYPE = _REARRANGE | {"amax", "amin", "clip", "diff", "max", "min", "take", "unique", "where"}
"""The functions whose result has their arguments' type, even a narrow one such as `uint8`."""
_UNLIKE_NUMPY = ("partition", "argpartition")
"""The functions that leave elements in an order that only NumPy knows."""
_CONTENTS = {"array": 0, "asarray": 0, "full": 1}
"""For each function that makes an array, the position of the argument that has its numbers."""
_WORDS = ("kind", "side")


def call_numpy(scope: Scope, function: Any, arguments: list[Value], keywords: Keywords) -> Value:
    """Translate a call of one of NumPy's functions or types."""
    name = function.__name__
    arguments = [_of_its_own_type(scope, each) for each in arguments]
    if not keywords and not any(map(_is_tuple, arguments)):
        if name in ("dot", "matmul") and len(arguments) == 2:
            return operate(scope, "matmul", *arguments)
        if isinstance(function, np.ufunc) and (function.nin, function.nout) == (len(arguments), 1):
            return operate(scope, f"np.{name}", *arguments)
    if isinstance(function, type) and issubclass(function, np.number | np.bool_):
        stored = [_storable(scope, each, function) for each in arguments]
        return plain(pass_on(scope, name_of(function), stored, keywords).code, types_of(function()))
    if name == "argsort" and len(arguments) == 1 and _is_unstable(keywords):
        return scope.typed("argsort", arguments, frozenset({np.int64}))
    if name == "arange":
        arguments = [e if _is_dtype(e) else scope.typed("finite", [e], NUMPY) for e in arguments]
    dtype = _dtype_among(arguments, keywords)
    if dtype and (position := _CONTENTS.get(name, len(arguments))) < len(arguments):
        arguments[position] = _storable(scope, arguments[position], dtype)
    found = _result(scope, name, pass_on(scope, f"np.{name}", arguments, keywords), dtype)
    if name in ("where", "clip") and len(arguments) == 3 and not any(map(_is_tuple, arguments)):
        # NumPy gives Python's numbers the type of an array that they meet, and Numba widens it.
        chosen = map(types_in, arguments[name == "where" :])
        types = reduce(partial(result_types, "add"), chosen)
        if len(types) == 1 and narrow(types):
            return plain(f"{found.code}.astype({name_of(*types)})", types)
    return found


def call_method(scope: Scope, method: Value, arguments: list[Value], keywords: Keywords) -> Value:
    """Translate a call of a method of an array or a number, whose code is `owner.name`."""
    owner, _, name = method.code.rpartition(".")
    if name == "argsort" and not arguments and _is_unstable(keywords):
        return scope.typed("argsort", [method.at(owner)], frozenset({np.int64}))
    if name == "dot" and len(arguments) == 1:
        return operate(scope, "matmul", method.at(owner), *arguments)
    found = pass_on(scope, method.code, arguments, keywords)
    if name == "item" or method.types <= PYTHON:
        return plain(found.code, NUMBER)
    found = plain(found.code, found.types | method.types)
    return _result(scope, name, found, _dtype_among(arguments, keywords))


def pass_on(scope: Scope, name: str, arguments: list[Value], keywords: Keywords) -> Value:
    """A call that is left to Numba as it is. Its result is given all of its arguments' types."""
    given = [_for_numba(scope, "", value) for value in arguments]
    named = {key: _for_numba(scope, key, value) for key, value in keywords.items()}
    codes = [*(each.code for each in given), *(f"{key}={each.code}" for key, each in named.items())]
    types = union(each.types for each in (*given, *named.values()))
    return plain(f"{name}({', '.join(codes)})", types)


def _result(scope: Scope, name: str, call: Value, dtype: type | None) -> Value:
    """A NumPy call with the types of its result. `call` comes with the types of its arguments."""
    if dtype:
        return plain(call.code, types_of(np.zeros(0, dtype)))
    kept = narrow(call.types) if name in _KEEP_TYPE else call.types & {np.float32}
    result = plain(call.code, kept if len(kept) == 1 and call.types == kept else NUMPY | kept)
    return scope.typed("unlike_numpy", [result], result.types) if name in _UNLIKE_NUMPY else result


def _is_tuple(value: Value) -> bool:
    return value.tag is Tag.TUPLE or is_sequence(value)


def _is_dtype(value: Value) -> bool:
    return value.tag is Tag.KNOWN and isinstance(value.detail, type)


def _dtype_among(arguments: list[Value], keywords: Keywords) -> type | None:
    return next((each.detail for each in (*arguments, *keywords.values()) if _is_dtype(each)), None)


def _is_unstable(keywords: Keywords) -> bool:
    return all((key, each.detail) == ("kind", "quicksort") for key, each in keywords.items())


def _storable(scope: Scope, value: Value, dtype: type) -> Value:
    """A value that is checked to fit an integer `dtype`, since `np.uint8(300)` is an error."""
    if np.dtype(dtype).kind not in "iu":
        return value
    if _is_tuple(value):
        return tuple_of([_storable(scope, each, dtype) for each in scope.items(value)])
    example = plain(f"{name_of(dtype)}(0)", NUMPY)
    return scope.typed("storable", [example, value], types_in(value))


def _of_its_own_type(scope: Scope, value: Value) -> Value:
    """An array state as a NumPy array of the state's own type.

    Other values are left as they are.
    """
    if value.tag is not Tag.ELEMENTS:
        return value
    copy, kind = as_array(scope, value), value.detail.kind
    if kind is float:
        return copy
    dtype = np.bool_ if kind is bool else np.int64
    return plain(f"{copy.code}.astype({name_of(dtype)})", frozenset({dtype}))


def _for_numba(scope: Scope, keyword: str, value: Value) -> Value:
    if _is_dtype(value):
        return plain(name_of(value.detail), frozenset())
    if keyword in _WORDS and value.tag is Tag.KNOWN and isinstance(value.detail, str):
        return plain(repr(value.detail), frozenset())
    if value.tag is Tag.ELEMENTS:
        return as_array(scope, value)
    if _is_tuple(value):
        items = scope.homogeneous(value)
        return plain(items.code, types_in(items))
    return plain(number(value), types_in(value))

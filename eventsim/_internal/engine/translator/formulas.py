"""Writing code that gives Python's answer to one operation, once Numba knows the operands' types.

Numba's arithmetic is not Python's, so the translator leaves a call of `machine.typed` wherever the
two may differ. While Numba compiles that call, `codegen.typed_calls` asks `source_of` for a
*formula*: a small function whose operands are called `a`, `b` and so on. Where machine numbers
cannot give Python's answer, as on overflow, the formula *defers*: the whole case is then simulated
by the Python engine.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import product
from typing import Any

import numpy as np

from .number_types import COMPARISONS, PYTHON, Types, from_text, name_of, narrow, result_type

SYMBOLS = {
    "add": "{} + {}",
    "sub": "{} - {}",
    "mul": "{} * {}",
    "truediv": "{} / {}",
    "floordiv": "{} // {}",
    "mod": "{} % {}",
    "pow": "{} ** {}",
    "and_": "{} & {}",
    "or_": "{} | {}",
    "xor": "{} ^ {}",
    "lshift": "{} << {}",
    "rshift": "{} >> {}",
    "neg": "-{}",
    "pos": "+{}",
    "invert": "~{}",
    "abs": "abs({})",
    "eq": "{} == {}",
    "ne": "{} != {}",
    "lt": "{} < {}",
    "le": "{} <= {}",
    "gt": "{} > {}",
    "ge": "{} >= {}",
}
BITWISE = ("and_", "or_", "xor")
_SMALLEST = "(-9223372036854775807 - 1)"
_BEYOND_WHOLE_NUMBERS = {
    "add": "sum_overflows(a, b)",
    "sub": "difference_overflows(a, b)",
    "mul": "product_overflows(a, b)",
    "neg": f"a == {_SMALLEST}",
    "abs": f"a == {_SMALLEST}",
    "floordiv": f"a == {_SMALLEST}",
    "mod": f"a == {_SMALLEST}",
    "lshift": "not 0 <= b < 64 or a << b >> b != a",
    "rshift": "not 0 <= b < 64",
    "pow": "b < 0 or abs(float(a)) ** float(b) > 9.2e18",
}
_RANKS = {"b": 0, "i": 1, "u": 1, "f": 2}
Lines = Iterator[str]


@dataclass(frozen=True)
class Machine:
    """What Numba knows of an operand. `dtype` is None unless it is a number or an array."""

    dtype: np.dtype[Any] | None
    is_array: bool = False
    constant: int | None = None
    """The operand's value, if Numba knows it as a literal integer."""


@dataclass(frozen=True)
class Operand:
    """One operand of a formula: its name there, its machine type, and its types in Python."""

    name: str
    dtype: np.dtype[Any]
    is_array: bool
    constant: int | None
    types: Types
    """The types that the operand may have in Python, less those that its machine type rules out."""

    @classmethod
    def of(cls, name: str, machine: Machine, types: Types) -> Operand:
        dtype = np.dtype(object) if machine.dtype is None else machine.dtype
        if machine.is_array or dtype.kind not in _RANKS or narrow([dtype.type]):
            types = frozenset({dtype.type})
        else:
            # Numba gives a variable the widest type that it may hold.
            settled = (dtype.type if each is np.generic else each for each in types)
            types = frozenset(t for t in settled if _rank(t) <= _rank(dtype))
        python = frozenset(each for each in PYTHON if np.dtype(each) == dtype)
        return cls(name, dtype, machine.is_array, machine.constant, types or python)

    @property
    def is_float(self) -> bool:
        return self.dtype.kind == "f"

    def cast(self, dtype: Any) -> Lines:
        """The line that converts the operand to `dtype`, if it has another type."""
        if self.dtype != dtype:
            yield f"{self.name} = {_cast(self.name, dtype, is_array=self.is_array)}"


def source_of(request: str, machines: Sequence[Machine]) -> str:
    """The text of a formula, from its parameter list on.

    `request` is an operation's name, then each operand's types in Python, separated by spaces.
    """
    operation, *types = request.split()
    names = [chr(ord("a") + n) if n < 2 else f"a{n}" for n in range(len(types))]
    operands = list(map(Operand.of, names, machines, map(from_text, types)))
    lines = _SPECIAL.get(operation, partial(_operator, operation))(*operands)
    body = "".join(f"\n    {line}" for line in lines)
    return f"({', '.join(['c', 'place', *names])}):{body}"


def _rank(kind: Any) -> int:
    return _RANKS[np.dtype(kind).kind]


def _cast(code: str, dtype: Any, *, is_array: bool) -> str:
    name = name_of(dtype)
    return f"{code}.astype({name})" if is_array else f"{name}({code})"


def _defer_if(condition: str = "True", *, is_array: bool = False) -> str:
    return f"if {f'np.any({condition})' if is_array else condition}: defer(c, place)"


def _fail_if(condition: str) -> str:
    """A line that raises, for where Python surely raises too.

    Unlike deferring, this lets a tracked derived state catch the failure and just have no value.
    """
    return f"if {condition}: raise RuntimeError"


def _within(name: str, dtype: Any, *, is_array: bool = False) -> str:
    low, high = np.iinfo(dtype).min, min(np.iinfo(dtype).max, 2**63 - 1)
    return _defer_if(f"({name} < {low + (low == -(2**63))}) | ({name} > {high})", is_array=is_array)


def _operator(operation: str, *operands: Operand) -> Lines:
    """The formula for one of Python's operators, or for a universal function of NumPy's."""
    names = [each.name for each in operands]
    template = SYMBOLS.get(operation) or f"{operation}({', '.join(names)})"
    if any(each.dtype.kind not in _RANKS for each in operands):
        yield f"return {template.format(*names)}"
        return
    possible = list(product(*(each.types for each in operands)))
    results = {result_type(operation, *types) for types in possible}
    working = {_working_type(operation, types) for types in possible}
    if results & {None, np.float16} or (np.float32 in working and len(working) > 1):
        yield _defer_if()
    is_array = any(each.is_array for each in operands)
    dtypes = list(_inputs(operation, operands, working))
    for each, dtype in zip(operands, dtypes, strict=True):
        for small in (t for t in narrow(filter(None, working)) if _rank(t) == 1):
            if int in each.types:
                yield _within(each.name, small)
        if each.dtype == np.uint64 and dtype == np.int64:
            yield _within(each.name, dtype, is_array=each.is_array)
        yield from each.cast(dtype)
    is_whole = all(_rank(each) < 2 for each in dtypes)
    if is_whole and operation in ("pow", "np.power") and (is_array or operation != "pow"):
        yield _defer_if("b < 0", is_array=operands[1].is_array)
    if not is_array:
        yield from _before(operation, operands, is_whole=is_whole)
    if operation == "pow" and (operands[1].constant or 0) > 0 and not is_array:
        # Numba writes out the multiplications of a constant power.
        names[1] = str(operands[1].constant)
    yield f"result = {template.format(*names)}"
    yield from _after(operation, operands, frozenset(filter(None, results)), is_whole=is_whole)


def _working_type(operation: str, types: Sequence[type]) -> type | None:
    """The narrow type, such as `uint8`, in which NumPy would do an operation, if any."""
    result = result_type(operation, *types)
    if result is np.bool_ and np.float32 in types:
        result = np.result_type(*(each(1) for each in types)).type
    return result if result and narrow([result]) and result is not np.float16 else None


def _inputs(operation: str, operands: Sequence[Operand], working: set[Any]) -> Iterator[Any]:
    """The type to convert each operand to."""
    flags = all(each.dtype.kind == "b" for each in operands)
    floats = any(each.is_float for each in operands)
    [only] = working if len(working) == 1 else [None]
    for each in operands:
        if only:
            yield only
        elif (flags and operation in BITWISE) or operation in COMPARISONS:
            yield each.dtype
        elif floats and each.is_array and each.dtype.kind == "b":
            # Numba converts each flag as it goes, which saves a copy.
            yield each.dtype
        else:
            yield np.float64 if each.is_float or (floats and each.dtype == np.uint64) else np.int64


def _before(operation: str, operands: Sequence[Operand], *, is_whole: bool) -> Lines:
    if operation in ("truediv", "floordiv", "mod"):
        yield (_fail_if if all(each.types <= PYTHON for each in operands) else _defer_if)("b == 0")
    if operation == "pow" and all(each.types <= PYTHON for each in operands):
        yield _fail_if("a == 0 and -math.inf < b < 0")
    wraps = operation in ("add", "sub", "mul") and all(e.types == {np.uint64} for e in operands)
    if is_whole and operation in _BEYOND_WHOLE_NUMBERS and not wraps:
        yield _defer_if(_BEYOND_WHOLE_NUMBERS[operation])


def _after(operation: str, operands: Sequence[Operand], results: Types, *, is_whole: bool) -> Lines:
    is_array = any(each.is_array for each in operands)
    if operation == "pow" and not is_whole and all(each.types & PYTHON for each in operands):
        # Python has a complex number or an error here, where NumPy has NaN or infinity.
        yield _defer_if("not math.isfinite(result) and math.isfinite(a) and math.isfinite(b)")
    if not (is_array or is_whole) and any(_rank(each) == 1 for each in results):
        # A whole number that is held in a float is exact only so far.
        for name in ("result", *(each.name for each in operands)):
            yield _defer_if(f"9007199254740992.0 <= abs({name}) < math.inf")
    if results == {np.bool_}:
        yield "return result == -1" if operation.endswith("invert") else "return result != 0"
    elif len(results) == 1 and narrow(results) - {np.float16}:
        yield f"return {_cast('result', *results, is_array=is_array)}"
    else:
        for small in sorted((t for t in narrow(results) if _rank(t) == 1), key=str):
            yield _within("result", small, is_array=is_array)
        if np.bool_ in results and operation not in COMPARISONS:
            flags = " & ".join(f"({each.name} >= 0) & ({each.name} <= 1)" for each in operands)
            yield _defer_if(f"{flags} & ((result < 0) | (result > 1))", is_array=is_array)
        yield "return result"


def _signed_power(a: Operand, b: Operand) -> Lines:
    """The formula for a power whose exponent may be negative, so that its result is a float."""
    whole = {_rank(each.dtype) < 2 for each in (a, b) if each.dtype.kind in _RANKS} == {True}
    if whole and not (a.is_array or b.is_array) and a.types | b.types <= PYTHON:
        yield _fail_if("a == 0 and b < 0")
        yield "result = float(np.int64(a)) ** np.int64(b)"
        yield _defer_if("abs(result) >= 9007199254740992.0")
        yield "return result"
    else:
        yield from _operator("pow", a, b)


def _product_of_arrays(a: Operand, b: Operand) -> Lines:
    """The formula for `a @ b`. Numba multiplies only arrays of one type of float."""
    if {a.dtype.kind, b.dtype.kind} <= _RANKS.keys() and a.is_array and b.is_array:
        dtype = np.result_type(a.dtype, b.dtype)
        if dtype.kind != "f" and dtype != np.int64:
            yield _defer_if()
        for each in (a, b):
            yield from each.cast(dtype if dtype.kind == "f" else np.float64)
        if dtype == np.int64:
            yield _defer_if("np.abs(a).sum() * np.abs(b).sum() >= 9007199254740992.0")
    yield "return np.dot(a, b)"


def _update(a: Operand, b: Operand) -> Lines:
    """The formula by which `a` becomes `b` in an augmented assignment.

    An array changes in place.
    """
    if a.is_array:
        if not np.can_cast(b.dtype, a.dtype, "same_kind"):
            yield _defer_if()
        yield "a[...] = b"
    yield f"return {'a' if a.is_array else 'b'}"


def _storable(a: Operand, b: Operand) -> Lines:
    """The formula that checks that `b` fits in the array `a`, where it is about to be stored."""
    if a.dtype.kind in "iu" and b.dtype.kind in "iuf" and a.dtype != b.dtype and not b.is_array:
        yield _defer_if("b != b")
        yield _within("b", a.dtype)
    yield "return b"


def _to_whole(function: str) -> Callable[[Operand], Lines]:
    def lines(a: Operand) -> Lines:
        if a.is_float or a.dtype == np.uint64:
            yield "a = as_float(a)" if a.is_float else "pass"
            yield "if not abs(a) < 9223372036854775808.0:"
            yield f"    {_fail_if('not math.isfinite(a)')}"
            yield f"    {_defer_if()}"
        yield f"return {function if a.is_float or a.is_array else 'np.int64'}(a)"

    return lines


def _index(a: Operand) -> Lines:
    """The formula for `a` as an index. Python takes no float for one, however whole it is."""
    if all(_rank(each) == 2 or each is np.bool_ for each in a.types if each is not np.object_):
        yield _defer_if()
    yield "return whole(a)" if a.is_float else "return np.int64(a)"


def _finite(a: Operand) -> Lines:
    if a.is_float and not a.is_array:
        yield _fail_if("not math.isfinite(a)")
    yield "return a"


def _round(a: Operand, b: Operand) -> Lines:
    """The formula for `round(a, b)`. NumPy rounds the scaled value, and Python the exact one."""
    unusual = b.is_float or narrow(a.types) or np.bool_ in a.types
    yield _defer_if("True" if unusual else "not -22 <= b <= 22")
    if not a.is_float:
        yield _defer_if("not abs(float(np.int64(a))) < 4e15")
        yield "return np.int64(a) if b >= 0 else np.int64(rounded(a, b))"
        return
    yield f"result = {'rounded_by_scaling' if a.types == {np.float64} else 'rounded'}(a, b)"
    if np.float64 in a.types and len(a.types) > 1:
        yield _defer_if("a == a and result != rounded_by_scaling(a, b)")
    yield "return result"


def _is(a: Operand, b: Operand) -> Lines:
    """The formula for `a is b`. Flags are one object if equal and of one type: 1 is not True."""
    types = a.types | b.types
    if a.is_array or b.is_array or np.object_ in types:
        yield "return a is b"
    elif not a.types & b.types:
        yield "return False"
    else:
        if types == {int}:
            # Python shares the objects of small whole numbers only.
            yield _defer_if("a == b and not -5 <= a <= 256")
        elif len(types) > 1 or not types <= {bool, np.bool_}:
            yield _defer_if("a == b or a != a")
        yield "return a == b"


def _alike(*items: Operand) -> Lines:
    """The formula for a tuple of these items, converted to one machine type."""
    dtypes = {each.dtype for each in items}
    if len(dtypes) > 1 and all(e.dtype.kind in _RANKS and not e.is_array for e in items):
        for each in items:
            yield from each.cast(np.float64 if any(e.is_float for e in items) else np.int64)
    yield f"return ({''.join(f'{each.name}, ' for each in items)})"


def _argsort(a: Operand) -> Lines:
    """The formula for `argsort`, by NumPy's own routine, since no other orders ties as it does."""
    yield "order, values = np.arange(len(a)), a.copy()"
    yield "sort_like_numpy(values, order)"
    yield "return order"


def _unlike_numpy(a: Operand) -> Lines:
    """The formula that always defers, for a function whose result in Numba differs from NumPy's."""
    yield _defer_if()
    yield "return a"


_SPECIAL: dict[str, Callable[..., Lines]] = {
    "signed_power": _signed_power,
    "matmul": _product_of_arrays,
    "update": _update,
    "storable": _storable,
    "int": _to_whole("int"),
    "round": _to_whole("round"),
    "floor": _to_whole("math.floor"),
    "ceil": _to_whole("math.ceil"),
    "trunc": _to_whole("math.trunc"),
    "index": _index,
    "finite": _finite,
    "round_to": _round,
    "is": _is,
    "alike": _alike,
    "argsort": _argsort,
    "unlike_numpy": _unlike_numpy,
}

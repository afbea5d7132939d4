"""Fingerprints: short digests of a function's code or an array's numbers, equal on any machine."""

from __future__ import annotations

import ast
import dis
import hashlib
from collections.abc import Iterator
from dataclasses import dataclass
from types import CodeType, FunctionType
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from ...engine.translator.syntax_trees import body_of, definition_of
from ...errors import ModelError

_BITS = 40
"""How many bits of a float's fraction count. The last bits depend on the machine."""
_NO_EFFECT = {"annotation", "returns", "type_comment", "type_params", "kind", "ctx"}
_MUTATORS = {"append", "extend", "insert", "add", "update", "setdefault", "pop", "clear", "remove"}


def digest(content: str | bytes) -> str:
    """The first 16 hexadecimal digits of the content's SHA-256."""
    data = content if isinstance(content, bytes) else content.encode(errors="backslashreplace")
    return hashlib.sha256(data).hexdigest()[:16]


def of_numbers(numbers: NDArray[Any]) -> str:
    """An array's fingerprint: its shape, and a digest of its values with floats rounded."""
    if numbers.dtype.kind != "f":
        return f"integers{numbers.shape}{digest(numbers.astype('<i8').tobytes())}"
    with np.errstate(all="ignore"):
        fraction, exponent = np.frexp(numbers.astype(float))
        rounded = np.ldexp(np.round(fraction * 2.0**_BITS), exponent - _BITS)
    canonical = np.where(np.isnan(rounded), np.nan, rounded).astype("<f8")
    return f"floats{numbers.shape}{digest(canonical.tobytes())}"


@dataclass(frozen=True)
class Code:
    """A function's fingerprint, which ignores its layout and comments, and the names it uses."""

    digest: str
    has_source: bool
    """Whether the digest is of source. If not it is of bytecode, which varies between Pythons."""
    reads: list[tuple[str, ...]]
    """Each global name that the function reads, with its attributes: `("config", "RATE")`."""
    imports: list[str]
    writes: frozenset[str]
    """The names that the function assigns to or changes in place, which are thus no constants."""


_known: WeakKeyDictionary[CodeType, Code] = WeakKeyDictionary()


def code_of(function: FunctionType) -> Code:
    """A function's `Code`. It is cached, since the file may be edited while the function lives."""
    if (code := function.__code__) not in _known:
        _known[code] = _read(function)
    return _known[code]


def _read(function: FunctionType) -> Code:
    codes = list(_nested(function.__code__))
    steps = [e for code in codes for e in dis.get_instructions(code) if e.opname != "EXTENDED_ARG"]
    reads = sorted(set(_global_reads(steps)))
    imports = sorted({each.argval for each in steps if each.opname == "IMPORT_NAME"})
    writes = {each.argval for each in steps if each.opname == "STORE_GLOBAL"}
    # A copy, since the compiler remembers a function's source even once its code is reloaded.
    copy = FunctionType(function.__code__, function.__globals__, closure=function.__closure__)
    try:
        definition = definition_of(copy)
    except ModelError:
        text = repr([(each.opname, _operand(each.argval)) for each in steps])
        return Code(digest(text), False, reads, imports, frozenset(writes))
    text = _syntax([definition.args, *body_of(definition)])
    return Code(digest(text), True, reads, imports, frozenset({*writes, *_mutated(definition)}))


def _nested(code: CodeType) -> Iterator[CodeType]:
    yield code
    for each in code.co_consts:
        if isinstance(each, CodeType):
            yield from _nested(each)


def _global_reads(steps: list[dis.Instruction]) -> Iterator[tuple[str, ...]]:
    names: tuple[str, ...] = ()
    for step in steps:
        if names and step.opname in ("LOAD_ATTR", "LOAD_METHOD"):
            names += (step.argval,)
            continue
        if names:
            yield names
        names = (step.argval,) if step.opname in ("LOAD_GLOBAL", "LOAD_NAME") else ()


def _operand(value: object) -> object:
    if isinstance(value, frozenset):
        return sorted(map(repr, value))
    return "code" if isinstance(value, CodeType) else value


def _syntax(node: object) -> str:
    """A syntax tree as text, without the empty fields that `ast.dump` gains in each Python."""
    if isinstance(node, ast.Constant):
        return ascii(node.value)
    if isinstance(node, ast.JoinedStr):
        node = [each for each in node.values if getattr(each, "value", None) != ""]
    if isinstance(node, list):
        return f"[{','.join(map(_syntax, node))}]"
    if not isinstance(node, ast.AST):
        return ascii(node)
    fields = sorted((k, v) for k, v in ast.iter_fields(node) if k not in _NO_EFFECT and v)
    return f"{type(node).__name__}({','.join(f'{k}={_syntax(v)}' for k, v in fields)})"


def _mutated(definition: ast.AST) -> Iterator[str]:
    """The names that a function changes in place, as in `cache[key] = 1` or `log.append(1)`."""
    for node in ast.walk(definition):
        match node:
            case ast.Subscript(ast.Name(name), _, ast.Store() | ast.Del()):
                yield name
            case ast.Call(ast.Attribute(ast.Name(name), method)) if method in _MUTATORS:
                yield name
            case ast.Nonlocal(names):
                yield from names

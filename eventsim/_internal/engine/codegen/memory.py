"""Copying structs from their Python dataclasses into the form that machine code reads.

A struct is a row of eight-byte words, one for each field in order. A field that holds a struct or
an array is its address. `Memory` makes such copies for a run, and `Constants` writes them as LLVM
text for a fused program.
"""

from __future__ import annotations

import dataclasses
import itertools
import typing
from collections.abc import Mapping
from typing import Any, Final

import numpy as np
from numpy.typing import NDArray

from ...numerics.structs import Struct

_CACHE_LINE_WORDS = 16
"""Padding, so that no two threads ever write to one cache line."""
_PACKED_WORDS, _LARGEST_COPY = 2**15, 2**11
_fields: dict[type, dict[str, Any]] = {}
_final_fields: dict[type, set[str]] = {}


def fields_of(struct: Any) -> dict[str, Any]:
    """The type of each of a struct's fields, in order: `int`, `float`, a struct or a `Pointer`."""
    if struct not in _fields:
        hints, final = typing.get_type_hints(struct), _final_fields.setdefault(struct, set())
        final.update(name for name, hint in hints.items() if typing.get_origin(hint) is Final)
        hints |= {name: typing.get_args(hints[name])[0] for name in final}
        _fields[struct] = {field.name: hints[field.name] for field in dataclasses.fields(struct)}
    return _fields[struct]


def is_final(struct: Any, name: str) -> bool:
    """Whether a struct's field is declared `Final`, so that compiled code never assigns it."""
    return name in fields_of(struct) and name in _final_fields[struct]


def owner_of(struct: type, name: str) -> type:
    """The class that declares a struct's field: the struct itself, or one that it extends."""
    return next(each for each in struct.__mro__ if name in vars(each).get("__annotations__", ()))


class Symbol(str):
    """A name that stands in a struct for an address not yet known, such as a function's."""

    @staticmethod
    def of(part: int, entry: str) -> Any:
        """The symbol of an entry point. The kernel is part 0, and the units are numbered from 1."""
        return Symbol(f"part{part}.{entry}")


class Memory:
    """Copies of structs where compiled code can reach them, which last as long as this object.

    `symbols` gives the address that each `Symbol` stands for.
    """

    def __init__(self, symbols: Mapping[str, int]) -> None:
        self.symbols = dict(symbols)
        self._blocks: dict[int, tuple[object, NDArray[Any]]] = {}
        self._reserved: dict[int, NDArray[np.int64]] = {}
        self._copies: dict[bytes, NDArray[np.int64]] = {}
        self._blanks = itertools.count()
        self._room = self.blank(int, 0)

    def _packed(self, words: int) -> NDArray[np.int64]:
        """A new block, beside the last, so that a model's data fit in the processor's cache."""
        if words > len(self._room):
            self._room = self.blank(int, max(words, _PACKED_WORDS))
        block, self._room = self._room[:words], self._room[words:]
        return block

    def _constant(self, values: memoryview) -> NDArray[Any]:
        """A constant array's memory. Small equal ones, such as parameters' years, share a copy."""
        if len(values) > _LARGEST_COPY:
            return np.asarray(values)
        key = values.tobytes()
        if key not in self._copies:
            self._copies[key] = self._packed(len(values))
            self._copies[key][:] = np.frombuffer(key, np.int64)
        return self._copies[key]

    def blank(self, kind: type, count: int = 1) -> NDArray[np.int64]:
        """Zeros for `count` of `kind`. Pages that are never touched take up no memory."""
        words = count * (len(fields_of(kind)) if issubclass(kind, Struct) else 1)
        # Blocks that all began at the top of a page would compete for one part of the cache.
        start = _CACHE_LINE_WORDS * (1 + 3 * next(self._blanks) % 32)
        return np.zeros(start + words + _CACHE_LINE_WORDS, dtype=np.int64)[start : start + words]

    def view(self, struct: Struct) -> np.void:
        """A struct's copy in memory, as a NumPy record to read and write by field name."""
        fields = fields_of(type(struct))
        dtype = [(name, "f8" if kind is float else "i8") for name, kind in fields.items()]
        record: np.void = self._block(struct).view(dtype)[0]
        return record

    def address(self, target: Any) -> int:
        """The address of a struct, list, array or `Symbol`, copying it in if need be. None is 0."""
        if isinstance(target, Symbol):
            # A fused program has dropped those that it calls directly.
            return self.symbols.get(target, 0)
        return 0 if target is None else int(self._block(target).ctypes.data)

    def reserve(self, target: Any) -> int:
        """Give the address that a struct or list will have.

        It is copied in when first asked for.
        """
        self._reserved[id(target)] = self._packed(len(_words(target)))
        return int(self._reserved[id(target)].ctypes.data)

    def _block(self, target: Any) -> NDArray[Any]:
        if id(target) in self._blocks:
            return self._blocks[id(target)][1]
        if isinstance(target, np.ndarray | memoryview):
            found = self._constant(target) if isinstance(target, memoryview) else target
            self._blocks[id(target)] = (target, found)
            return found
        if id(target) not in self._reserved:
            self.reserve(target)
        block = self._reserved.pop(id(target))
        self._blocks[id(target)] = (target, block)
        for position, (kind, value) in enumerate(_words(target)):
            if kind is float:
                block.view(np.float64)[position] = value
            else:
                block[position] = value if kind is int else self.address(value)
        return block


class Constants:
    """Copies of structs as constants in LLVM's text, `lines`, laid out as they are in `Memory`."""

    def __init__(self) -> None:
        self.lines: list[str] = []
        self._names: dict[object, str] = {}

    def name(self, target: Any) -> str:
        """LLVM's name for a struct, list, array or `Symbol`, which is defined on first use."""
        if target is None:
            return "null"
        key = target if isinstance(target, Symbol) else id(target)
        if key not in self._names:
            self._define(key, target)
        return self._names[key]

    def _define(self, key: object, target: Any) -> None:
        if isinstance(target, Symbol):
            self._names[key] = f"@{target}"
            self.lines.append(f"declare void @{target}()")
            return
        name = self._names[key] = f"@constant.{len(self._names)}"
        items = target.view(np.int64).ravel().tolist() if isinstance(target, np.ndarray) else target
        words = [self._word(*each) for each in _words(items)]
        kinds = ", ".join(each.split()[0] for each in words)
        self.lines.append(f"{name} = internal constant {{{kinds}}} {{{', '.join(words)}}}")

    def _word(self, kind: type, value: Any) -> str:
        if kind is float:
            return f"i64 {np.float64(value).view(np.int64)}"
        return f"i64 {int(value)}" if kind is int else f"ptr {self.name(value)}"


def _words(item: Any) -> list[tuple[Any, Any]]:
    if isinstance(item, list):
        return [word for each in item for word in _words(each)]
    if isinstance(item, Struct):
        pairs = ((kind, getattr(item, name)) for name, kind in fields_of(type(item)).items())
        return [(Symbol if isinstance(value, Symbol) else kind, value) for kind, value in pairs]
    return [(type(item), item)]

"""Teaching Numba about structs and `Pointer`s: their types, fields, indexing and equality.

In machine code each is a bare pointer to eight-byte words, laid out as in `memory`. Importing this
file registers them with Numba.
"""

from __future__ import annotations

import operator
import typing
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils, imputils
from numba.core.datamodel import models
from numba.core.typing import templates
from numba.extending import register_model

from ...numerics.structs import Pointer, Struct
from ..kernel import machine
from ..kernel.records import Blueprint, Linked
from .emitting import WORD, primitive
from .linking import BLUEPRINT, LINKAGE
from .memory import fields_of, is_final, owner_of


class StructType(types.Type):
    """Numba's type for a pointer to a struct, or to the first of an array of structs."""

    def __init__(self, struct: type[Struct]) -> None:
        self.struct = struct
        super().__init__(struct.__name__)


class RunType(types.Type):
    """Numba's type for a pointer to an array of numbers."""

    def __init__(self, element: Any) -> None:
        self.element = element
        super().__init__(f"run of {element}")


def numba_type(hint: Any) -> Any:
    """The Numba type for an annotation, or None if it should be inferred."""
    if typing.get_origin(hint) is Pointer:
        element = numba_type(typing.get_args(hint)[0])
        return element if isinstance(element, StructType) else RunType(element)
    if isinstance(hint, type) and issubclass(hint, Struct):
        return StructType(hint)
    return {int: types.int64, float: types.float64}.get(hint)


@register_model(StructType)
@register_model(RunType)
class _PointerModel(models.PrimitiveModel):
    """Tells Numba that a value of either type is one pointer to words."""

    def __init__(self, manager: Any, pointer_type: Any) -> None:
        super().__init__(manager, pointer_type, WORD.as_pointer())


@templates.infer_getattr
class _StructFields(templates.AttributeTemplate):
    """Tells Numba the type of each field of a struct."""

    key = StructType

    def generic_resolve(self, owner: StructType, name: str) -> Any:
        return numba_type(fields_of(owner.struct).get(name))


def _through(builder: Any, hole: str, pointer: Any) -> Any:
    """Pass a pointer through a hole: a function that `linking` defines, perhaps as a constant."""
    kind = ir.FunctionType(pointer.type, [pointer.type])
    return builder.call(cgutils.get_or_insert_function(builder.module, kind, hole), [pointer])


def _word(context: Any, builder: Any, pointer: Any, position: Any, kind: Any) -> Any:
    word = builder.gep(pointer, [position], inbounds=True)
    return builder.bitcast(word, context.get_value_type(kind).as_pointer())


def _field(context: Any, builder: Any, owner: StructType, pointer: Any, name: str) -> Any:
    fields = fields_of(owner.struct)
    if owner_of(owner.struct, name) is Blueprint:
        pointer = _through(builder, BLUEPRINT, pointer)
    position = WORD(list(fields).index(name))
    return _word(context, builder, pointer, position, numba_type(fields[name]))


def _only_aliasing(access: Any, name: str) -> Any:
    """Tell LLVM that a load or store can overlap only with others of the same name."""
    node = access.module.add_metadata
    kind = node([name, node(["eventsim"]), WORD(0)])
    access.set_metadata("tbaa", node([kind, kind, WORD(0)]))
    return access


@imputils.lower_getattr_generic(StructType)
def get_field(context: Any, builder: Any, owner: StructType, pointer: Any, name: str) -> Any:
    """Emit the load of a struct's field. LLVM is told that a `Final` one never changes."""
    value = builder.load(_field(context, builder, owner, pointer, name))
    if is_final(owner.struct, name):
        value.set_metadata("invariant.load", builder.module.add_metadata([]))
    return _only_aliasing(value, f"{owner_of(owner.struct, name).__name__}.{name}")


@imputils.lower_setattr_generic(StructType)
def _set_field(context: Any, builder: Any, signature: Any, arguments: Any, name: str) -> None:
    owner, given = signature.args
    value = context.cast(builder, arguments[1], given, numba_type(fields_of(owner.struct)[name]))
    store = builder.store(value, _field(context, builder, owner, arguments[0], name))
    _only_aliasing(store, f"{owner_of(owner.struct, name).__name__}.{name}")


def _advance(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    owner, (pointer, count) = signature.args[0], arguments
    if isinstance(owner, StructType):
        pointer = _through(builder, LINKAGE, pointer) if owner.struct is Linked else pointer
        count = builder.mul(count, WORD(len(fields_of(owner.struct))))
    return builder.gep(pointer, [count], inbounds=True)


def _get_number(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    run, (pointer, position) = signature.args[0], arguments
    word = _word(context, builder, pointer, position, run.element)
    return _only_aliasing(builder.load(word), run.name)


def _set_number(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
    run, (pointer, position, value) = signature.args[0], arguments
    word = _word(context, builder, pointer, position, run.element)
    _only_aliasing(builder.store(value, word), run.name)


primitive(machine.advance, lambda pointer, _: templates.signature(pointer, pointer, types.int64))(
    _advance
)
primitive(
    operator.getitem,
    lambda owner, _: (
        templates.signature(owner, owner, types.int64) if isinstance(owner, StructType) else None
    ),
    StructType,
    types.Integer,
)(_advance)
primitive(
    operator.getitem,
    lambda run, _: (
        templates.signature(run.element, run, types.int64) if isinstance(run, RunType) else None
    ),
    RunType,
    types.Integer,
)(_get_number)
primitive(
    operator.setitem,
    lambda run, *_: (
        templates.signature(types.none, run, types.int64, run.element)
        if isinstance(run, RunType)
        else None
    ),
    RunType,
    types.Integer,
    types.Any,
)(_set_number)
primitive(
    operator.eq,
    lambda a, b: (
        templates.signature(types.boolean, a, b) if isinstance(a, StructType) and a == b else None
    ),
    StructType,
    StructType,
)(lambda _, builder, __, pair: builder.icmp_unsigned("==", *pair))

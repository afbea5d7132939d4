"""Operations that are written directly in LLVM's instructions. Importing this file registers them.

They are most of the stubs in `kernel.machine`, and three functions of `numerics` whose Python
bodies serve only the Python engine: `round_down`, `call` and `random_bits`.
"""

from __future__ import annotations

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.typing import templates

from ...numerics import grids, streams, structs, timeline
from ...numerics.structs import Callback
from ..kernel import machine
from ..kernel.records import Life, SumSpec
from .emitting import WORD, invoke, primitive
from .numpy_routines import ARGSORT
from .pointers import StructType, get_field

primitive(machine.address_of, lambda struct: templates.signature(types.int64, struct))(
    lambda _, builder, __, arguments: builder.ptrtoint(arguments[0], WORD)
)
primitive(machine.lowest_bit, lambda _: templates.signature(types.int64, types.int64))(
    lambda _, builder, __, arguments: builder.cttz(arguments[0], cgutils.true_bit)
)
primitive(machine.poll, lambda pointer: templates.signature(types.int64, pointer))(
    lambda _, builder, __, arguments: builder.load_atomic(arguments[0], "monotonic", 8)
)
primitive(timeline.round_down, lambda _: templates.signature(types.float64, types.float64))(
    lambda _, builder, __, arguments: builder.call(
        builder.module.declare_intrinsic("llvm.floor", [ir.DoubleType()]), arguments
    )
)
for _test, _instruction in (
    (machine.sum_overflows, ir.IRBuilder.sadd_with_overflow),
    (machine.difference_overflows, ir.IRBuilder.ssub_with_overflow),
    (machine.product_overflows, ir.IRBuilder.smul_with_overflow),
):
    primitive(_test, lambda *_: templates.signature(types.boolean, types.int64, types.int64))(
        lambda _, builder, __, pair, emit=_instruction: builder.extract_value(
            emit(builder, *pair), 1
        )
    )
for _cast, _struct in (
    (machine.as_grid, grids.Grid),
    (machine.as_bands, grids.Bands),
    (machine.as_callback, Callback),
    (machine.as_life, Life),
    (machine.as_sum, SumSpec),
):
    primitive(
        _cast, lambda _, struct=_struct: templates.signature(StructType(struct), types.int64)
    )(lambda _, builder, __, arguments: builder.inttoptr(arguments[0], WORD.as_pointer()))


@primitive(structs.call, lambda *arguments: templates.signature(types.float64, *arguments))
def _call(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    case = get_field(context, builder, signature.args[0], arguments[0], "case")
    return _enter(
        context,
        builder,
        templates.signature(None, types.int64, *signature.args),
        [case, *arguments],
    )


@primitive(machine.enter, lambda *arguments: templates.signature(types.float64, *arguments))
def _enter(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    """Call by address in Numba's own convention, so that an exception travels up as a status."""
    (case, function, *rest), (case_type, owner, *kinds) = arguments, signature.args
    address, linkage = (
        get_field(context, builder, owner, function, name) for name in ("address", "linkage")
    )
    kind = context.call_conv.get_function_type(types.float64, (case_type, owner, *kinds))
    callee = builder.inttoptr(address, kind.as_pointer())
    return invoke(builder, callee, ir.DoubleType(), [case, linkage, *rest], "!=")


def _sorting(values: Any, order: Any) -> Any:
    return templates.signature(types.none, values, order) if values.ndim == 1 else None


@primitive(machine.sort_like_numpy, _sorting)
def _sort_like_numpy(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    values, order = (
        context.make_array(kind)(context, builder, array)
        for kind, array in zip(signature.args, arguments, strict=True)
    )
    terms = [values.data, order.data, values.nitems, cgutils.voidptr_t(None)]
    kind = ir.FunctionType(ir.IntType(32), [each.type for each in terms])
    name = ARGSORT + signature.args[0].dtype.name
    builder.call(cgutils.get_or_insert_function(builder.module, kind, name), terms)
    return context.get_dummy_value()


@primitive(streams.random_bits, lambda *_: templates.signature(types.int64, *[types.int64] * 6))
def _random_bits(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    wide = ir.IntType(128)
    keys, counter = arguments[:2], arguments[2:]
    for _ in range(streams.ROUNDS):
        products = [
            builder.mul(builder.zext(word, wide), wide(multiplier))
            for word, multiplier in zip(counter[::2], streams.MULTIPLIERS, strict=True)
        ]
        mixed = []
        for product, word, key in zip(products[::-1], counter[1::2], keys, strict=True):
            high = builder.trunc(builder.lshr(product, wide(64)), WORD)
            mixed += [builder.xor(builder.xor(high, word), key), builder.trunc(product, WORD)]
        counter = mixed
        keys = [builder.add(k, WORD(step)) for k, step in zip(keys, streams.KEY_STEPS, strict=True)]
    return builder.lshr(counter[0], WORD(1))

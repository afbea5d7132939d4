"""Everything that is private to Numba. It is imported only when something must be compiled.

Numba types each function and lowers it to LLVM's intermediate form. Left to itself it would then
optimise every function again inside each of its callers; here a unit is only gathered into one
module, which `linking` optimises once.
"""

from __future__ import annotations

import inspect
import operator
import typing
import warnings
from collections.abc import Callable, Mapping, Sequence
from types import FunctionType, ModuleType
from typing import Any

import llvmlite.binding as llvm
from llvmlite import ir
from numba import types
from numba.core import (
    bytecode,
    cgutils,
    codegen,
    compiler,
    errors,
    imputils,
    interpreter,
    typed_passes,
    untyped_passes,
)
from numba.core.compiler_lock import global_compiler_lock
from numba.core.compiler_machinery import PassManager
from numba.core.datamodel import models
from numba.core.registry import cpu_target
from numba.core.runtime import rtsys
from numba.core.typing import templates
from numba.extending import lower_builtin, register_model

from ..kernel import changes, loop, machine, people, queue, runtime, tally, watchers
from ..kernel.records import Blueprint, Life, Linked, SumSpec
from ..numerics import clocks, grids, hazards, histograms, streams, structs, timeline
from ..numerics.structs import Callback, Pointer, Struct
from .linking import BLUEPRINT, LINKAGE, UNROLL, dispatcher_of, symbol_of
from .structs import fields_of, is_final, owner_of
from .units import Rejected

Emitter = Callable[..., Any]
_WORD = ir.IntType(64)
_SHARED = (clocks, grids, hazards, histograms, streams, timeline)
_KERNEL = (changes, loop, people, queue, runtime, tally, watchers)


class StructType(types.Type):
    """A pointer to a struct, or to the first of several."""

    def __init__(self, struct: type[Struct]) -> None:
        self.struct = struct
        super().__init__(struct.__name__)


class RunType(types.Type):
    """A pointer to numbers."""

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
    def __init__(self, manager: Any, pointer_type: Any) -> None:
        super().__init__(manager, pointer_type, _WORD.as_pointer())


@templates.infer_getattr
class _StructFields(templates.AttributeTemplate):
    key = StructType

    def generic_resolve(self, owner: StructType, name: str) -> Any:
        return numba_type(fields_of(owner.struct).get(name))


def _through(builder: Any, hole: str, pointer: Any) -> Any:
    """Pass a pointer through one of the functions that `linking` defines."""
    kind = ir.FunctionType(pointer.type, [pointer.type])
    return builder.call(cgutils.get_or_insert_function(builder.module, kind, hole), [pointer])


def _word(context: Any, builder: Any, pointer: Any, position: Any, kind: Any) -> Any:
    word = builder.gep(pointer, [position], inbounds=True)
    return builder.bitcast(word, context.get_value_type(kind).as_pointer())


def _field(context: Any, builder: Any, owner: StructType, pointer: Any, name: str) -> Any:
    fields = fields_of(owner.struct)
    if owner_of(owner.struct, name) is Blueprint:
        pointer = _through(builder, BLUEPRINT, pointer)
    position = _WORD(list(fields).index(name))
    return _word(context, builder, pointer, position, numba_type(fields[name]))


def _only_aliasing(access: Any, name: str) -> Any:
    """Tell LLVM that a load or store can overlap only with others of the same name."""
    node = access.module.add_metadata
    kind = node([name, node(["eventsim"]), _WORD(0)])
    access.set_metadata("tbaa", node([kind, kind, _WORD(0)]))
    return access


@imputils.lower_getattr_generic(StructType)
def _get_field(context: Any, builder: Any, owner: StructType, pointer: Any, name: str) -> Any:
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


def _primitive(
    function: Any, typer: Callable[..., Any], *matches: Any
) -> Callable[[Emitter], Emitter]:
    """Make `function` callable from compiled code; the decorated function emits the call."""

    class Template(templates.AbstractTemplate):
        key = function

        def generic(self, arguments: Any, keywords: Any) -> Any:
            return None if keywords else typer(*map(types.unliteral, arguments))

    templates.infer_global(function, types.Function(Template))

    def register(emit: Emitter) -> Emitter:
        lower_builtin(function, *(matches or [types.VarArg(types.Any)]))(emit)
        return emit

    return register


def _advance(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    owner, (pointer, count) = signature.args[0], arguments
    if isinstance(owner, StructType):
        pointer = _through(builder, LINKAGE, pointer) if owner.struct is Linked else pointer
        count = builder.mul(count, _WORD(len(fields_of(owner.struct))))
    return builder.gep(pointer, [count], inbounds=True)


def _get_number(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    run, (pointer, position) = signature.args[0], arguments
    word = _word(context, builder, pointer, position, run.element)
    return _only_aliasing(builder.load(word), run.name)


def _set_number(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
    run, (pointer, position, value) = signature.args[0], arguments
    word = _word(context, builder, pointer, position, run.element)
    _only_aliasing(builder.store(value, word), run.name)


def _signature(result: Any, *arguments: Any) -> Any:
    return templates.signature(result, *arguments)


_primitive(machine.advance, lambda pointer, _: _signature(pointer, pointer, types.int64))(_advance)
_primitive(
    operator.getitem,
    lambda owner, _: (
        _signature(owner, owner, types.int64) if isinstance(owner, StructType) else None
    ),
    StructType,
    types.Integer,
)(_advance)
_primitive(
    operator.getitem,
    lambda run, _: _signature(run.element, run, types.int64) if isinstance(run, RunType) else None,
    RunType,
    types.Integer,
)(_get_number)
_primitive(
    operator.setitem,
    lambda run, *_: (
        _signature(types.none, run, types.int64, run.element) if isinstance(run, RunType) else None
    ),
    RunType,
    types.Integer,
    types.Any,
)(_set_number)
_primitive(
    operator.eq,
    lambda a, b: _signature(types.boolean, a, b) if isinstance(a, StructType) and a == b else None,
    StructType,
    StructType,
)(lambda _, builder, __, pair: builder.icmp_unsigned("==", *pair))
_primitive(machine.address_of, lambda struct: _signature(types.int64, struct))(
    lambda _, builder, __, arguments: builder.ptrtoint(arguments[0], _WORD)
)
_primitive(machine.lowest_bit, lambda _: _signature(types.int64, types.int64))(
    lambda _, builder, __, arguments: builder.cttz(arguments[0], cgutils.true_bit)
)
_primitive(machine.poll, lambda pointer: _signature(types.int64, pointer))(
    lambda _, builder, __, arguments: builder.load_atomic(arguments[0], "monotonic", 8)
)
_primitive(timeline.round_down, lambda _: _signature(types.float64, types.float64))(
    lambda _, builder, __, arguments: builder.call(
        builder.module.declare_intrinsic("llvm.floor", [ir.DoubleType()]), arguments
    )
)
for _cast, _struct in (
    (machine.as_grid, grids.Grid),
    (machine.as_bands, grids.Bands),
    (machine.as_callback, Callback),
    (machine.as_life, Life),
    (machine.as_sum, SumSpec),
):
    _primitive(_cast, lambda _, struct=_struct: _signature(StructType(struct), types.int64))(
        lambda _, builder, __, arguments: builder.inttoptr(arguments[0], _WORD.as_pointer())
    )


@_primitive(structs.call, lambda *arguments: _signature(types.float64, *arguments))
def _call(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    case = _get_field(context, builder, signature.args[0], arguments[0], "case")
    return _enter(
        context, builder, _signature(None, types.int64, *signature.args), [case, *arguments]
    )


@_primitive(machine.enter, lambda *arguments: _signature(types.float64, *arguments))
def _enter(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    """Call by address in Numba's own convention, so that an exception travels up as a status."""
    (case, function, *rest), (case_type, owner, *kinds) = arguments, signature.args
    address, linkage = (
        _get_field(context, builder, owner, function, name) for name in ("address", "linkage")
    )
    kind = context.call_conv.get_function_type(types.float64, (case_type, owner, *kinds))
    callee = builder.inttoptr(address, kind.as_pointer())
    return _invoke(builder, callee, ir.DoubleType(), [case, linkage, *rest], "!=")


def _invoke(builder: Any, callee: Any, result_type: Any, arguments: list[Any], fails: str) -> Any:
    """Numba's own call, less the clearing of results and the sorting of one status from another.

    The call has failed if its status compares with zero as `fails` says.
    """
    with builder.goto_entry_block():
        result = builder.alloca(result_type)
    status = builder.call(callee, [result, builder.function.args[1], *arguments])
    with cgutils.if_unlikely(builder, builder.icmp_signed(fails, status, status.type(0))):
        builder.ret(status.type(1))
    return builder.load(result)


@_primitive(streams.random_bits, lambda *_: _signature(types.int64, *[types.int64] * 6))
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
            high = builder.trunc(builder.lshr(product, wide(64)), _WORD)
            mixed += [builder.xor(builder.xor(high, word), key), builder.trunc(product, _WORD)]
        counter = mixed
        keys = [
            builder.add(k, _WORD(step)) for k, step in zip(keys, streams.KEY_STEPS, strict=True)
        ]
    return builder.lshr(counter[0], _WORD(1))


def _raises(block: Any) -> bool:
    status = getattr(block.terminator, "return_value", None)
    return (
        isinstance(status, ir.Constant) and status.type == ir.IntType(32) and status.constant == 1
    )


def _weigh(branch: Any) -> None:
    """Move a `raise` out of the way of the code that runs. Checks are most of a unit's branches."""
    if isinstance(branch, ir.ConditionalBranch):
        raising = [_raises(block) for block in branch.operands[1:]]
        if any(raising):
            branch.set_weights([1 if each else 1_000_000 for each in raising])


def _say_nothing(block: Any) -> None:
    """Drop the note of which exception it was, since only the replay in Python tells that."""
    note = block.function.args[1]
    block.instructions[:] = [
        each
        for each in block.instructions
        if not (isinstance(each, ir.StoreInstr) and each.operands[1] is note)
    ]


def _mark_loops(function: Any) -> None:
    for position, block in enumerate(function.blocks):
        jump, node = block.terminator, function.module.add_metadata
        if isinstance(jump, ir.Branch) and jump.operands[0] in function.blocks[: position + 1]:
            # LLVM knows a loop by a node that holds itself.
            loop = node([f"loop {position}"])
            loop.operands = (loop, node([UNROLL]))
            jump.set_metadata("llvm.loop", loop)


class _Compiler(compiler.CompilerBase):
    """Only the passes that translated code needs, which has no closures and no dead branches."""

    def define_pipelines(self) -> list[Any]:
        passes = PassManager("eventsim")
        for each in (
            untyped_passes.IRProcessing,
            untyped_passes.GenericRewrites,
            untyped_passes.ReconstructSSA,
            typed_passes.NopythonTypeInference,
            typed_passes.PreLowerStripPhis,
            typed_passes.NoPythonSupportedFeatureValidation,
            typed_passes.IRLegalization,
            typed_passes.NativeLowering,
            typed_passes.NoPythonBackend,
        ):
            passes.add_pass(each)
        passes.finalize()
        return [passes]


class _Unoptimised(codegen.JITCodeLibrary):
    """A function's intermediate form, with the libraries that it calls, and nothing more."""

    unrolls = False

    def add_ir_module(self, module: Any) -> None:
        for function in module.functions if self.unrolls else ():
            _mark_loops(function)
        for block in (block for function in module.functions for block in function.blocks):
            _weigh(block.terminator)
            if _raises(block):
                _say_nothing(block)
        super().add_ir_module(module)

    def add_llvm_module(self, module: Any) -> None:
        self._final_module.link_in(module)

    def add_linking_library(self, library: Any) -> None:
        self._linking_libraries.append(library)

    def finalize(self) -> None:
        self._finalized = True


class _Interpreter(interpreter.Interpreter):
    """Numba's reader of bytecode, without a shortcut that loses the value of `(name := value)`."""

    def _var_used_in_binop(self, name: str, expression: Any) -> bool:
        return True


class _Native:
    """A plain function that compiled code can call. Annotations fix its arguments' types."""

    def __init__(self, function: FunctionType, *, checked: bool) -> None:
        self._function, self._checked = function, checked
        hints = typing.get_type_hints(function)
        self._declared = [numba_type(hints.get(n)) for n in inspect.signature(function).parameters]
        self._result = numba_type(hints.get("return"))
        self._versions: dict[tuple[Any, ...], Any] = {}
        _primitive(function, self._type)(self._emit)

    def compile(self, arguments: tuple[Any, ...]) -> Any:
        if arguments not in self._versions:
            flags = compiler.Flags()
            flags.no_compile = flags.no_cpython_wrapper = flags.no_cfunc_wrapper = True
            flags.nrt, flags.boundscheck = True, self._checked
            flags.forceinline = not self._checked and self._function not in structs.KEPT_APART
            flags.error_model = "python" if self._checked else "numpy"
            typing_context, context = cpu_target.typing_context, cpu_target.target_context
            library = _Unoptimised(context.codegen(), self._function.__name__)
            library.unrolls = self._function in structs.UNROLLED
            try:
                identity = bytecode.FunctionIdentity.from_function(self._function)
                form = _Interpreter(identity).interpret(bytecode.ByteCode(identity))
                result = self._versions[arguments] = compiler.compile_ir(
                    typing_context,
                    context,
                    form,
                    arguments,
                    self._result,
                    flags,
                    {},
                    library=library,
                    pipeline_class=_Compiler,
                )
            except Exception as error:
                if not self._checked or isinstance(error, Rejected):
                    raise
                line = getattr(getattr(error, "loc", None), "line", None)
                raise Rejected(line or self._function.__code__.co_firstlineno, str(error)) from None
            if not self._checked:
                _shared[result.fndesc.llvm_func_name] = symbol_of(self._function, arguments)
            for attribute in structs.KEPT_APART.get(self._function, ()):
                library.get_function(result.fndesc.llvm_func_name).add_function_attribute(attribute)
        return self._versions[arguments]

    def _type(self, *given: Any) -> Any:
        convert = cpu_target.typing_context.can_convert
        arguments = tuple(kind or other for kind, other in zip(self._declared, given, strict=True))
        for have, want in zip(given, arguments, strict=True):
            if not (_extends(have, want) or convert(have, want)):
                raise errors.TypingError(f"expected {want}, not {have}")
        # A struct that extends another starts with the same fields, so it needs no conversion.
        passed = (have if _extends(have, want) else want for have, want in zip(given, arguments))  # noqa: B905
        return _signature(self.compile(arguments).signature.return_type, *passed)

    def _emit(self, context: Any, builder: Any, signature: Any, values: Any) -> Any:
        pairs = zip(self._declared, signature.args, strict=True)
        result = self.compile(tuple(kind or given for kind, given in pairs))
        context.add_linking_libs([result.library])
        if self._checked:
            # Only Numba's own call lets a `try` catch the failure.
            return context.call_internal(builder, result.fndesc, result.signature, values)
        callee = context.declare_function(builder.module, result.fndesc)
        if self._function in structs.COPIED:
            name = dispatcher_of(self._function)
            callee = cgutils.get_or_insert_function(builder.module, callee.function_type, name)
        arguments = context.get_arg_packer(result.signature.args).as_arguments(builder, values)
        returned = result.signature.return_type
        found = _invoke(builder, callee, context.get_return_type(returned), list(arguments), ">")
        return context.get_returned_value(builder, returned, found)


def _extends(have: Any, want: Any) -> bool:
    both = isinstance(have, StructType) and isinstance(want, StructType)
    return both and issubclass(have.struct, want.struct)


def _natives(namespace: Mapping[str, Any], *, checked: bool) -> dict[FunctionType, _Native]:
    return {
        function: _Native(function, checked=checked)
        for function in namespace.values()
        if isinstance(function, FunctionType)
        and function.__globals__ is namespace
        and function not in _NOT_COMPILED
    }


_shared: dict[str, str] = {}
"""The names under which every unit knows the kernel's functions, by Numba's own."""
_NOT_COMPILED = (
    grids.make_bands,
    grids.view,
    streams.stream_key,
    streams.random_bits,
    timeline.round_down,
)
_built_in = {
    function: native
    for module in (*_SHARED, *_KERNEL)
    for function, native in _natives(vars(module), checked=False).items()
}


def register_symbols(wanted: Sequence[str]) -> None:
    """Make Numba's run-time helpers known to LLVM. Those that allocate arrays come quickly."""
    with global_compiler_lock:
        rtsys.initialize(cpu_target.target_context)
        if not all(map(llvm.address_of_symbol, wanted)):
            cpu_target.target_context.refresh()


def lower(entries: Sequence[Any], unit: ModuleType | None = None) -> Any:
    """LLVM's module for fully annotated functions, of the kernel or of a translated `unit`."""
    with global_compiler_lock, warnings.catch_warnings():
        warnings.simplefilter("ignore", errors.NumbaWarning)
        cpu_target.target_context.refresh()
        register_symbols([])
        natives = _built_in if unit is None else _natives(vars(unit), checked=True)
        results = [natives[entry].compile(tuple(natives[entry]._declared)) for entry in entries]
        module = _link([result.library for result in results])
    names = {r.fndesc.llvm_func_name: e.__name__ for r, e in zip(results, entries, strict=True)}
    names |= {old: new for old, new in _shared.items() if new in map(symbol_of, structs.COPIED)}
    for value in (*module.functions, *module.global_variables):
        if value.name in names:
            value.name = names[value.name]
        elif value.name in _shared and not value.is_declaration:
            value.name, value.linkage = _shared[value.name], "linkonce_odr"
        elif not value.is_declaration:
            value.linkage = "internal"
    return module


def _link(roots: list[Any]) -> Any:
    module = llvm.parse_assembly("")
    libraries = list(dict.fromkeys(roots))
    for library in libraries:
        if isinstance(library, _Unoptimised):
            libraries += [
                each for each in dict.fromkeys(library._linking_libraries) if each not in libraries
            ]
            module.link_in(library._final_module, preserve=True)
    for library in libraries:
        if not isinstance(library, _Unoptimised):
            part = library._get_module_for_linking().clone()
            for function in part.functions:
                if function.linkage == llvm.Linkage.linkonce_odr:
                    function.linkage = "weak_odr"
            module.link_in(part)
    return module

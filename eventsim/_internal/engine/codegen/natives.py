"""Making plain Python functions callable from compiled code, with no Numba decorator on them.

Each function of the kernel, of most of `numerics` and of a unit is registered with Numba, and is
compiled when Numba first meets a call of it.
"""

from __future__ import annotations

import inspect
import typing
from collections.abc import Mapping
from types import FunctionType
from typing import Any

from numba.core import bytecode, cgutils, compiler, errors
from numba.core.registry import cpu_target
from numba.core.typing import templates

from ...numerics import clocks, grids, hazards, histograms, streams, structs, timeline
from ..kernel import assignments, crediting, loop, new_people, queue, runtime, watchers
from .emitting import invoke, primitive
from .linking import dispatcher_of, symbol_of
from .pipeline import Compiler, Interpreter, Unoptimised
from .pointers import StructType, numba_type
from .rejections import Rejected

_SHARED = (clocks, grids, hazards, histograms, streams, timeline)
_KERNEL = (assignments, loop, new_people, queue, runtime, crediting, watchers)


class Native:
    """A plain function that compiled code can call. Annotations fix its arguments' types.

    A `checked` function comes from a user's code: it has bounds checks and Python's errors of
    arithmetic, and Numba's refusal of it raises `Rejected`. Other functions are inlined, unless a
    decorator from `numerics.structs` says not to.
    """

    def __init__(self, function: FunctionType, *, checked: bool, inlined: bool = False) -> None:
        self._function, self._checked = function, checked
        self._inlined = inlined or not (checked or function in structs.KEPT_APART)
        hints = typing.get_type_hints(function)
        self._declared = [numba_type(hints.get(n)) for n in inspect.signature(function).parameters]
        self._result = numba_type(hints.get("return"))
        self._versions: dict[tuple[Any, ...], Any] = {}
        primitive(function, self._type)(self._emit)

    def compile(self, arguments: tuple[Any, ...]) -> Any:
        """Compile the function for these argument types, once, and give Numba's result."""
        if arguments not in self._versions:
            flags = compiler.Flags()
            flags.no_compile = flags.no_cpython_wrapper = flags.no_cfunc_wrapper = True
            flags.nrt, flags.boundscheck = True, self._checked
            flags.forceinline = self._inlined
            flags.error_model = "python" if self._checked else "numpy"
            typing_context, context = cpu_target.typing_context, cpu_target.target_context
            library = Unoptimised(context.codegen(), self._function.__name__)
            library.unrolls = self._function in structs.UNROLLED
            try:
                identity = bytecode.FunctionIdentity.from_function(self._function)
                form = Interpreter(identity).interpret(bytecode.ByteCode(identity))
                result = self._versions[arguments] = compiler.compile_ir(
                    typing_context,
                    context,
                    form,
                    arguments,
                    self._result,
                    flags,
                    {},
                    library=library,
                    pipeline_class=Compiler,
                )
            except Exception as error:
                if not self._checked or isinstance(error, Rejected):
                    raise
                line = getattr(getattr(error, "loc", None), "line", None)
                raise Rejected(line or self._function.__code__.co_firstlineno, str(error)) from None
            if not self._checked:
                shared_names[result.fndesc.llvm_func_name] = symbol_of(self._function, arguments)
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
        return templates.signature(self.compile(arguments).signature.return_type, *passed)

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
        found = invoke(builder, callee, context.get_return_type(returned), list(arguments), ">")
        return context.get_returned_value(builder, returned, found)


def _extends(have: Any, want: Any) -> bool:
    both = isinstance(have, StructType) and isinstance(want, StructType)
    return both and issubclass(have.struct, want.struct)


def natives_of(namespace: Mapping[str, Any], *, checked: bool) -> dict[FunctionType, Native]:
    """Register each function that is defined in a module's namespace as a `Native`."""
    return {
        function: Native(function, checked=checked)
        for function in namespace.values()
        if isinstance(function, FunctionType)
        and function.__globals__ is namespace
        and function not in _NOT_COMPILED
    }


shared_names: dict[str, str] = {}
"""For each of the kernel's compiled functions, Numba's name and the one that all units use."""
_NOT_COMPILED = (
    grids.make_bands,
    grids.view,
    streams.stream_key,
    streams.random_bits,
    timeline.round_down,
)
"""Functions that only Python calls, or whose machine code is in `intrinsics`."""
built_in = {
    function: native
    for module in (*_SHARED, *_KERNEL)
    for function, native in natives_of(vars(module), checked=False).items()
}
"""The `Native` for each function of the kernel and of `numerics` that compiled code can call."""

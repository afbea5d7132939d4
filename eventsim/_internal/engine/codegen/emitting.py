"""Two helpers for extending Numba: registering an operation, and emitting a call in LLVM's form."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.typing import templates
from numba.extending import lower_builtin

Emitter = Callable[..., Any]
WORD = ir.IntType(64)


def primitive(
    function: Any, typer: Callable[..., Any], *matches: Any
) -> Callable[[Emitter], Emitter]:
    """A decorator that makes `function` callable from compiled code.

    `typer` takes the arguments' Numba types and gives a signature, or None to decline. The
    decorated function emits the instructions. `matches` limits the argument types that it serves.
    """

    class Template(templates.AbstractTemplate):
        key = function

        def generic(self, arguments: Any, keywords: Any) -> Any:
            return None if keywords else typer(*map(types.unliteral, arguments))

    templates.infer_global(function, types.Function(Template))

    def register(emit: Emitter) -> Emitter:
        lower_builtin(function, *(matches or [types.VarArg(types.Any)]))(emit)
        return emit

    return register


def invoke(builder: Any, callee: Any, result_type: Any, arguments: list[Any], fails: str) -> Any:
    """Emit a call in Numba's convention, and give its result. A failure is passed up to the caller.

    The call has failed if its status compares with zero as the operator `fails` says. Unlike
    Numba's own call, this neither clears the result first nor tells one failure from another.
    """
    with builder.goto_entry_block():
        result = builder.alloca(result_type)
    status = builder.call(callee, [result, builder.function.args[1], *arguments])
    with cgutils.if_unlikely(builder, builder.icmp_signed(fails, status, status.type(0))):
        builder.ret(status.type(1))
    return builder.load(result)

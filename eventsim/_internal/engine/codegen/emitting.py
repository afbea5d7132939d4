"""Making a function callable from compiled code, and emitting a call."""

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


def invoke(builder: Any, callee: Any, result_type: Any, arguments: list[Any], fails: str) -> Any:
    """Numba's own call, less the clearing of results and the sorting of one status from another.

    The call has failed if its status compares with zero as `fails` says.
    """
    with builder.goto_entry_block():
        result = builder.alloca(result_type)
    status = builder.call(callee, [result, builder.function.args[1], *arguments])
    with cgutils.if_unlikely(builder, builder.icmp_signed(fails, status, status.type(0))):
        builder.ret(status.type(1))
    return builder.load(result)

"""Compiling calls of `machine.typed`, by which translated code does arithmetic as Python would.

The right code depends on the operands' machine types, which are known only once Numba has inferred
them. At that point `translator.formulas` writes a small function, and this file compiles it into
the caller. Importing this file registers `typed` with Numba.
"""

from __future__ import annotations

import hashlib
import math
from functools import cache
from typing import Any

import numpy as np
from numba import types
from numba.core import errors
from numba.core.typing import templates
from numba.extending import lower_builtin
from numba.np.numpy_support import as_dtype

from ..kernel import machine, runtime
from ..translator.formulas import Machine, source_of
from .natives import Native
from .rejections import Rejected


def _machine(kind: Any) -> Machine:
    constant = kind.literal_value if isinstance(kind, types.IntegerLiteral) else None
    kind = types.unliteral(kind)
    element = kind.dtype if isinstance(kind, types.Array) else kind
    is_number = isinstance(element, types.Number | types.Boolean)
    return Machine(as_dtype(element) if is_number else None, element is not kind, constant)


@cache
def _native(source: str) -> Native:
    name = f"formula_{hashlib.sha256(source.encode()).hexdigest()[:16]}"
    names: dict[str, Any] = {**vars(machine), **vars(runtime), "math": math, "np": np}
    exec(compile(f"def {name}{source}", "<eventsim formula>", "exec", dont_inherit=True), names)
    return Native(names[name], checked=True, inlined=True)


@cache
def _compiled(request: Any, *arguments: Any) -> Any:
    native = _native(source_of(request.literal_value, list(map(_machine, arguments[2:]))))
    try:
        return native.compile(tuple(map(types.unliteral, arguments)))
    except Rejected as rejected:
        # The line to blame is the caller's.
        raise errors.TypingError(rejected.report) from None


class _Template(templates.AbstractTemplate):
    """Gives Numba the result type of a call of `typed`, by compiling its formula."""

    key = machine.typed
    prefer_literal = True

    def generic(self, arguments: Any, keywords: Any) -> Any:
        request, *rest = arguments
        if not isinstance(request, types.StringLiteral):
            return None
        if not request.literal_value.startswith("pow "):
            rest = list(map(types.unliteral, rest))
        return templates.signature(_compiled(request, *rest).signature.return_type, request, *rest)


templates.infer_global(machine.typed, types.Function(_Template))


@lower_builtin(machine.typed, types.VarArg(types.Any))
def _emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    result = _compiled(*signature.args)
    context.add_linking_libs([result.library])
    return context.call_internal(builder, result.fndesc, result.signature, values[1:])

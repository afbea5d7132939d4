"""Numba's run-time library, which machine code calls to allocate arrays and for some maths."""

from __future__ import annotations

from collections.abc import Sequence

import llvmlite.binding as llvm
from numba.core.compiler_lock import global_compiler_lock
from numba.core.registry import cpu_target
from numba.core.runtime import rtsys


def register_symbols(wanted: Sequence[str]) -> None:
    """Make Numba's run-time helpers known to LLVM's linker.

    The helpers that allocate arrays are quick to register. The rest are loaded only if one of the
    symbols `wanted` is still unknown.
    """
    with global_compiler_lock:
        rtsys.initialize(cpu_target.target_context)
        if not all(map(llvm.address_of_symbol, wanted)):
            cpu_target.target_context.refresh()

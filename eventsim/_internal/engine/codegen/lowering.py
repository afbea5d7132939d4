"""Lowering a unit or the kernel: having Numba turn its Python into LLVM's intermediate form.

Left to itself, Numba would optimise every function again inside each of its callers. Here a unit's
functions are only gathered into one LLVM module, which `linking` optimises once. This file imports
Numba, so it is imported only when something must be compiled.
"""

from __future__ import annotations

import warnings
from collections.abc import Sequence
from types import ModuleType
from typing import Any

import llvmlite.binding as llvm
from numba.core import errors
from numba.core.compiler_lock import global_compiler_lock
from numba.core.registry import cpu_target

from ...numerics import structs
from . import intrinsics, typed_calls  # noqa: F401 - registers them
from .linking import symbol_of
from .natives import built_in, natives_of, shared_names
from .numba_runtime import register_symbols
from .pipeline import Unoptimised


def lower(entries: Sequence[Any], unit: ModuleType | None = None) -> Any:
    """One unoptimised LLVM module with the functions `entries` and all that they call.

    The entries must be fully annotated. They belong to the translated `unit`, or else to the
    kernel.
    """
    with global_compiler_lock, warnings.catch_warnings():
        warnings.simplefilter("ignore", errors.NumbaWarning)
        cpu_target.target_context.refresh()
        register_symbols([])
        natives = built_in if unit is None else natives_of(vars(unit), checked=True)
        results = [natives[entry].compile(tuple(natives[entry]._declared)) for entry in entries]
        module = _link([result.library for result in results])
    names = {r.fndesc.llvm_func_name: e.__name__ for r, e in zip(results, entries, strict=True)}
    names |= {
        old: new for old, new in shared_names.items() if new in map(symbol_of, structs.COPIED)
    }
    for value in (*module.functions, *module.global_variables):
        if value.name in names:
            value.name = names[value.name]
        elif value.name in shared_names and not value.is_declaration:
            value.name, value.linkage = shared_names[value.name], "linkonce_odr"
        elif not value.is_declaration:
            value.linkage = "internal"
    return module


def _link(roots: list[Any]) -> Any:
    module = llvm.parse_assembly("")
    libraries = list(dict.fromkeys(roots))
    for library in libraries:
        if isinstance(library, Unoptimised):
            libraries += [
                each for each in dict.fromkeys(library._linking_libraries) if each not in libraries
            ]
            module.link_in(library._final_module, preserve=True)
    for library in libraries:
        if not isinstance(library, Unoptimised):
            part = library._get_module_for_linking().clone()
            for function in part.functions:
                if function.linkage == llvm.Linkage.linkonce_odr:
                    function.linkage = "weak_odr"
            module.link_in(part)
    return module

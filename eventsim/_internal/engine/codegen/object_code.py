"""Object code, which is what compiling gives and the cache keeps, and loading it into memory."""

from __future__ import annotations

import ctypes
import platform
import sys
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial
from typing import Any

import llvmlite.binding as llvm

from .numpy_routines import ARGSORT, argsort_address

ONE_BLOCK = sys.platform == "linux" and platform.machine() == "x86_64"
"""Whether to load each unit into one block, so that its code can use short, direct addresses."""


@dataclass(frozen=True)
class ObjectCode:
    """The machine code of a unit, of the kernel or of a fused program, before it is loaded."""

    code: bytes
    entries: list[str]
    """The names of the functions that can be called from outside."""
    outside: list[str]
    """Symbols that the code uses but does not define."""
    seconds: float
    """How long LLVM took to make the code, from which the cost of fusing is estimated."""
    bitcode: bytes = b""
    """LLVM's intermediate form of the code, kept for fusing. Empty for a fused program."""


class Loaded:
    """Object code in memory, with the `addresses` of its entries, which last as long as this does.

    Each has a linker of its own, so no symbols can collide.
    """

    def __init__(self, compiled: ObjectCode) -> None:
        self._engine = llvm.create_mcjit_compiler(
            llvm.parse_assembly(""), target_machine(), use_lmm=True if ONE_BLOCK else None
        )
        for name in (name for name in compiled.outside if name.startswith(ARGSORT)):
            llvm.add_symbol(name, argsort_address(name.removeprefix(ARGSORT)))
        # Windows may have several C libraries loaded, and Numba says whose `exp` is meant.
        if sys.platform == "win32" or not all(map(llvm.address_of_symbol, compiled.outside)):
            from .numba_runtime import register_symbols

            register_symbols(compiled.outside)
        self._engine.add_object_file(llvm.ObjectFileRef.from_data(compiled.code))
        self._engine.finalize_object()
        self.addresses = {n: self._engine.get_function_address(n) for n in compiled.entries}


@cache
def processor() -> tuple[str, str]:
    """LLVM's name for this machine's processor, and its features if LLVM can tell them."""
    try:
        return llvm.get_host_cpu_name(), llvm.get_host_cpu_features().flatten()
    except RuntimeError:
        return llvm.get_host_cpu_name(), ""


def target_machine() -> Any:
    """LLVM's code generator for this machine's processor."""
    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    target = llvm.Target.from_triple(llvm.get_process_triple())
    cpu, features = processor()
    options = {"reloc": "static" if target.name.startswith("x86") else "default"}
    if ONE_BLOCK:
        options = {"reloc": "pic", "codemodel": "small"}
    return target.create_target_machine(cpu, features, opt=3, jit=True, **options)


def kernel_entry(address: int) -> Callable[..., int]:
    """The compiled function at `address`, which takes a pointer and three whole numbers.

    By Numba's convention it returns a status, which is 0 unless it raised, and first takes
    pointers for its result and its exception.
    """
    kind = ctypes.CFUNCTYPE(ctypes.c_int32, *[ctypes.c_void_p] * 3, *[ctypes.c_int64] * 3)
    return partial(kind(address), ctypes.byref(ctypes.c_double()), ctypes.byref(ctypes.c_void_p()))

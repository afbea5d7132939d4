"""Turning the kernel and translated units into machine code, with Numba and LLVM.

This is the only part of the engine that imports Numba or LLVM. Start with `units`, which compiles
one unit. It calls `lowering` to get LLVM's intermediate form from Numba, and `linking` to optimise
that into `object_code`, which `cache` stores. `memory` lays structs out as the machine code
expects, and `toolchain` checks each new set of library versions.

`lowering` rests on `natives`, `pipeline`, `pointers`, `intrinsics`, `typed_calls`, `emitting` and
`numba_runtime`. These import Numba, which is slow to load, and so are themselves imported only when
they are needed. The docstring of `engine` defines the terms.

May import `translator`, `kernel` and `python`, whatever `engine` may, and Numba and llvmlite.
"""

"""Numba's compiler, cut down to typing a function and lowering it to LLVM's intermediate form.

`natives` compiles each function with these classes. Optimising is left to `linking`.
"""

from __future__ import annotations

from typing import Any

from llvmlite import ir
from numba.core import codegen, compiler, interpreter, typed_passes, untyped_passes
from numba.core.compiler_machinery import PassManager

from .linking import UNROLL


def _raises(block: Any) -> bool:
    status = getattr(block.terminator, "return_value", None)
    return (
        isinstance(status, ir.Constant) and status.type == ir.IntType(32) and status.constant == 1
    )


def _weigh(branch: Any) -> None:
    """Mark a branch that leads to a `raise` as unlikely. Checks are most of a unit's branches."""
    if isinstance(branch, ir.ConditionalBranch):
        raising = [_raises(block) for block in branch.operands[1:]]
        if any(raising):
            branch.set_weights([1 if each else 1_000_000 for each in raising])


def _say_nothing(block: Any) -> None:
    """Drop Numba's note of which exception a block raises. The replay in Python tells that."""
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


class Compiler(compiler.CompilerBase):
    """A Numba pipeline of only the passes that translated code needs.

    Such code has no closures and no dead branches.
    """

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


class Unoptimised(codegen.JITCodeLibrary):
    """A Numba code library that only keeps a function's LLVM form and the libraries it calls."""

    unrolls = False
    """Whether to mark the function's loops to be unrolled in a fused program."""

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


class Interpreter(interpreter.Interpreter):
    """Numba's reader of bytecode, without a shortcut that loses the value of `(name := value)`."""

    def _var_used_in_binop(self, name: str, expression: Any) -> bool:
        return True

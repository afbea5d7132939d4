"""Optimising LLVM's form of the kernel and the units into object code, separately or fused.

The form that `lowering` gives has *holes*: undefined functions that say where the blueprint and a
unit's linkage are, and that call the kernel's `for_each` functions. Compiled `separately`, a unit
finds everything at run time, and so suits any program. When a program is `fused`, the holes hold
its constants, and LLVM folds those into one piece of code. Both ways do the same arithmetic in the
same order.
"""

from __future__ import annotations

import time
from collections.abc import Collection, Sequence
from dataclasses import replace
from types import FunctionType
from typing import Any

import llvmlite.binding as llvm

from ...numerics.structs import COPIED
from ..kernel import loop  # noqa: F401 - it registers what is COPIED
from ..kernel.records import Blueprint
from .memory import Constants, Symbol
from .object_code import ONE_BLOCK, ObjectCode, target_machine

BLUEPRINT, LINKAGE = "blueprint", "linkage"
"""The names of the holes that give the blueprint's address and a unit's linkage's."""
UNROLL = "eventsim.unroll"
"""A mark on loops to unroll, which `fused` swaps for LLVM's own. LLVM would warn of its own mark on
a loop whose length it does not know yet."""
_FEW_WATCHERS = 24
"""The most ranks that a `compact` program may have. More would crowd the processor's cache, since
each gets its own copy of the kernel's code."""
_ARGUMENTS = "ptr %result, ptr %exception, ptr %case, ptr %life"


def symbol_of(function: FunctionType, types: Sequence[object] = ()) -> str:
    """The name under which all units know a kernel function, compiled for these argument types."""
    return " ".join([function.__name__, *map(str, () if function in COPIED else types)])


def dispatcher_of(function: FunctionType) -> str:
    """The name of the hole through which a `for_each` function is called."""
    return f"each{function.__name__}"


def separately(module: Any, entries: Sequence[str]) -> ObjectCode:
    """The object code of one unit or of the kernel, with holes that suit any program."""
    began = time.perf_counter()
    _tidy(module)
    bitcode, used = module.as_bitcode(), {each.name for each in module.functions}
    holes = [_giving(name, "%given") for name in (BLUEPRINT, LINKAGE)]
    holes += [_passing_on(each) for each in COPIED if dispatcher_of(each) in used]
    module.link_in(llvm.parse_assembly("\n".join(holes)))
    code, outside = _optimised(module, entries, fusing=False)
    return ObjectCode(code, list(entries), outside, time.perf_counter() - began, bitcode)


def holes_of(blueprint: Blueprint, linkages: Sequence[object]) -> str:
    """LLVM text that fills the holes with one program's blueprint and linkages, for `fused`."""
    constants = Constants()
    blueprint = replace(blueprint, compact=blueprint.ranks <= _FEW_WATCHERS)
    holes = [_giving(BLUEPRINT, constants.name(blueprint))]
    holes += [_giving(f"{LINKAGE}.{n}", constants.name(e)) for n, e in enumerate(linkages, 1)]
    holes += [_choosing(each, getattr(blueprint, count)) for each, count in COPIED.items()]
    return "\n".join([*holes, *constants.lines])


def fused(parts: Sequence[ObjectCode], holes: str, entries: Sequence[str]) -> ObjectCode:
    """The object code of a whole program, optimised as one.

    `parts` are the kernel, then each unit.
    """
    began, module = time.perf_counter(), llvm.parse_assembly(holes)
    for number, part in enumerate(parts):
        own = llvm.parse_bitcode(part.bitcode)
        if not number:
            own = llvm.parse_assembly(str(own).replace(UNROLL, "llvm.loop.unroll.full"))
        for function in own.functions:
            if function.name in part.entries:
                function.name = Symbol.of(number, function.name)
            elif function.name == LINKAGE:
                function.name = f"{LINKAGE}.{number}"
        module.link_in(own)
    code, outside = _optimised(module, entries, fusing=True)
    return ObjectCode(code, list(entries), outside, time.perf_counter() - began)


def _giving(name: str, pointer: str) -> str:
    return f"define ptr @{name}(ptr %given) alwaysinline {{ ret ptr {pointer} }}"


def _calling(name: str, *numbers: object) -> str:
    arguments = ", ".join([_ARGUMENTS, *(f"i64 {each}" for each in numbers)])
    status = f"%status.{name}"
    return f"{status} = call i32 @{name}({arguments})\nret i32 {status}"


def _defining(function: FunctionType, body: str) -> str:
    return f"""
        declare i32 @{symbol_of(function)}({_ARGUMENTS}, i64 %number)
        define i32 @{dispatcher_of(function)}({_ARGUMENTS}, i64 %number) {{ {body} }}
    """


def _passing_on(function: FunctionType) -> str:
    return _defining(function, _calling(symbol_of(function), "%number"))


def _choosing(function: FunctionType, count: int) -> str:
    name, numbers = symbol_of(function), range(count)
    copies = (f"define i32 @{name}.{n}({_ARGUMENTS}) {{ {_calling(name, n)} }}" for n in numbers)
    labels = " ".join(f"i64 {n}, label %to{n}" for n in numbers)
    branches = "\n".join(f"to{n}: {_calling(f'{name}.{n}')}" for n in numbers)
    body = f"switch i64 %number, label %none [{labels}]\nnone: unreachable\n{branches}"
    return "\n".join([_defining(function, body), *copies])


def _call_without_stubs(module: Any, outside: Collection[str]) -> None:
    """Have the code call outside functions through a table of addresses, and not through stubs.

    That is faster. Besides, the loader sets no memory aside for a stub's address, and aborts.
    """
    flag = '!llvm.module.flags = !{!0}\n!0 = !{i32 7, !"RtLibUseGOT", i32 1}'
    module.link_in(llvm.parse_assembly(flag))
    for function in module.functions:
        if function.name in outside:
            function.add_function_attribute("nonlazybind")


def _tidy(module: Any) -> None:
    passes = llvm.create_new_module_pass_manager()
    passes.add_sroa_pass()
    passes.add_simplify_cfg_pass()
    passes.add_always_inliner_pass()
    passes.add_global_dead_code_eliminate_pass()
    passes.run(module, llvm.create_pass_builder(target_machine(), llvm.PipelineTuningOptions()))


def _optimised(module: Any, entries: Collection[str], *, fusing: bool) -> tuple[bytes, list[str]]:
    """Optimise a module.

    Gives its object code, and the symbols that it uses but does not define.
    """
    for value in (*module.functions, *module.global_variables):
        if not value.is_declaration and value.name not in entries:
            value.linkage = "internal"
    machine = target_machine()
    module.triple, module.data_layout = machine.triple, str(machine.target_data)
    # The first round turns calls by address into direct ones, and the second works on those.
    for _ in range(2 if fusing else 1):
        options = llvm.create_pipeline_tuning_options(speed_level=3 if fusing else 2)
        options.loop_vectorization, options.loop_unrolling = False, fusing
        builder = llvm.create_pass_builder(machine, options)
        builder.getModulePassManager().run(module, builder)
    outside = [
        value.name
        for value in (*module.functions, *module.global_variables)
        if value.is_declaration and not value.name.startswith("llvm.")
    ]
    if ONE_BLOCK:
        _call_without_stubs(module, outside)
    return machine.emit_object(module), outside

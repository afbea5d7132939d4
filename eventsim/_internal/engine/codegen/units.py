"""Compiling one translated unit, or the kernel, from its source to object code.

This is the way into `codegen`. It needs none of the model's Python, so any process can do it.
"""

from __future__ import annotations

import gc
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from types import ModuleType
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...numerics.timeline import snap, tick_after
from ..kernel import assignments, crediting, loop, machine, new_people, runtime
from ..kernel.records import Linked
from . import linking
from .object_code import ObjectCode


@dataclass(frozen=True, eq=False)
class UnitSource:
    """All that is needed to compile one unit, in a form that can be sent to another process."""

    subject: str
    """What messages call the unit, such as "the event loop"."""
    text: str
    """The translated Python. It is empty for the kernel, whose source is eventsim's own."""
    entries: Sequence[str]
    """The names of the functions that are called from outside the unit."""
    arrays: Mapping[str, NDArray[Any]] = field(default_factory=dict)
    """The constant arrays that the text names."""


KERNEL = UnitSource("the event loop", "", ["run_cases", "recruit"])


def compile_unit(source: UnitSource) -> ObjectCode:
    """Compile a unit or the kernel, bypassing the cache.

    Raises `Rejected` if Numba refuses a unit.
    """
    from . import lowering

    unit = _module_of(source) if source.text else None
    # Numba makes millions of objects and keeps most, so collecting only costs time.
    collecting = gc.isenabled()
    gc.disable()
    try:
        module = lowering.lower([getattr(unit or loop, name) for name in source.entries], unit)
    finally:
        if collecting:
            gc.enable()
    return linking.separately(module, source.entries)


def _module_of(source: UnitSource) -> ModuleType:
    """Execute a unit's text in a new module, which has the kernel's helpers as its globals."""
    module = ModuleType("eventsim_unit")
    names = vars(module)
    for part in (assignments, machine, new_people, runtime, crediting):
        names.update({k: v for k, v in vars(part).items() if not k.startswith("_")})
    names.update(source.arrays, math=math, np=np, Linked=Linked, snap=snap, tick_after=tick_after)
    exec(compile(source.text, "<eventsim unit>", "exec", dont_inherit=True), names)
    return module

"""Simulating on a cluster's worker, which has eventsim but none of the model's code or files.

`execution.clusters` sends two parcels, one of machine code and one of a run's data (an `Image`),
and then calls `simulate` as a task.
"""

from __future__ import annotations

import io
import pickle
import sys
import threading
import time
import uuid
import zlib
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache
from importlib.metadata import version
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...errors import InputError
from ...model.plan.engine_output import totals_of
from ..codegen.cache import engine_hash
from . import build
from .compiled_simulator import Compiled
from .image import Instance

_loading, _thread = threading.Lock(), threading.local()


@cache
def software() -> dict[str, str]:
    """The versions that must be the same on a worker as where the run was started."""
    found = {"eventsim": version("eventsim-microsim"), "engine": engine_hash()[:12]}
    found["Python"] = "{}.{}".format(*sys.version_info)
    return found | {name: version(name) for name in ("numba", "numpy", "distributed")}


def check_software(who: str, theirs: dict[str, str], ours: dict[str, str]) -> None:
    """Raise `InputError` if the versions that `who` has differ from ours."""
    if name := next((each for each in ours if theirs.get(each) != ours[each]), None):
        raise InputError(
            f"{who} has {name} {theirs.get(name)}, but the run was started with {ours[name]}. "
            "Install the same versions on every machine."
        )


class _Pickler(pickle.Pickler):
    """A pickler that also takes the memory views in which grids keep their values."""

    def reducer_override(self, item: Any) -> Any:
        return (memoryview, (np.array(item),)) if type(item) is memoryview else NotImplemented


@dataclass(frozen=True)
class Parcel:
    """A pickled and compressed object, which is unpacked only where the `software` matches."""

    packed: bytes
    software: dict[str, str] = field(default_factory=software)
    name: str = field(default_factory=lambda: uuid.uuid4().hex)
    """A unique name, by which a worker knows that it has already unpacked this parcel."""

    @classmethod
    def of(cls, contents: object) -> Parcel:
        _Pickler(file := io.BytesIO()).dump(contents)
        return cls(zlib.compress(file.getvalue(), 1))

    @classmethod
    def of_code(cls, compiled: Compiled) -> Parcel:
        """A parcel of a program's object code, with the `Build` from which to compile it again."""
        fused = compiled.is_fused
        return cls.of((compiled.build, fused, compiled.build.made_here(fused=fused)))

    def contents(self) -> Any:
        check_software("a worker", software(), self.software)
        return pickle.loads(zlib.decompress(self.packed))


class Sparse(NamedTuple):
    """An array of totals without its zeros, which are most of it.

    `mask` has a bit for each cell.
    """

    shape: tuple[int, ...]
    mask: NDArray[np.uint8]
    values: NDArray[np.float64]

    @classmethod
    def of(cls, totals: NDArray[np.float64]) -> Sparse:
        kept = totals != 0
        return cls(totals.shape, np.packbits(kept), totals[kept])

    def whole(self) -> NDArray[np.float64]:
        totals = np.zeros(self.shape)
        totals.ravel()[np.unpackbits(self.mask, count=totals.size).view(bool)] = self.values
        return totals


class ParcelResult(NamedTuple):
    """A task's result: the totals of each block of cases, and the processor time that they took."""

    blocks: list[Sparse]
    cpu_seconds: float


def simulate(code: Parcel, image: Parcel, blocks: Sequence[range], by_case: bool) -> ParcelResult:
    """Simulate some blocks of cases, as a task on a worker.

    Each thread keeps its `Instance` for its next task, unless this one raises a `Fault`.
    """
    held = vars(_thread)
    if held.get("code") != code.name:
        held.update(addresses=_addresses(code), code=code.name)
    if held.pop("image", None) != image.name:
        held["instance"] = Instance(image.contents(), held["addresses"])
    began = time.thread_time()
    found = [Sparse.of(totals_of(held["instance"], each, by_case)) for each in blocks]
    held["image"] = image.name
    return ParcelResult(found, time.thread_time() - began)


def _addresses(code: Parcel) -> build.Addresses:
    recipe, fused, objects = code.contents()
    with _loading:
        build.adopt(objects)
        addresses: build.Addresses = recipe.load(lambda *_: None, 1, fused=fused)
    return addresses

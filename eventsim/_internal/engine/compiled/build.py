"""Getting a program's machine code: from the cache, or by compiling its parts on several cores.

The parts are the kernel and each translated unit, and `codegen` does the compiling. Code that has
been found or loaded stays in memory for the life of the process.
"""

from __future__ import annotations

import queue
import threading
from collections import deque
from collections.abc import Callable, Generator, Mapping, Sequence
from contextlib import ExitStack, closing, suppress
from dataclasses import dataclass

from ..codegen import cache, linking
from ..codegen.memory import Symbol
from ..codegen.object_code import Loaded, ObjectCode
from ..codegen.rejections import Rejected
from ..codegen.units import UnitSource, compile_unit
from .helper_processes import Helper, HelperFailedError

Report = Callable[[str, int, int], None]
"""A callback for progress. It takes what is being compiled, the parts done, and the parts in
all."""
Addresses = Mapping[str, int]
"""Where each entry point of the loaded machine code is, by its `Symbol`."""
_KERNEL_CHARACTERS, _CHARACTERS_PER_CORE, _MOST_CORES = 50_000, 30_000, 8
"""The work of compiling is measured in characters of translated text: the kernel's equivalent, and
how much this process would compile in the few seconds that a helper takes to start."""
_objects: dict[str, ObjectCode] = {}
_loaded: dict[str, Loaded] = {}


class SourceRejectedError(Exception):
    """Numba could not compile a `line` of a unit's `source`, and gave this `report`."""

    def __init__(self, source: UnitSource, rejected: Rejected) -> None:
        super().__init__(source.subject, rejected)
        self.source, self.line, self.report = source, rejected.line, rejected.report


@dataclass(frozen=True)
class Build:
    """The recipe for a program's machine code, in separate parts or fused into one."""

    sources: Sequence[UnitSource]
    """The kernel, and then each unit."""
    holes: str
    """The program's constants as LLVM text, for fusing. See `codegen.linking`."""
    entries: Sequence[str]
    """The symbols that can still be called from outside once the program is fused."""

    @property
    def _keys(self) -> list[str]:
        return [cache.key_of(each.text) for each in self.sources]

    @property
    def _fused_key(self) -> str:
        return cache.key_of(repr((self._keys, self.holes, self.entries)))

    @property
    def is_fused(self) -> bool:
        """Whether the fused form is already in memory or in the cache."""
        return _found(self._fused_key) is not None

    def parts(self, report: Report, cores: int) -> list[ObjectCode]:
        """The object code of each source, compiling any that the cache lacks."""
        pairs = zip(self._keys, self.sources, strict=True)
        missing = {key: source for key, source in pairs if not _found(key)}
        with closing(_compiled(list(missing.values()), report, cores)) as finished:
            for source, compiled in finished:
                _keep(cache.key_of(source.text), compiled)
        return [_objects[key] for key in self._keys]

    def made_here(self, *, fused: bool) -> dict[str, ObjectCode]:
        """The object code that this process has loaded, by cache key, for `adopt` in another."""
        return {key: _objects[key] for key in ([self._fused_key] if fused else self._keys)}

    def load(self, report: Report, cores: int, *, fused: bool) -> Addresses:
        """Load the machine code, compiling it if need be, and give its entry points' addresses."""
        return self._fused(report, cores) if fused else self._separate(report, cores)

    def _separate(self, report: Report, cores: int) -> Addresses:
        self.parts(report, cores)
        return {
            Symbol.of(number, name): address
            for number, key in enumerate(self._keys)
            for name, address in _load(key).items()
        }

    def _fused(self, report: Report, cores: int) -> Addresses:
        if not self.is_fused:
            terms = (self.parts(report, cores), self.holes, self.entries)
            report("the whole model as one, for a long run", 0, 1)
            # LLVM keeps the memory that it has used, and does not hear Ctrl-C.
            with closing(Helper()) as helper, suppress(HelperFailedError):
                _keep(self._fused_key, helper.run(linking.fused, *terms))
            if not self.is_fused:
                _keep(self._fused_key, linking.fused(*terms))
        return _load(self._fused_key)


def adopt(objects: Mapping[str, ObjectCode]) -> None:
    """Take object code from another process, to save compiling it here.

    Code for another kind of machine has other keys, and so is never used.
    """
    _objects.update(objects)


def _found(key: str) -> ObjectCode | None:
    if key not in _objects and (compiled := cache.read(key)):
        _objects[key] = compiled
    return _objects.get(key)


def _keep(key: str, compiled: ObjectCode) -> None:
    _objects[key] = compiled
    cache.write(key, compiled)


def _load(key: str) -> Addresses:
    if key not in _loaded:
        _loaded[key] = Loaded(_objects[key])
    return _loaded[key].addresses


def _size(source: UnitSource) -> int:
    return len(source.text) or _KERNEL_CHARACTERS


def _compiled(
    sources: Sequence[UnitSource], report: Report, cores: int
) -> Generator[tuple[UnitSource, ObjectCode], None, None]:
    """Compile sources, and yield each with its object code as it is finished.

    Helper processes take the largest first. This process takes the smallest, and any that a helper
    fails on.
    """
    waiting = deque(sorted(sources, key=_size))
    answers: queue.SimpleQueue[tuple[UnitSource, ObjectCode | None]] = queue.SimpleQueue()

    def help_with(helper: Helper, source: UnitSource) -> None:
        try:
            while True:
                answers.put((source, helper.run(compile_unit, source)))
                source = waiting.pop()
        except HelperFailedError:
            answers.put((source, None))
        except IndexError:
            helper.close()

    worthwhile = 1 + sum(map(_size, sources)) // _CHARACTERS_PER_CORE
    with ExitStack() as stack:
        for _ in range(min(cores, _MOST_CORES, worthwhile, len(sources)) - 1):
            terms = (stack.enter_context(closing(Helper())), waiting.pop())
            threading.Thread(target=help_with, args=terms, daemon=True).start()
        for done in range(len(sources)):
            source, compiled = None, None
            with suppress(IndexError):
                source = waiting.popleft() if answers.empty() else None
            if source is None:
                source, compiled = answers.get()
            report(source.subject, done, len(sources))
            try:
                yield source, compiled or compile_unit(source)
            except Rejected as rejected:
                raise SourceRejectedError(source, rejected) from None

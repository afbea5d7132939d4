"""Choosing an engine, and the threads or the cluster that it runs on."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import nullcontext
from dataclasses import dataclass, field
from itertools import islice
from typing import TYPE_CHECKING, Any, Literal, Self, TypeAlias

from ..engine.python.python_simulator import PythonSimulator
from ..errors import InputError
from ..model.plan.engine_output import Simulator
from ..scenario.scenario import Scenario
from .blocks import Finished, Heartbeat, blocks_of, simulate
from .progress import Progress

if TYPE_CHECKING:
    from distributed import Client

    from ..engine.compiled.compiled_simulator import Compiled
    from ..engine.compiled.profiles import Profile
    from .clusters import Cluster, ClusterJob

Engine = Literal["compiled", "python"]
Scheduler: TypeAlias = "str | Client | None"
"""The address of a Dask scheduler, or a client of one."""


@dataclass
class Computer:
    """Where and how cases are simulated: the engine, and either threads or a cluster.

    Making one checks the options. Entering it as a context connects to any `scheduler`.
    """

    engine: Engine = "compiled"
    threads: int | None = None
    scheduler: Scheduler = None
    profile: bool = False
    cluster: Cluster | None = field(default=None, init=False)

    def __post_init__(self) -> None:
        if self.engine not in ("compiled", "python"):
            raise InputError(f"the engine is `compiled` or `python`, not `{self.engine}`.")
        if self.threads is not None and self.threads < 1:
            raise InputError(f"the number of threads must be 1 or more, not {self.threads}.")
        if self.engine == "python" and (self.profile or self.scheduler is not None):
            raise InputError("a profile or a cluster needs the compiled engine.")
        if self.scheduler is not None and self.profile:
            raise InputError("a profile is taken on this machine, so give no scheduler with it.")
        if self.scheduler is not None and self.threads is not None:
            raise InputError("a cluster's workers have their own threads, so give no number.")

    def __enter__(self) -> Self:
        if self.scheduler is not None:
            try:
                from .clusters import Cluster
            except ModuleNotFoundError as error:
                problem = f"a cluster needs `{error.name}`. Install eventsim's `cluster` extra."
                raise InputError(problem) from None
            self.cluster = Cluster(self.scheduler)
        return self

    def __exit__(self, *_: object) -> None:
        if self.cluster:
            self.cluster.close()

    @property
    def local_cores(self) -> int:
        """The number of `threads`, or else of the cores that this process may use."""
        affinity = getattr(os, "sched_getaffinity", None)
        return self.threads or (len(affinity(0)) if affinity else os.cpu_count() or 1)

    def cores(self, cases: int) -> int:
        """How many cores can work at once on this many cases. The Python engine uses one."""
        cores = sum(self.cluster.threads().values()) if self.cluster else self.local_cores
        return 1 if self.engine == "python" else len(list(islice(blocks_of(cases), cores or 1)))


class Workers:
    """A scenario that is ready to be simulated on a `Computer`. Making one compiles its model.

    With `tracking`, the compiled code records each case's history.
    """

    def __init__(
        self, scenario: Scenario, computer: Computer, progress: Progress, *, tracking: bool = False
    ) -> None:
        self.scenario, self.cores = scenario, computer.cores(scenario.settings.cases)
        self._compiled: Compiled | None = None
        self.profile: Profile | None = None
        self._job: ClusterJob | None = None
        if computer.engine == "python":
            return
        from ..engine.compiled import profiles
        from ..engine.compiled.compiled_simulator import Compiled
        from ..engine.translator import program

        translated = program.Program(scenario.plan, tracking=tracking)
        profiling = computer.profile and not tracking
        self._compiled = Compiled(
            translated, progress.compiling, computer.local_cores, profiling=profiling
        )
        if profiling:
            self.profile = profiles.Profile(translated, self._compiled.layout)
        if computer.cluster:
            self._job = computer.cluster.job(self._compiled, progress.note)

    @property
    def translated(self) -> str:
        """The source that the model was translated into, or "" for the Python engine."""
        return "\n".join(e.text for e in self._compiled.program.units) if self._compiled else ""

    @property
    def info(self) -> dict[str, Any]:
        """The entries `threads`, `fused` and `cluster` of run.json."""
        fused = bool(self._compiled and self._compiled.is_fused)
        threads = self._job.most_cores if self._job else self.cores
        return {"threads": threads, "fused": fused, "cluster": self._job and self._job.info}

    def expect(self, cases: float) -> None:
        """Tell the engine how many cases are to come. For very many, it pays to compile further."""
        if self._compiled:
            self._compiled.expect(cases / self.cores, self.scenario.frame)

    def simulator(self) -> Simulator:
        """A simulator for one local thread, with the scenario's current seed and parameters."""
        if self._compiled:
            return self._compiled.simulator(self.scenario.frame)
        return PythonSimulator(self.scenario.plan, self.scenario.frame)

    def simulate(
        self, blocks: Iterator[range], heartbeat: Heartbeat, *, by_case: bool = False
    ) -> Finished:
        """Simulate blocks of cases on the cluster or on threads, yielding totals in order."""
        if self._job:
            yield from self._job.simulate(self.scenario.frame, blocks, heartbeat, by_case)
            return
        simulators = [self.simulator() for _ in range(self.cores)]
        with self.profile.watching(simulators) if self.profile else nullcontext():
            yield from simulate(simulators, blocks, heartbeat, by_case)

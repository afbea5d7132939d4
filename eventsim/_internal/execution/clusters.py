"""Sharing blocks of cases among a Dask cluster's workers, with the same totals as a local run."""

from __future__ import annotations

import asyncio
import logging
import time
import warnings
from collections import Counter, deque
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, ThreadPoolExecutor
from contextlib import ExitStack, contextmanager, suppress
from itertools import islice
from typing import Any, NamedTuple

import distributed

from ..engine.compiled import parcels
from ..engine.compiled.compiled_simulator import Compiled
from ..engine.compiled.image import Fault
from ..engine.compiled.parcels import Parcel, ParcelResult
from ..errors import InputError
from ..model.plan.model_plan import RunFrame
from .blocks import HEARTBEAT_SECONDS, Finished, Heartbeat, simulate

_CONNECT_SECONDS, _CENSUS_SECONDS, _TASK_SECONDS = 5, 2.0, 2.0
_TASKS_A_CORE, _MOST_BLOCKS = 3, 256
"""How many tasks are submitted ahead for each core, and the most blocks in one task."""


class Cluster:
    """A connection to a Dask scheduler, which must have the same software as this machine.

    `scheduler` is an address or a `Client`. `close` leaves open a client that was given.
    """

    def __init__(self, scheduler: Any) -> None:
        self._threads: dict[str, int] = {}
        self._counted = -_CENSUS_SECONDS
        with ExitStack() as stack:
            is_given = isinstance(scheduler, distributed.Client)
            self.client = scheduler if is_given else stack.enter_context(_connected(scheduler))
            if self.client.status != "running":
                raise InputError("this Dask client is closed.")
            self.threads()
            try:
                answer = self.client.run_on_scheduler(parcels.software)
            except Exception as error:
                answer = error
            _check_software("the scheduler", answer)
            self.close = stack.pop_all().close

    def threads(self) -> dict[str, int]:
        """Each worker's number of threads, by address. A new worker's software is checked."""
        if time.monotonic() > self._counted + _CENSUS_SECONDS:
            with self.watched():
                found = self.client.nthreads()
                if new := [each for each in found if each not in self._threads]:
                    answers = self.client.run(parcels.software, workers=new, on_error="return")
                    for address, answer in answers.items():
                        _check_software(f"the worker at {address}", answer)
            self._threads, self._counted = found, time.monotonic()
        return self._threads

    def job(self, compiled: Compiled, note: Callable[[str], None]) -> ClusterJob:
        return ClusterJob(self, compiled, note)

    def send(self, parcel: Parcel) -> Any:
        """Send code or parameters to the cluster, and give the future that stands for them.

        They go as a task's result, which Dask can make again if the workers that hold it die.
        """
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Sending large graph")
            terms = (parcel.packed, parcel.software, parcel.name)
            return self.client.submit(Parcel, *terms, key=f"eventsim-parcel-{parcel.name}")

    @contextmanager
    def watched(self) -> Iterator[None]:
        """Turn the loss of the cluster, or of too many workers, into a plain `ConnectionError`."""
        try:
            yield
        except distributed.KilledWorker:
            raise ConnectionError(
                "Dask has given up on some cases, since too many workers died while they held "
                "them. If workers are often killed, raise the scheduler's "
                "`distributed.scheduler.allowed-failures`."
            ) from None
        except Exception as error:
            if self.client.status == "running" and not isinstance(error, OSError | CancelledError):
                raise
            raise ConnectionError(f"the Dask cluster was lost ({_line(error)}).") from None


def _check_software(who: str, answer: dict[str, str] | Exception) -> None:
    """Raise an `InputError` if a scheduler's or worker's `answer` shows other software."""
    if not isinstance(answer, Exception):
        parcels.check_software(who, answer, parcels.software())
    # A worker that has just gone is no fault of the rest.
    elif not isinstance(answer, OSError):
        raise InputError(f"{who} does not have this version of eventsim ({answer}).")


@contextmanager
def _connected(address: object) -> Iterator[Any]:
    if not isinstance(address, str) or not address.strip():
        raise InputError("the scheduler is an address, such as tcp://host:8786, or a Dask Client.")
    with _unlogged():
        try:
            # In a thread, since a notebook already has an event loop in this one.
            with ThreadPoolExecutor(1) as pool, warnings.catch_warnings():
                pool.submit(asyncio.run, _greet(address)).result()
                # The versions that matter are checked next.
                warnings.filterwarnings("ignore", "Mismatched versions")
                client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError, TypeError, RuntimeError) as error:
            raise InputError(f"no Dask scheduler answers at {address} ({_line(error)}).") from None
        try:
            yield client
        finally:
            with suppress(OSError):
                client.close(timeout=_CONNECT_SECONDS)


async def _greet(address: str) -> None:
    """Check that a scheduler answers, since a client would wait for ever at a silent port."""
    security = distributed.Security().get_connection_args("client")
    try:
        async with asyncio.timeout(_CONNECT_SECONDS):
            async with distributed.rpc(address, connection_args=security) as server:
                kind = (await server.identity())["type"]
    except TimeoutError:
        raise OSError(f"waited {_CONNECT_SECONDS} seconds") from None
    if kind in ("Worker", "Nanny"):
        raise OSError("that is a worker's address")


@contextmanager
def _unlogged() -> Iterator[None]:
    """Silence Dask's log, which has a traceback for each failure that eventsim tells in a line."""
    handlers, refuse = logging.getLogger("distributed").handlers[:], lambda _: False
    for each in handlers:
        each.addFilter(refuse)
    try:
        yield
    finally:
        for each in handlers:
            each.removeFilter(refuse)


def _line(error: BaseException) -> str:
    return (str(error).strip() or type(error).__name__).splitlines()[0].rstrip(".")


class _Task(NamedTuple):
    """Some blocks that were submitted together, the worker preferred for them, and their future."""

    blocks: list[range]
    worker: str | None
    future: Any


class ClusterJob:
    """One compiled model's work on a cluster. `info` counts its tasks, CPU time and bytes."""

    def __init__(self, cluster: Cluster, compiled: Compiled, note: Callable[[str], None]) -> None:
        self._cluster, self._compiled, self._note = cluster, compiled, note
        self._code: dict[bool, Any] = {}
        self._blocks_a_task, self._is_waiting, self.most_cores = 1, False, 0
        self.info = {"tasks": 0, "cpu_seconds": 0.0, "result_bytes": 0}

    def simulate(
        self, frame: RunFrame, blocks: Iterator[range], heartbeat: Heartbeat, by_case: bool
    ) -> Finished:
        """Simulate blocks on the cluster, and yield their totals in order, as threads would."""
        cluster, compiled = self._cluster, self._compiled
        ahead, tasks, done = deque[range](), deque[_Task](), 0
        try:
            # A task would kill a worker that lacks eventsim, before it could be asked.
            while not self._cores():
                heartbeat(0)
                time.sleep(HEARTBEAT_SECONDS)
            with cluster.watched():
                if compiled.is_fused not in self._code:
                    self._code[compiled.is_fused] = cluster.send(Parcel.of_code(compiled))
                sent = self._code[compiled.is_fused], cluster.send(Parcel.of(compiled.image(frame)))
            while True:
                with cluster.watched():
                    while len(tasks) < self._window() and (own := self._next(ahead, blocks)):
                        tasks.append(self._submit(sent, own, by_case, tasks))
                    if not tasks:
                        return
                    outcome = self._outcome(tasks[0])
                if isinstance(outcome, Fault):
                    own = tasks.popleft().blocks
                    yield from self._here(frame, own, heartbeat, done, by_case)
                    done += sum(map(len, own))
                elif outcome:
                    for block, totals in zip(tasks.popleft().blocks, outcome.blocks, strict=True):
                        done += len(block)
                        yield block, totals.whole()
                heartbeat(done)
        finally:
            for each in tasks:
                each.future.release()

    def _here(
        self, frame: RunFrame, blocks: list[range], heartbeat: Heartbeat, done: int, by_case: bool
    ) -> Finished:
        """Simulate a failed task's blocks on this machine.

        Only this machine has the model's Python code, to explain a faulty case or take it over.
        """
        simulators = [self._compiled.simulator(frame)]
        return simulate(simulators, iter(blocks), lambda more: heartbeat(done + more), by_case)

    def _cores(self) -> int:
        cores = sum(self._cluster.threads().values())
        if not cores and not self._is_waiting:
            self._note("the cluster has no workers, so the run is waiting for some")
        self._is_waiting, self.most_cores = not cores, max(cores, self.most_cores)
        return cores

    def _window(self) -> int:
        """How many tasks to keep submitted at once."""
        return _TASKS_A_CORE * max(self._cores(), 1)

    def _next(self, ahead: deque[range], blocks: Iterator[range]) -> list[range]:
        """The next task's blocks. The last tasks are smaller, so that all cores finish together."""
        window = self._window()
        ahead.extend(islice(blocks, max(window * self._blocks_a_task - len(ahead), 0)))
        count = min(-(-len(ahead) // window), self._blocks_a_task)
        return [ahead.popleft() for _ in range(count)]

    def _submit(
        self, sent: tuple[Any, Any], blocks: list[range], by_case: bool, tasks: deque[_Task]
    ) -> _Task:
        # Left to itself, Dask would begin by piling them on the one worker that has the parcels.
        threads = self._cluster.threads()
        busy = Counter(each.worker for each in tasks if not each.future.done())
        worker = min(threads, key=lambda each: busy[each] / threads[each], default=None)
        hint = {"workers": [worker], "allow_other_workers": True} if worker else {}
        terms = (parcels.simulate, *sent, blocks, by_case)
        return _Task(blocks, worker, self._cluster.client.submit(*terms, pure=False, **hint))

    def _outcome(self, task: _Task) -> ParcelResult | Fault | None:
        """A task's result or fault, or None if it is not ready. Its time sizes the later tasks."""
        try:
            # Unlike `result`, this does not count the download against the time allowed.
            error = task.future.exception(HEARTBEAT_SECONDS)
        except TimeoutError:
            return None
        if isinstance(error, Fault):
            return error
        outcome: ParcelResult = task.future.result()
        seconds = max(outcome.cpu_seconds / len(task.blocks), _TASK_SECONDS / _MOST_BLOCKS)
        self._blocks_a_task = max(round(_TASK_SECONDS / seconds), 1)
        self.info["tasks"] += 1
        self.info["cpu_seconds"] += outcome.cpu_seconds
        self.info["result_bytes"] += sum(e.mask.nbytes + e.values.nbytes for e in outcome.blocks)
        return outcome

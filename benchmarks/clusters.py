"""Two Dask workers against two threads, and what that implies for a large cluster."""

from __future__ import annotations

import math
import time
from collections.abc import Iterator
from statistics import median
from typing import NamedTuple

from eventsim._internal.execution.blocks import BLOCK_CASES
from eventsim._internal.model.plan.engine_output import REPLICATES

from .measuring import Bench, Figure, Run

_WHOLE_BLOCKS = REPLICATES * BLOCK_CASES
_A_MINUTE_OR_MORE = {"riskpaths": 360 * _WHOLE_BLOCKS, "canada": _WHOLE_BLOCKS}
_CASES, _CORES, _BYTES_A_SECOND = 32_000_000, 100, 1e9 / 8
"""Of the projection."""


class _Round(NamedTuple):
    threads: Run
    workers: Run
    scheduler_seconds: float


def clusters(bench: Bench) -> Iterator[Figure]:
    for name, cases in _A_MINUTE_OR_MORE.items():
        rounds = _rounds(bench.within(name).fusing("always"), name, cases)
        share = median(e.threads.simulating_seconds / e.workers.simulating_seconds for e in rounds)
        yield Figure(
            f"{name}: simulating on two workers", rounds[0].workers.simulating_seconds, "s"
        )
        yield Figure(f"{name}: two workers against two threads", share, "times", at_least=0.85)
        yield from _projection(name, rounds[-1])


def _rounds(bench: Bench, name: str, cases: int) -> list[_Round]:
    from .dask_cluster import LoopbackCluster

    def one_round() -> _Round:
        threads = bench.run(name, "--cases", cases, "--threads", 2)
        with LoopbackCluster(bench.folder / "cluster") as cluster:
            cluster.add_workers(2)
            before = cluster.client.run_on_scheduler(time.process_time)
            workers = bench.run(name, "--cases", cases, "--scheduler", cluster.address)
            after = cluster.client.run_on_scheduler(time.process_time)
        return _Round(threads, workers, after - before)

    return bench.repeat(one_round)


def _projection(name: str, measured: _Round) -> Iterator[Figure]:
    """A large run goes at the pace of the slowest: workers, client, scheduler or network."""
    run = measured.workers
    totals, blocks = run.info["cluster"], run.info["cases"] / BLOCK_CASES
    worker, size = totals["cpu_seconds"] / blocks, totals["result_bytes"] / blocks
    client, scheduler = run.info["seconds"]["simulate_cpu"], measured.scheduler_seconds
    yield Figure(f"{name}: a block, on a worker", 1000 * worker, "CPU ms")
    yield Figure(f"{name}: a block, on the client", 1000 * client / blocks, "CPU ms")
    yield Figure(f"{name}: a block, on the scheduler", 1000 * scheduler / blocks, "CPU ms")
    yield Figure(f"{name}: a block's result", size / 1000, "kB")
    yield Figure(f"{name}: blocks in a task", blocks / totals["tasks"], "")
    wanted, fixed = math.ceil(_CASES / BLOCK_CASES), run.wall_seconds - run.simulating_seconds
    serial = max(client / blocks, scheduler / blocks, size / _BYTES_A_SECOND)
    yield Figure(f"{name}: starting and finishing", fixed, "s")
    seconds = fixed + max(math.ceil(wanted / _CORES) * worker, wanted * serial)
    yield Figure(f"{name}: 32 million on 100 cores", seconds, "s, a PROJECTION")

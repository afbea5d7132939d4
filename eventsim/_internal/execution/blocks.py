"""Sharing cases among threads so that the totals never depend on which thread did what.

Case i belongs to replicate i mod 32, one of the groups from which standard errors are worked out.
Each replicate is cut into blocks of a fixed size, a block is added up in order of case, and blocks
are merged in a fixed order. A starting population's last cases are arranged otherwise: see
`scenario.population.rounds`.
"""

from __future__ import annotations

import queue
from collections import deque
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait

from ..model.lookups import Floats
from ..model.plan.engine_output import REPLICATES, Simulator, totals_of

BLOCK_CASES = 16_384
HEARTBEAT_SECONDS = 0.1
Heartbeat = Callable[[int], None]
"""A function that is called every so often with the number of cases that are done."""
Finished = Generator[tuple[range, Floats], None, None]
"""A generator of each block's case numbers and totals, in the order that the blocks were given."""


def blocks_of(cases: int) -> Iterator[range]:
    """The case numbers of each block of a run, in the order in which their totals are merged."""
    span = REPLICATES * BLOCK_CASES
    for start in range(0, cases, span):
        stop = min(start + span, cases)
        for first in range(start, min(start + REPLICATES, stop)):
            yield range(first, stop, REPLICATES)


def simulate(
    simulators: Sequence[Simulator], blocks: Iterator[range], heartbeat: Heartbeat, by_case: bool
) -> Finished:
    """Simulate blocks with a thread for each simulator, and yield their totals in order.

    With `by_case`, a block's totals have a row for each case instead of being added up.
    """
    idle: queue.SimpleQueue[Simulator] = queue.SimpleQueue()
    for simulator in simulators:
        idle.put(simulator)

    def work(block: range) -> tuple[range, Floats]:
        simulator = idle.get()
        try:
            return block, totals_of(simulator, block, by_case)
        except BaseException:
            # It was left in mid-case, so it must not run another.
            simulator.stop()
            raise
        finally:
            idle.put(simulator)

    def first_finished() -> tuple[range, Floats]:
        while True:
            finished = wait([pending[0]], HEARTBEAT_SECONDS).done
            heartbeat(sum(simulator.done for simulator in simulators))
            if finished:
                return pending.popleft().result()

    pending: deque[Future[tuple[range, Floats]]] = deque()
    with ThreadPoolExecutor(len(simulators)) as pool:
        try:
            for block in blocks:
                pending.append(pool.submit(work, block))
                if len(pending) > 2 * len(simulators):
                    yield first_finished()
            while pending:
                yield first_finished()
        finally:
            for simulator in simulators:
                simulator.stop()

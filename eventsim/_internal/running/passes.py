"""One pass over a scenario's cases, with checkpoints."""

from __future__ import annotations

import time
from contextlib import closing, suppress
from dataclasses import dataclass
from itertools import islice

import numpy as np
import pandas as pd

from ..modelling.lookups import Floats
from ..plan.output import CASES, REPLICATES
from ..results.draft import Draft, Tally
from ..results.estimates import point_estimates
from .blocks import blocks_of
from .engines import Workers
from .progress import Progress

_SECONDS_BETWEEN_CHECKPOINTS = 1.0


@dataclass
class Passes:
    workers: Workers
    progress: Progress

    def __post_init__(self) -> None:
        self.scenario = self.workers.scenario
        tables = self.scenario.plan.tables
        self._ranked = [each for table in tables for each in table.dimensions if each.cuts_from]

    def expect(self, runs: float, done: int = 0) -> None:
        """Say how many runs are to come, and how many of their cases are `done` already."""
        passes = 1 + bool(self._ranked) + bool(self.scenario.parameters.from_first_pass)
        self.workers.expect(runs * passes * self.scenario.settings.cases - done)

    def settle(self) -> None:
        """Make a first pass, if some cut points or parameters depend on the whole population."""
        scenario = self.scenario
        if scenario.parameters.from_first_pass:
            scenario.parameters.derive(self._preview())
        # The cuts come second, because those parameters may change what is ranked.
        if self._ranked:
            tables = self._preview()
            for dimension in self._ranked:
                dimension.move_cuts(tables[dimension.cuts_from].to_numpy()[0])

    def _preview(self) -> dict[str, pd.DataFrame]:
        return point_estimates(self.scenario.plan, self.run("First pass over"), self.scenario.scale)

    def run(self, verb: str, tally: Tally | None = None, draft: Draft | None = None) -> Floats:
        """Each replicate's totals, going on from `tally`."""
        cases, before = self.scenario.settings.cases, cases_in(tally)
        self.progress.stage(f"{verb} {cases:,} cases" + f", from {before:,}" * bool(before), cases)
        tally = tally or Tally(0, ())
        blocks = islice(blocks_of(cases), tally.blocks, None)
        finished = self.workers.simulate(blocks, lambda n: self.progress.reach(before + n))
        due = _checkpoint(draft, tally)
        try:
            with closing(finished):
                for block, totals in finished:
                    # One assignment, so that an interrupt never finds a block half counted.
                    tally = _with_block(tally, block, totals)
                    if time.monotonic() > due:
                        due = _checkpoint(draft, tally)
        finally:
            with suppress(OSError):
                _checkpoint(draft, tally)
        return np.array(tally.replicates)


def _with_block(tally: Tally, block: range, totals: Floats) -> Tally:
    replicates = list(tally.replicates) or [np.zeros_like(totals)] * REPLICATES
    number = block.start % REPLICATES
    replicates[number] = replicates[number] + totals
    return Tally(tally.blocks + 1, tuple(replicates))


def cases_in(tally: Tally | None) -> int:
    return int(sum(totals[CASES] for totals in tally.replicates)) if tally else 0


def _checkpoint(draft: Draft | None, tally: Tally) -> float:
    """Save, and say when to do so next. Saving takes 2% of the time at most."""
    start = time.monotonic()
    if draft is not None:
        draft.save(tally)
    return start + max(_SECONDS_BETWEEN_CHECKPOINTS, 50 * (time.monotonic() - start))

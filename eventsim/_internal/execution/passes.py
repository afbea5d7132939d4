"""Passes over all of a scenario's cases: any first passes, then the main one, with checkpoints."""

from __future__ import annotations

import time
from collections.abc import Iterator
from contextlib import closing, suppress
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..model.lookups import Floats
from ..model.plan.engine_output import CASES, REPLICATES
from ..results.estimates import point_estimates
from ..results.storage.draft import Draft, Tally
from ..scenario.population.rounds import Block, Rounds
from ..scenario.population.starting_module import rounds_of
from .blocks import blocks_of
from .progress import Progress
from .workers import Workers

_SECONDS_BETWEEN_CHECKPOINTS = 1.0


@dataclass
class Passes:
    """Simulates all of a scenario's cases, as many times as the scenario needs.

    Parameters derived from tables, and the cuts of `EqualGroups`, depend on the whole population.
    `settle` finds them by first passes, and `run` then makes the main pass.
    """

    workers: Workers
    progress: Progress

    def __post_init__(self) -> None:
        self.scenario = self.workers.scenario
        tables = self.scenario.plan.tables
        self._ranked = [each for table in tables for each in table.dimensions if each.cuts_from]

    def expect(self, runs: float, done: int = 0) -> None:
        """Tell the engine how many runs are to come, and how many of their cases are `done`."""
        passes = 1 + bool(self._ranked) + bool(self.scenario.parameters.from_first_pass)
        self.workers.expect(runs * passes * self.scenario.settings.cases - done)

    def settle(self) -> None:
        """Set the parameters and cuts that depend on the whole population, by a pass for each."""
        scenario = self.scenario
        if scenario.parameters.from_first_pass:
            scenario.parameters.derive(self._preview())
        # The cuts come second, because those parameters may change what is ranked.
        if self._ranked:
            tables = self._preview()
            for dimension in self._ranked:
                dimension.move_cuts(tables[dimension.cuts_from].to_numpy()[0])

    def _preview(self) -> dict[str, pd.DataFrame]:
        totals = self.run("First pass over", errors=False)
        return point_estimates(self.scenario.plan, totals, self.scenario.scale)

    def run(
        self,
        verb: str,
        tally: Tally | None = None,
        draft: Draft | None = None,
        *,
        errors: bool = True,
    ) -> Floats:
        """Make one pass, and give its totals laid out as `results.replicates` describes.

        The pass goes on from `tally`, and saves checkpoints in `draft`. `verb` begins its title in
        the progress bar. Without `errors`, the spare cases that only serve standard errors are
        skipped.
        """
        cases, before = self.scenario.settings.cases, cases_in(tally)
        rounds = rounds_of(self.scenario.people, self.scenario.settings, cases)
        tally = tally or Tally(0, ())
        blocks = [each for each in _blocks(rounds) if each.counts or errors][tally.blocks :]
        title = f"{verb} {cases:,} cases" + f", from {before:,}" * bool(before)
        self.progress.stage(title, before + sum(len(each.cases) for each in blocks))
        ranges = (each.cases for each in blocks)
        finished = self.workers.simulate(ranges, lambda n: self.progress.reach(before + n))
        due = _checkpoint(draft, tally)
        try:
            with closing(finished):
                for (_, totals), block in zip(finished, blocks, strict=True):
                    # One assignment, so that an interrupt never finds a block half counted.
                    tally = _with_block(tally, block, totals, paired=rounds.has_pairs and errors)
                    if time.monotonic() > due:
                        due = _checkpoint(draft, tally)
        finally:
            with suppress(OSError):
                _checkpoint(draft, tally)
        return np.array(tally.replicates)


def _blocks(rounds: Rounds) -> Iterator[Block]:
    yield from (Block(each, each.start % REPLICATES) for each in blocks_of(rounds.unpaired))
    yield from rounds.pairs()


def _with_block(tally: Tally, block: Block, totals: Floats, *, paired: bool) -> Tally:
    """The tally with one more block's totals. If `paired`, it has rows for their noise too."""
    replicates = list(tally.replicates) or [np.zeros_like(totals)] * REPLICATES * (1 + paired)
    if block.counts:
        replicates[block.replicate] = replicates[block.replicate] + totals
    if paired:
        luck = REPLICATES + block.replicate
        replicates[luck] = replicates[luck] + block.contrast * totals
    return Tally(tally.blocks + 1, tuple(replicates))


def cases_in(tally: Tally | None) -> int:
    """How many cases a tally has counted so far."""
    return int(sum(totals[CASES] for totals in tally.replicates[:REPLICATES])) if tally else 0


def _checkpoint(draft: Draft | None, tally: Tally) -> float:
    """Save any draft, and say when to do so next, so that saving takes at most 2% of the time."""
    start = time.monotonic()
    if draft is not None:
        draft.save(tally)
    return start + max(_SECONDS_BETWEEN_CHECKPOINTS, 50 * (time.monotonic() - start))

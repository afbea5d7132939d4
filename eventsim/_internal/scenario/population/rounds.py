"""Arranging a starting population's cases so that standard errors measure only simulation noise.

Standard errors come from the differences among 32 groups of cases, called replicates. Cases take
the file's rows in turn, and a round gives each row one case. In 32 rounds every row is in every
replicate once, so replicates differ only by noise. In fewer, they would hold different people.

So any rounds after the last whole multiple of 32 are taken in pairs, and their noise, called *luck*
in the code, is measured by the difference between a row's two lives. A life without a partner gets
a spare one: a case beyond the last, which counts in no result.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from ...model.plan.engine_output import REPLICATES
from .entrants import cases_at_start


def rounds_in_step(rows: int) -> int:
    """The number of rounds after which the cases shift along by one row.

    The shift puts every row in every replicate equally often.
    """
    return REPLICATES // math.gcd(rows, REPLICATES)


class Block(NamedTuple):
    """A range of cases that are simulated together, and the replicate that their totals go to."""

    cases: range
    replicate: int
    counts: bool = True
    """Whether the cases count in the results. Spare cases do not."""
    contrast: float = 1.0
    """The factor on the block's totals in the replicate's measure of luck.

    The two sides of a pair have opposite signs.
    """


@dataclass(frozen=True)
class Rounds:
    """The way that a run's cases take the rows of its starting population, round by round.

    `rows` is 0 for a run without a starting population.
    """

    cases: int
    rows: int = 0
    entrants: bool = False

    @property
    def _cases_a_row(self) -> int:
        return 2 if self.entrants else 1

    @property
    def unpaired(self) -> int:
        """The number of cases, from the first, that go unpaired to replicate `case mod 32`."""
        at_start = cases_at_start(self.cases) if self.entrants else self.cases
        # With fewer cases than rows, the choice of rows is a real part of the error.
        if not 0 < self.rows <= at_start:
            return self.cases
        return self.cases - self.cases % (REPLICATES * self.rows * self._cases_a_row)

    @property
    def has_pairs(self) -> bool:
        return self.unpaired < self.cases

    def pairs(self) -> Iterator[Block]:
        """The blocks of the cases that are left over after the `unpaired`, and of their spares."""
        if not self.has_pairs:
            return
        size, parts = self.rows * self._cases_a_row, min(self.rows, REPLICATES)
        for first in range(self.unpaired // size, math.ceil(self.cases / size), 2):
            for part in range(parts):
                rows = range(self.rows * part // parts, self.rows * (part + 1) // parts)
                # Each pair of rounds moves on a replicate, so that one heavy row reaches many.
                replicate = (REPLICATES * part // parts + first // 2) % REPLICATES
                yield from self._pair(first, rows, replicate)

    def _pair(self, first: int, rows: range, replicate: int) -> Iterator[Block]:
        """The blocks for these rows in round number `first`, and in the next round."""
        last_round, position = divmod(math.ceil(self.cases / self._cases_a_row), self.rows)
        # Cases are consecutive except where a round begins, and count only up to the last.
        breaks = (self._row(first, 0), self._row(first + 1, 0), self._row(last_round, position))
        for low, high in pairwise(sorted({rows.start, rows.stop, *filter(rows.count, breaks)})):
            one, other = (self._cases(each, low, high) for each in (first, first + 1))
            if one.start >= self.cases:
                continue
            # A difference has the variance of two lives, which is twice too much if one is spare.
            size = 1.0 if other.start < self.cases else math.sqrt(0.5)
            for cases, contrast in ((one, size), (other, -size)):
                counted = max(self.cases - cases.start, 0)
                for own, counts in ((cases[:counted], True), (cases[counted:], False)):
                    if own:
                        yield Block(own, replicate, counts, contrast)

    def _row(self, round_: int, position: int) -> int:
        return (position + round_ // rounds_in_step(self.rows)) % self.rows

    def _cases(self, round_: int, low: int, high: int) -> range:
        """The cases that the rows from `low` up to `high` have in one round."""
        turn = round_ * self.rows + (low - self._row(round_, 0)) % self.rows
        return range(turn * self._cases_a_row, (turn + high - low) * self._cases_a_row)

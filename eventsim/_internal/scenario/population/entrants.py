"""Keeping every second case for an entrant: a person who enters after the start of the run."""

from __future__ import annotations

from ...model.events import starts
from ...model.module import Module
from ...model.person import Entrant
from ...model.plan.engine_output import REPLICATES


def is_entrant(case: int) -> bool:
    """Whether a case is an entrant.

    One of each pair is, and they alternate in each replicate too.
    """
    return (case + case // REPLICATES) % 2 == 1


def cases_at_start(cases: int) -> int:
    """How many of the first `cases` cases are not entrants."""
    return cases // 2 + (cases % 2 == 1 and not is_entrant(cases - 1))


class Entrants(Module):
    """Marks the cases that the model starts later."""

    @starts(priority=10**9)
    def mark(self, p: Entrant) -> None:
        p.entrant = p.dominant and is_entrant(p.case)

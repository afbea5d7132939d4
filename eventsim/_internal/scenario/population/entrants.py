"""Keeping every second case for people who enter after the start."""

from __future__ import annotations

from ...model.events import starts
from ...model.module import Module
from ...model.person import Entrant
from ...model.plan.engine_output import REPLICATES


def is_entrant(case: int) -> bool:
    """One of each pair of cases, chosen so that they alternate within every replicate too."""
    return (case + case // REPLICATES) % 2 == 1


def cases_at_start(cases: int) -> int:
    return cases // 2 + (cases % 2 == 1 and not is_entrant(cases - 1))


class Entrants(Module):
    """Marks the cases that the model starts later."""

    @starts(priority=10**9)
    def mark(self, p: Entrant) -> None:
        p.entrant = p.dominant and is_entrant(p.case)
